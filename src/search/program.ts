import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import type { Language } from '../meta/language.js';
import { anyMarks, languagesOf, type Languages } from '../meta/languages.js';
import { codeOf } from '../meta/productions.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, type Run } from '../notion/protonotion.js';
import { termOf } from './unify/term.js';
import { HeadIndex } from './head-index.js';
import { Link } from './link.js';
import { openTerm, type Slot, type Template } from './template.js';

/** The left side of a hyper-rule, or of one of the rules that the notation implies. */
export interface Head {
  /** `symbol`: what ends in that word; `declared`: what `%symbols` names; `empty`: a member with no marks left. */
  readonly kind: 'rule' | 'symbol' | 'declared' | 'empty' | 'query';
  readonly rule: HyperRule | undefined;
  /** The metanotions of the whole rule. */
  readonly slots: readonly Slot[];
  readonly template: Template;
  readonly productions: Production[];
  /** Set if substitution could leave the head empty, which no notion is: the language that it must then be in. */
  readonly nonEmpty?: Language | undefined;
}

/** One alternative of a head. */
export interface Production {
  readonly id: number;
  readonly head: Head;
  readonly alternative: number;
  /** A string is the spelling of a quoted member. */
  readonly members: (Site | string)[];
  readonly sites: Site[];
  /** The slots that the head or a member uses. */
  readonly used: readonly number[];
  /** How many terminals it yields itself. */
  readonly terminals: number;
}

/** A member that is a hypernotion. */
export interface Site {
  readonly production: Production;
  readonly member: Hypernotion;
  readonly template: Template;
  /** The slots that it uses. */
  readonly used: readonly number[];
  links: readonly Link[] | undefined;
  /** The link of the last step that left no choice, if its head has one production. */
  usual: Link | undefined;
}

/** A grammar in the form that the search uses. */
export class Program {
  readonly heads: Head[] = [];
  readonly index: HeadIndex;
  /** The query, as the one member of a rule of its own. */
  readonly root: Site;
  private readonly languages: Languages;
  private productions = 0;

  constructor(
    readonly grammar: Grammar,
    query: Hypernotion,
  ) {
    this.languages = languagesOf(grammar);
    for (const name of grammar.symbols) this.imply('declared', this.languages.get(name), [0]);
    if (grammar.implicitSymbols) this.imply('symbol', anyMarks(marksOf(grammar, query), 1), [0, SYMBOL]);
    this.imply('empty', undefined, []);
    for (const rule of grammar.rules) this.heads.push(this.compile('rule', rule, rule.head, rule.alternatives));
    this.index = new HeadIndex(this.heads.filter((head) => head.productions.length > 0));
    const asked = this.compile('query', undefined, { kind: 'hypernotion', offset: 0, parts: [] }, [[query]]);
    this.root = asked.productions[0]!.sites[0]!;
  }

  /** The heads that a member might meet, judging by its ends. */
  linksOf(site: Site): readonly Link[] {
    const { slots } = site.production.head;
    if (site.used.some((slot) => slots[slot]!.language.empty)) return [];
    return (site.links ??= this.index
      .candidates(openTerm(site.template, slots, []))
      .map((head) => new Link(site, head)));
  }

  private imply(kind: Head['kind'], language: Language | undefined, template: Template): void {
    if (language?.empty) return;
    const slots = language === undefined ? [] : [{ name: language.name, language }];
    const head: Head = { kind, rule: undefined, slots, template, productions: [] };
    head.productions.push({
      id: this.productions++,
      head,
      alternative: 0,
      members: [],
      sites: [],
      used: [...slots.keys()],
      terminals: slots.length,
    });
    this.heads.push(head);
  }

  private compile(
    kind: Head['kind'],
    rule: HyperRule | undefined,
    left: Hypernotion,
    alternatives: readonly (readonly Member[])[],
  ): Head {
    const slots: Slot[] = [];
    const numbers = new Map<string, number>();
    const templateOf = ({ parts }: Hypernotion, used: Set<number>): Template => {
      const template: Template[] = [];
      let marks: (string | Run)[] = [];
      for (const part of parts) {
        if (part.kind === 'word') {
          for (const piece of part.marks) marks.push(piece);
          continue;
        }
        const language = this.languages.get(part.metanotion);
        if (!numbers.has(part.name)) numbers.set(part.name, slots.push({ name: part.name, language }) - 1);
        used.add(numbers.get(part.name)!);
        if (language.constant !== undefined) marks = marks.concat(language.constant);
        else {
          template.push(termOf(concatenate(marks)) as Template, [numbers.get(part.name)!]);
          marks = [];
        }
      }
      return [...template.flat(), ...(termOf(concatenate(marks)) as Template)];
    };

    const inHead = new Set<number>();
    const template = templateOf(left, inHead);
    const head: Head = { kind, rule, slots, template, productions: [], nonEmpty: rule && nonEmptyFor(template, slots) };
    alternatives.forEach((members, alternative) => {
      const used: number[] = [];
      const terminals = members.filter((member) => member.kind === 'quoted').length;
      const production: Production = {
        id: this.productions++,
        head,
        alternative,
        members: [],
        sites: [],
        used,
        terminals,
      };
      for (const member of members) {
        if (member.kind === 'quoted') production.members.push(member.spelling);
        else {
          const own = new Set<number>();
          const site = {
            production,
            member,
            template: templateOf(member, own),
            used: [...own],
            links: undefined,
            usual: undefined,
          };
          production.members.push(site);
          production.sites.push(site);
        }
      }
      for (const slot of new Set([...inHead, ...production.sites.flatMap((site) => site.used)])) used.push(slot);
      // A metanotion with no protonotion leaves no production rule.
      if (kind === 'query' || !used.some((slot) => slots[slot]!.language.empty)) head.productions.push(production);
    });
    return head;
  }
}

function nonEmptyFor(template: Template, slots: readonly Slot[]): Language | undefined {
  const languages = template.map((item) => (typeof item === 'number' ? slots[item]!.language : undefined));
  if (!languages.every((language) => language?.shortest === 0)) return undefined;
  return anyMarks(new Set(languages.flatMap((language) => [...language!.alphabet])), 1);
}

/** Every mark that a notion can hold. */
function marksOf({ rules, metarules }: Grammar, query: Hypernotion): Set<number> {
  const members = [
    query,
    ...rules.flatMap((rule) => rule.alternatives.flat()),
    ...[...metarules.values()].flatMap((rule) => rule.alternatives),
  ];
  const pieces = members
    .flatMap((member) => (member.kind === 'quoted' ? [] : member.parts))
    .flatMap((part) => (part.kind === 'word' ? part.marks : []));
  return new Set(pieces.flatMap((piece) => (typeof piece === 'string' ? [...piece] : piece.mark)).map(codeOf));
}
