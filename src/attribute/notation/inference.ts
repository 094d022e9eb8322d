// What the author of an `.ag` file may leave out: the declarations of attributes, and the rules that only copy.
import { saturate } from '../../context-free/grammar.js';
import {
  type Attribute,
  type Expression,
  MAX_OCCURRENCES,
  type NonterminalDeclaration,
  type Occurrence,
  occurrence,
} from '../model/scheme.js';

export interface Growing extends NonterminalDeclaration {
  readonly attributes: Attribute[];
}

/** An attribute as a rule names it. */
export interface Mention {
  readonly position: number;
  readonly name: string;
  readonly at: number;
}

/** What inference needs to know of a production. */
export interface Draft {
  /** By position. */
  readonly symbols: readonly Growing[];
  readonly repeated: readonly boolean[];
  readonly given: readonly Mention[];
  readonly read: readonly Mention[];
}

const attributeOf = ({ attributes }: Growing, name: string): Attribute | undefined =>
  attributes.find((one) => one.name === name);

const synthesizes = (symbol: Growing, name: string): boolean => attributeOf(symbol, name)?.inherited === false;

/** False if the symbol has it, or can have no more. */
function add(symbol: Growing, attribute: Attribute): boolean {
  if (symbol.pattern || symbol.attributes.length > MAX_OCCURRENCES || attributeOf(symbol, attribute.name)) return false;
  symbol.attributes.push(attribute);
  return true;
}

/** Gives the symbols the attributes that the rules name, and those that copying needs. What cannot be is left out. */
export function inferAttributes(
  drafts: readonly Draft[],
  symbols: readonly Growing[],
  start: Growing | undefined,
): void {
  const declared = new Set(symbols.flatMap(({ attributes }) => attributes));
  for (const { symbols, given } of drafts) {
    for (const { position, name, at } of given) add(symbols[position]!, { name, inherited: position > 0, at });
  }
  const directions = new Map<string, Set<boolean>>();
  for (const { name, inherited } of symbols.flatMap(({ attributes }) => attributes))
    directions.set(name, (directions.get(name) ?? new Set<boolean>()).add(inherited));
  for (const { symbols, read } of drafts) {
    for (const { position, name, at } of read) {
      // A name that goes both ways on other symbols comes, where it is read, from outside the production.
      const inherited = [position === 0, position > 0].find((one) => directions.get(name)?.has(one));
      if (inherited !== undefined) add(symbols[position]!, { name, inherited, at });
    }
  }
  const first = new Map<Attribute | undefined, number>();
  for (const { symbols, given, read } of drafts) {
    for (const { position, name, at } of [...given, ...read]) {
      const attribute = attributeOf(symbols[position]!, name);
      first.set(attribute, Math.min(at, first.get(attribute) ?? at));
    }
  }
  const rank = (attribute: Attribute): number => (declared.has(attribute) ? -1 : first.get(attribute)!);
  for (const { attributes } of symbols) attributes.sort((a, b) => rank(a) - rank(b));
  new Copying(drafts, symbols).spread(start);
}

class Copying {
  /** By symbol: its productions, and those in whose bodies it stands. */
  private readonly own: ReadonlyMap<Growing, Draft[]>;
  private readonly uses: ReadonlyMap<Growing, Draft[]>;
  private readonly suppliers = new Map<string, readonly Set<Growing>[]>();

  constructor(
    private readonly drafts: readonly Draft[],
    private readonly symbols: readonly Growing[],
  ) {
    this.own = new Map(symbols.map((symbol) => [symbol, []]));
    this.uses = new Map(symbols.map((symbol) => [symbol, []]));
    for (const draft of drafts)
      draft.symbols.forEach((symbol, position) => (position === 0 ? this.own : this.uses).get(symbol)!.push(draft));
  }

  spread(start: Growing | undefined): void {
    saturate(this.drafts, (draft) =>
      missingIn(draft).flatMap(({ position, attribute }) => {
        const wanted = draft.symbols[position]!.attributes[attribute]!;
        const source = position > 0 ? draft.symbols[0] : this.supplier(draft, wanted.name);
        if (source === undefined || (source === start && wanted.inherited) || !add(source, { ...wanted })) return [];
        return [...this.own.get(source)!, ...this.uses.get(source)!];
      }),
    );
  }

  /** The member that is to have an attribute which none has yet, if just one can. */
  private supplier(draft: Draft, name: string): Growing | undefined {
    if (draft.symbols.slice(1).some((member) => synthesizes(member, name))) return undefined;
    if (!this.suppliers.has(name)) this.suppliers.set(name, this.suppliersOf(name));
    const choices = this.suppliers.get(name)!.map((set) => singlesOf(draft).filter((member) => set.has(member)));
    const [only, other] = choices.find((members) => members.length > 0) ?? [];
    return other === undefined ? only : undefined;
  }

  /** The symbols that could get it by copying in all their productions; and in some, which leads to the one that cannot. */
  private suppliersOf(name: string): Set<Growing>[] {
    const some = new Set(this.symbols.filter((symbol) => synthesizes(symbol, name)));
    for (const symbol of some) {
      for (const draft of this.uses.get(symbol)!)
        if (singlesOf(draft).includes(symbol) && !attributeOf(draft.symbols[0]!, name)) some.add(draft.symbols[0]!);
    }
    const all = new Set(some);
    saturate(this.drafts, (draft) => {
      const head = draft.symbols[0]!;
      const isServed = synthesizes(head, name) || singlesOf(draft).some((member) => all.has(member));
      return !isServed && all.delete(head) ? this.uses.get(head) : undefined;
    });
    return [all, some];
  }
}

function singlesOf({ symbols, repeated }: Draft): Growing[] {
  return symbols.filter((_, position) => position > 0 && !repeated[position]);
}

/** The occurrences that a production must define, and has no rule for. */
export function missingIn({ symbols, given }: Draft): (Expression & Occurrence)[] {
  const written = new Set(given.map(({ position, name }) => `${position} ${name}`));
  return symbols.flatMap(({ attributes }, position) =>
    attributes.flatMap(({ name, inherited }, attribute) =>
      inherited === position > 0 && !written.has(`${position} ${name}`) ? occurrence(position, attribute) : [],
    ),
  );
}

/** Where a missing rule could copy from. It does if there is just one such place, outside any repetition. */
export function sourcesOf({ symbols }: Draft, target: Occurrence): (Expression & Occurrence)[] {
  const { name } = symbols[target.position]!.attributes[target.attribute]!;
  return symbols.flatMap((symbol, position) => {
    const fits = target.position > 0 ? position === 0 : position > 0 && synthesizes(symbol, name);
    const attribute = fits ? symbol.attributes.findIndex((one) => one.name === name) : -1;
    return attribute < 0 ? [] : occurrence(position, attribute);
  });
}
