import { stronglyConnected } from '../context-free/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type { Language } from '../meta/language.js';
import { anyMarks, languagesOf } from '../meta/languages.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import type { TokenMarks } from '../meta/token-marks.js';
import type { Hypernotion, MetanotionUse } from '../notion/hypernotion.js';
import type { Protonotion, Run } from '../notion/protonotion.js';
import { isTokenMark } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import { Sort, isNullable, joined, keyOfForm, nonEmpty, type Form, type Item } from './sort.js';

/** Tokens are not counted as small marks are, so a run of one is written out. */
const LONGEST_TOKEN_RUN = 10_000;

/** The sorts of one grammar. */
export class Sorts {
  readonly marks: TokenMarks;
  private readonly named = new Map<string, Sort>();
  private readonly runs = new Map<string, Sort>();
  private readonly tokens = new Map<number, Sort>();

  constructor(private readonly grammar: Grammar) {
    const languages = languagesOf(grammar);
    this.marks = languages.marks;
    for (const name of [...grammar.metarules.keys(), ...grammar.tokens.keys()])
      this.named.set(name, sortOf(languages.get(name)));
    for (const name of grammar.tokens.keys()) this.get(name).symbols = [...this.get(name).alphabet];
    this.mergeAliases();
    const sorts = [...new Set(this.named.values())];
    for (const sort of sorts)
      sort.alternatives = this.alternativesOf(sort.name).filter((form) => form.length !== 1 || form[0] !== sort);
    markCycles(sorts);
    findLists(sorts);
    const optional = sorts.filter((sort) => sort.nullable && sort.elements === undefined);
    for (const sort of optional) sort.plus = twinOf(sort);
    for (const sort of optional) sort.plus.alternatives = sort.alternatives.flatMap(nonEmpty);
    for (const sort of sorts) sort.wide = sort.plus.wide = sort.star.wide = isWide(sort);
  }

  get all(): Iterable<Sort> {
    return this.named.values();
  }

  get(metanotion: string): Sort {
    return this.named.get(metanotion)!;
  }

  /** All sequences of some marks, but for the empty one. */
  sequences(alphabet: Iterable<number>): Sort {
    const plus = sortOf(anyMarks(alphabet, 1));
    makeList(
      plus,
      twinOf(plus),
      [...plus.alphabet].map((code) => [String.fromCodePoint(code)]),
    );
    plus.wide = plus.star.wide = plus.mark === undefined;
    return plus;
  }

  /** The sort of every run of a small mark, or of all the marks of tokens that no metarule tells from this one. */
  ofMark(mark: string): Sort {
    if (!isTokenMark(mark)) {
      if (!this.runs.has(mark)) this.runs.set(mark, this.sequences([mark.codePointAt(0)!]));
      return this.runs.get(mark)!;
    }
    const code = this.marks.codeOf(mark);
    if (!this.tokens.has(code)) {
      const symbols = this.marks.symbolsOf(code);
      this.tokens.set(code, Object.assign(new Sort('', undefined, false, new Set([code, ...symbols])), { symbols }));
    }
    return this.tokens.get(code)!;
  }

  /** A hypernotion with its constant metanotions written out. A run in it is of a small mark, or one token. */
  piecesOf({ parts }: Hypernotion): (string | Run | MetanotionUse)[] {
    return joined<Run | MetanotionUse>(
      parts.flatMap((part): (string | Run | MetanotionUse)[] => {
        const marks = part.kind === 'word' ? part.marks : this.get(part.metanotion).language!.constant;
        return marks === undefined ? [part as MetanotionUse] : singleTokens(marks);
      }),
    );
  }

  private alternativesOf(name: string): Form[] {
    const itemOf = (piece: string | Run | MetanotionUse): string | Sort => {
      if (typeof piece === 'string') return piece;
      if ('metanotion' in piece) return this.get(piece.metanotion);
      const { alphabet, mark, symbols, elements, star, alternatives } = this.ofMark(piece.mark);
      const like = { mark, symbols, elements, star, alternatives, value: piece };
      return Object.assign(new Sort('', undefined, false, alphabet), like);
    };
    tick();
    return (this.grammar.metarules.get(name)?.alternatives ?? [])
      .map((alternative) => this.piecesOf(alternative).map(itemOf))
      .filter((form) => form.every((item) => typeof item === 'string' || !item.language?.empty));
  }

  /** After `Y :: X.` the two are one sort. */
  private mergeAliases(): void {
    const aliasOf = (name: string): string | undefined => {
      const [only, other] = this.grammar.metarules.get(name)?.alternatives ?? [];
      const [part, more] = only?.parts ?? [];
      return part?.kind === 'metanotion' && !other && !more ? part.metanotion : undefined;
    };
    for (const [name, sort] of this.named) {
      let target = name;
      // A circle of aliases has no protonotion.
      if (!sort.language!.empty) for (let next; (next = aliasOf(target)); tick()) target = next;
      this.named.set(name, this.get(target));
    }
  }
}

function singleTokens(marks: Protonotion): (string | Run)[] {
  return marks.flatMap((piece): (string | Run)[] => {
    if (typeof piece === 'string' || !isTokenMark(piece.mark)) return [piece];
    if (piece.count > LONGEST_TOKEN_RUN) throw new OutOfReach(`a run of ${piece.count} tokens is too long`);
    return Array<Run>(Number(piece.count)).fill({ mark: piece.mark, count: 1 });
  });
}

function sortOf(language: Language, nullable = language.shortest === 0): Sort {
  const sort = new Sort(language.name, language, nullable, language.alphabet);
  const [code] = language.alphabet;
  if (language.alphabet.size === 1 && code! <= 0x10ffff) sort.mark = String.fromCodePoint(code!);
  return sort;
}

function twinOf(sort: Sort): Sort {
  return Object.assign(sortOf(sort.language!, !sort.nullable), { cyclic: sort.cyclic });
}

function markCycles(sorts: readonly Sort[]): void {
  const numbers = new Map<unknown, number>(sorts.map((sort, number) => [sort, number]));
  const calls = sorts.map((sort) => sort.alternatives.flat().flatMap((item) => numbers.get(item) ?? []));
  for (const members of stronglyConnected(calls))
    for (const member of members) sorts[member]!.cyclic = members.length > 1 || calls[member]!.includes(member);
}

/** The one sort of which this is `SORT; EMPTY`. */
function optionOf({ alternatives }: Sort): Sort | undefined {
  const [empty, [item, more] = []] = alternatives.toSorted((a, b) => a.length - b.length);
  return alternatives.length === 2 && empty!.length === 0 && typeof item === 'object' && !more ? item : undefined;
}

/** Finds lists, however they are written: from either end, or by way of an optional list. */
function findLists(sorts: readonly Sort[]): void {
  const options = new Map(sorts.map((sort) => [optionOf(sort), sort]));
  const found = sorts.flatMap((sort) => {
    if (!sort.cyclic) return [];
    const written = (form: Form): Form[] => {
      const at = form.findIndex((item) => typeof item !== 'string' && optionOf(item) === sort);
      return at < 0 ? [form] : [joined(form.toSpliced(at, 1)), form.with(at, sort)];
    };
    const forms = sort.alternatives.flatMap(written);
    const [bases, loops] = [forms.filter((form) => !form.includes(sort)), forms.filter((form) => form.includes(sort))];
    let elements: Form[];
    if (loops.length > 0 && loops.every((form) => form.length === 2 && form.every((item) => item === sort)))
      elements = bases.filter((form) => form.length > 0);
    else if (loops.every((form) => form[0] === sort)) elements = loops.map((form) => form.slice(1));
    else if (loops.every((form) => form.at(-1) === sort)) elements = loops.map((form) => form.slice(0, -1));
    else return [];
    if (elements.length === 0 || elements.some((form) => isNullable(form) || form.includes(sort))) return [];
    const keys = new Set(elements.map(keyOfForm));
    const starts = new Set(bases.map(keyOfForm));
    const fits = [...starts].every((key) => key === '' || keys.has(key));
    return fits && (starts.has('') || starts.size === keys.size) ? [{ sort, elements }] : [];
  });
  for (const { sort, elements } of found)
    makeList(sort, (sort.nullable ? undefined : options.get(sort)) ?? twinOf(sort), elements);
}

function makeList(one: Sort, other: Sort, elements: readonly Form[]): void {
  const [star, plus] = one.nullable ? [one, other] : [other, one];
  const [letters, others] = [new Set<number>(), [] as Item[]];
  const forms = new Set(elements);
  for (const [item, more] of forms) {
    if (typeof item === 'object' && !more && !item.cyclic && item.alternatives.length > 0 && !item.value)
      for (const form of item.alternatives) forms.add(form);
    else if (typeof item === 'string' && !more && [...item].length === 1) letters.add(item.codePointAt(0)!);
    else others.push(item ?? '');
  }
  for (const item of others)
    for (const code of typeof item === 'string' ? [item.codePointAt(0)!] : item.alphabet) letters.delete(code);
  const free = others.length === 0;
  for (const list of [star, plus]) Object.assign(list, { elements, star, plus, free, letters, cyclic: true });
  plus.alternatives = elements.map((element) => [...element, star]);
  star.alternatives = [[], [plus]];
}

function isWide(sort: Sort): boolean {
  const seen = new Set([sort]);
  for (const each of seen) {
    tick();
    if ((each.letters?.size ?? 0) > 1) return true;
    for (const [item, more] of each.alternatives) if (typeof item === 'object' && !more) seen.add(item);
  }
  return false;
}
