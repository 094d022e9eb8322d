import type { Grammar } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { asTyped } from '../meta/as-typed.js';
import type { Language, Progression } from '../meta/language.js';
import { languagesOf } from '../meta/languages.js';
import { showHypernotion, spaced, spacedFreely } from '../meta/spacing.js';
import { isTokenSymbol } from '../meta/token-marks.js';
import { add, multiply, quotient, remainder, subtract, type Count } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, formatProtonotion, type Run } from '../notion/protonotion.js';
import type { Clause } from '../solve/clause.js';
import { shortened } from '../source/shortened.js';
import { piecesOf, protonotionOf } from '../unify/solid.js';
import { Tally, Variable, type Term } from '../unify/term.js';
import { originalOf, type RuleValues } from './snapshot.js';

type Slot = RuleValues['slots'][number];

/** What an unknown is called. One that only counts is called after a metanotion whose lengths it numbers. */
interface Name {
  readonly text: string;
  readonly lengths?: Progression | undefined;
}

/** A word or a metanotion of a rule, and what consistent substitution makes of it. */
export interface Cell {
  readonly written: string;
  readonly text: string;
  readonly metanotion?: string;
  readonly spaced: boolean;
}

/** More marks than this are not worth spacing, as no screen shows them. */
const LONGEST_SPACED = 4000;
const LONGEST_QUOTED = 120;

/** Puts the terms of snapshots into the grammar's own words. Unknowns of one name are told apart as X, X₂, X₃. */
export class Wording {
  private readonly names = new Map<Variable, Name>();
  private readonly uses = new Map<string, number>();
  private readonly numbered = new Set<string>();

  constructor(readonly grammar: Grammar) {}

  /** Calls each unknown after the first metanotion that stands for it. One that is only a part gets a number: `N = N₁ i`. */
  introduce(all: readonly RuleValues[]): void {
    const open = all.flatMap(({ slots, terms }) =>
      terms.flatMap((term, at) => (term === undefined || term.solid ? [] : { slot: slots[at]!, term })),
    );
    const parts = open.filter(({ slot, term }) => !this.loneIn(slot, term));
    for (const { slot } of parts) this.numbered.add(slot.name);
    for (const { slot, term } of open) {
      const unknown = this.loneIn(slot, term);
      if (unknown) this.named(unknown, slot.name, this.lengthsOf(slot));
    }
    for (const { slot, term } of parts) {
      const [{ variable, times } = {}, other] = term instanceof Tally ? term.addends : [];
      const lengths = this.lengthsOf(slot);
      if (variable instanceof Variable && !other && times === lengths?.stride && variable.sort.name === '')
        this.named(variable, slot.name, lengths);
    }
  }

  /** The head of a rule, or of a `%different` line. */
  head({ kind, rule, alternative }: Clause): Hypernotion | undefined {
    return kind === 'different' ? this.grammar.different[alternative]!.head : rule?.head;
  }

  rule({ rule, kind }: Clause): string {
    if (rule !== undefined) return ruleName(this.grammar, rule);
    return kind === 'empty' ? 'ε' : kind === 'different' ? '%different' : kind === 'token' ? 'a token' : 'a terminal';
  }

  production(clause: Clause): string {
    const { rule, alternative } = clause;
    return this.rule(clause) + (rule && rule.alternatives.length > 1 ? `, alternative ${alternative + 1}` : '');
  }

  /** To begin a sentence with: "Rule H3", "The rule at line 4, alternative 2,". */
  subject(clause: Clause): string {
    const { rule } = clause;
    const name = this.production(clause);
    if (rule === undefined) return clause.kind === 'different' ? 'The %different line' : `As ${name} it`;
    return `${rule.label === undefined ? 'The rule at' : 'Rule'} ${name}${rule.alternatives.length > 1 ? ',' : ''}`;
  }

  /** How a goal is derived: "by H3", "as a terminal". */
  by(clause: Clause): string {
    return `${this.head(clause) ? 'by' : 'as'} ${this.production(clause)}`;
  }

  /** Empty for the empty protonotion. */
  term(term: Term): string {
    return this.pieces(piecesOf(term));
  }

  pieces(pieces: Iterable<string | Tally | Variable>): string {
    const words: string[] = [];
    let marks: (string | Run)[] = [];
    for (const piece of [...pieces, undefined]) {
      if (typeof piece === 'string') marks.push(piece);
      else if (piece?.solid) marks.push({ mark: piece.mark, count: piece.count });
      else {
        words.push(spacedFreely(this.grammar, shortened(formatProtonotion(concatenate(marks)), LONGEST_SPACED)));
        if (piece) words.push(piece instanceof Variable ? this.named(piece).text : this.tally(piece));
        marks = [];
      }
    }
    return asTyped(this.grammar, words.filter(Boolean).join(' '));
  }

  value(slot: Slot, term: Term): string {
    const { grammar } = this;
    if (!term.solid || !grammar.metarules.has(slot.metanotion)) return this.term(term);
    return asTyped(grammar, spaced(grammar, slot.metanotion, protonotionOf(term.solid)));
  }

  /** "X = ii, Y = ε" */
  substitution(values: RuleValues): string {
    this.introduce([values]);
    const { slots, terms } = values;
    return slots.map((slot, at) => `${slot.name} = ${this.value(slot, terms[at]!) || 'ε'}`).join(', ');
  }

  /** A metanotion that is written many times in a row makes one cell. */
  cells({ parts }: Hypernotion, { slots, terms }: RuleValues): Cell[] {
    const cells: Cell[] = [];
    for (let at = 0, times = 1; at < parts.length; at += times, times = 1) {
      const part = parts[at]!;
      if (part.kind === 'word') {
        const text = formatProtonotion(part.marks);
        cells.push({ written: text, text, spaced: part.spaced });
        continue;
      }
      const { name, spaced } = part;
      const slot = slots.findIndex((each) => each.name === name);
      const repeats = (next = parts[at + times]): boolean =>
        next?.kind === 'metanotion' && next.name === name && !next.spaced;
      while (repeats()) times++;
      const term = terms[slot];
      const text = term === undefined ? name.repeat(times) : this.repeated(slots[slot]!, term, times);
      cells.push({ written: name.repeat(times), text, metanotion: name, spaced });
    }
    return cells;
  }

  notion(hypernotion: Hypernotion, values: RuleValues): string {
    const { slots, terms } = values;
    this.introduce([this.usedIn(hypernotion, values)]);
    const texts = new Map<string, string>();
    for (const part of hypernotion.parts) {
      if (part.kind === 'word') continue;
      const slot = slots.findIndex(({ name }) => name === part.name);
      const term = terms[slot];
      if (term === undefined || !term.solid) return this.joined(this.cells(hypernotion, values));
      texts.set(part.name, this.value(slots[slot]!, term));
    }
    return showHypernotion(this.grammar, this.closedUp(hypernotion), (name) => texts.get(name)) || 'ε';
  }

  /** `ALPHA NOTETY` takes a letter off a word, and the word should still read as one: not `s afe`. */
  private closedUp(hypernotion: Hypernotion): Hypernotion {
    const languages = hypernotion.parts.map((part) =>
      part.kind === 'word' ? undefined : languagesOf(this.grammar).get(part.metanotion),
    );
    const spells = (letter: Language | undefined, word: Language | undefined): boolean =>
      letter?.longest === 1 &&
      ![...letter.alphabet].some(isTokenSymbol) &&
      word?.finite === false &&
      [...letter.alphabet].every((mark) => word.alphabet.has(mark)) &&
      letter.alphabet.size === word.alphabet.size;
    const parts = hypernotion.parts.map((part, at) => {
      const [left, right] = [languages[at - 1], languages[at]];
      return spells(left, right) || spells(right, left) ? { ...part, spaced: false } : part;
    });
    return { ...hypernotion, parts };
  }

  /** Runs that meet become one, as they do in a notion with no unknown. */
  private joined(cells: readonly Cell[]): string {
    const parts = spacedCells(cells).map(
      ({ text, spaced }) => ({ kind: 'metanotion', name: text, metanotion: '', offset: 0, spaced }) as const,
    );
    return showHypernotion(this.grammar, { kind: 'hypernotion', offset: 0, parts }) || 'ε';
  }

  private usedIn({ parts }: Hypernotion, { slots, terms }: RuleValues): RuleValues {
    const names = new Set(parts.map((part) => part.kind !== 'word' && part.name));
    return { slots, terms: terms.map((term, at) => (names.has(slots[at]!.name) ? term : undefined)) };
  }

  private repeated(slot: Slot, term: Term, times: number): string {
    if (times === 1) return this.value(slot, term);
    if (term.solid) return this.pieces(Array.from({ length: times }, () => [...piecesOf(term)]).flat());
    const text = this.term(term);
    return `{${times}}${text.includes(' ') ? `(${text})` : text}`;
  }

  /** As metanotions and marks, `{10}X Y ii`, where that can be done; else as a count, `{2n+1}i`. */
  private tally({ mark, count, addends }: Tally): string {
    const names = addends.map(({ variable }) => this.named(variable as Variable));
    let rest = count;
    const words = addends.map(({ variable, times }, at) => {
      const { sort } = variable as Variable;
      const { least, stride } = names[at]!.lengths ?? { least: 0, stride: sort.name && sort.mark === mark ? 1 : 0 };
      if (stride === 0 || remainder(times, stride) !== 0) return undefined;
      rest = subtract(rest, multiply(quotient(times, stride), least));
      return (times === stride ? '' : `{${quotient(times, stride)}}`) + names[at]!.text;
    });
    if (rest >= 0 && !words.includes(undefined))
      return [...words, formatProtonotion(concatenate([{ mark, count: rest }]))].join(' ').trim();
    const parts = addends.map(({ times }, at) => (times === 1 ? '' : times) + names[at]!.text.toLowerCase());
    return `{${[...parts, ...(count === 0 ? [] : [count])].join('+')}}${mark}`;
  }

  private named(given: Variable, stem = given.sort.name || 'n', lengths?: Progression): Name {
    const variable = originalOf(given);
    if (!this.names.has(variable)) {
      const number = (this.uses.get(stem) ?? 0) + 1;
      this.uses.set(stem, number);
      const text = number === 1 && !this.numbered.has(stem) ? stem : stem + subscript(number);
      this.names.set(variable, { text, lengths: given.sort.name === '' ? lengths : undefined });
    }
    return this.names.get(variable)!;
  }

  /** The unknown of a value, if nothing is known of that. */
  private loneIn(slot: Slot, term: Term): Variable | undefined {
    if (term instanceof Variable) return term;
    const [{ variable, times } = {}, other] = term instanceof Tally ? term.addends : [];
    const { least = 0, stride } = this.lengthsOf(slot) ?? {};
    if (!(variable instanceof Variable) || other) return undefined;
    const { count } = term as Tally;
    return (variable.sort.name === '' ? times === stride && count === least : add(times!, count) === 1)
      ? variable
      : undefined;
  }

  private lengthsOf({ metanotion }: Slot): Progression | undefined {
    return this.grammar.metarules.has(metanotion) ? languagesOf(this.grammar).get(metanotion).progression : undefined;
  }
}

/** Whether a space must part two cells: the author's, or one that keeps a name or a count from running on. */
export function standApart(left: Cell, right: Cell): boolean {
  const runsOn = /[\p{L}\d₀-₉]$/u.test(left.text) && /^[\p{L}\d{]/u.test(right.text);
  return right.spaced || (runsOn && /[A-Z{ ]/.test(left.text + right.text));
}

/** The cells that are not empty, each with the space that goes before it. */
export function spacedCells(cells: readonly Cell[]): Cell[] {
  const shown: Cell[] = [];
  let spaced = false;
  for (const cell of cells) {
    spaced ||= cell.spaced;
    if (cell.text === '') continue;
    shown.push({ ...cell, spaced: shown.length > 0 && standApart(shown.at(-1)!, { ...cell, spaced }) });
    spaced = false;
  }
  return shown;
}

const subscript = (number: number): string => `${number}`.replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]!);

/** A notion inside a sentence. */
export function cite(text: string): string {
  return `“${shortened(text, LONGEST_QUOTED) || 'ε'}”`;
}

/** "1,234" */
export function grouped(count: Count): string {
  return `${count}`.replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 step", "1,234 steps" */
export function counted(count: Count, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few of some names. */
export function listed(names: readonly string[], most = 4): string {
  const distinct = [...new Set(names)];
  return (distinct.length > most ? [...distinct.slice(0, most - 1), '…'] : distinct).join(', ');
}
