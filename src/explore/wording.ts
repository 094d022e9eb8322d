import type { Grammar } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import type { Language, Progression } from '../meta/language.js';
import { languagesOf } from '../meta/languages.js';
import { showHypernotion, spaced, spacedFreely } from '../meta/spacing.js';
import { add, multiply, negate, quotient, remainder, subtract, type Count } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, formatProtonotion, lengthOf } from '../notion/protonotion.js';
import type { Head, Production } from '../search/program.js';
import type { Slot } from '../search/template.js';
import { shortened } from '../source/shortened.js';
import type { Constraint } from '../search/unify/constraint.js';
import { tally } from '../search/unify/sum.js';
import { Tally, Unknown, isGround, variablesOf, type Addend, type Term, type Variable } from '../search/unify/term.js';

/** What the metanotions of one rule stood for at some moment. Nothing here is resolved again, so it stays true. */
export interface Values {
  readonly slots: readonly Slot[];
  readonly terms: readonly (Term | undefined)[];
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

/** Puts terms into the grammar's own words. Unknowns of one name are told apart as X, X₂, X₃. */
export class Wording {
  private readonly names = new Map<Variable, string>();
  private readonly uses = new Map<string, number>();
  private readonly numbered = new Set<string>();
  private readonly originals = new Map<Variable, Variable>();

  constructor(readonly grammar: Grammar) {}

  nameOf(given: Variable): string {
    const variable = this.originals.get(given) ?? given;
    let name = this.names.get(variable);
    if (name === undefined) {
      const stem = variable.name || (variable instanceof Unknown ? '…' : 'n');
      const number = (this.uses.get(stem) ?? 0) + 1;
      this.uses.set(stem, number);
      this.names.set(variable, (name = number === 1 && !this.numbered.has(stem) ? stem : stem + subscript(number)));
    }
    return name;
  }

  /** Names the unknowns of a scene in order. One that is only a part of its namesake gets a number: `N = N₁ i`. */
  introduce(all: readonly Values[]): void {
    const variables: Variable[] = [];
    for (const { slots, terms } of all) {
      terms.forEach((term, at) => {
        for (const variable of variablesOf(term!)) {
          if (variable.name === slots[at]!.name && !isLone(slots[at]!, term!)) this.numbered.add(variable.name);
          variables.push(variable);
        }
      });
    }
    for (const variable of variables) this.nameOf(variable);
  }

  /** Has a copy of a variable go by the same name. */
  alias(copy: Variable, original: Variable): void {
    this.originals.set(copy, original);
  }

  rule({ rule, kind }: Head): string {
    return rule === undefined ? (kind === 'empty' ? 'ε' : 'a terminal') : ruleName(this.grammar, rule);
  }

  production({ head, alternative }: Production): string {
    return this.rule(head) + (head.productions.length > 1 ? `, alternative ${alternative + 1}` : '');
  }

  /** How a goal is derived: "by H3", "as a terminal". */
  by(production: Production): string {
    return `${production.head.rule === undefined ? 'as' : 'by'} ${this.production(production)}`;
  }

  /** Empty for the empty protonotion. */
  term(term: Term): string {
    const marks = (text: string): string => spacedFreely(this.grammar, shortened(text, LONGEST_SPACED));
    if (isGround(term)) return marks(formatProtonotion(concatenate(term)));
    return term
      .map((item) =>
        typeof item === 'string' ? marks(item) : item instanceof Unknown ? this.nameOf(item) : this.tally(item),
      )
      .join(' ');
  }

  value({ language }: Slot, term: Term): string {
    if (!isGround(term) || !this.grammar.metarules.has(language.name)) return this.term(term);
    return spaced(this.grammar, language.name, concatenate(term));
  }

  /** The value that a trial has found. That of a counter is a run of any mark, as long as the count. */
  result(variable: Variable, term: Term): string {
    const progression = variable instanceof Unknown ? undefined : this.progressionOf(variable);
    if (progression === undefined || !isGround(term)) return this.term(term) || 'ε';
    const { mark, least, stride } = progression;
    return formatProtonotion(concatenate([{ mark, count: add(least, multiply(stride, lengthOf(term))) }])) || 'ε';
  }

  /** A metanotion that is written many times in a row makes one cell. */
  cells({ parts }: Hypernotion, { slots, terms }: Values): Cell[] {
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

  notion(hypernotion: Hypernotion, values: Values): string {
    const { slots, terms } = values;
    const texts = new Map<string, string>();
    for (const part of hypernotion.parts) {
      if (part.kind === 'word') continue;
      const slot = slots.findIndex(({ name }) => name === part.name);
      const term = terms[slot];
      if (term === undefined || !isGround(term)) return this.joined(this.cells(hypernotion, values));
      texts.set(part.name, this.value(slots[slot]!, term));
    }
    return showHypernotion(this.grammar, this.closedUp(hypernotion), (name) => texts.get(name)) || 'ε';
  }

  constraint(constraint: Constraint): string {
    const side = (term: Term): string => this.term(term) || 'ε';
    if (constraint.kind === 'equation') return `${side(constraint.left)} = ${side(constraint.right)}`;
    if (constraint.kind === 'membership')
      return `${side(constraint.term)} is a protonotion of ${constraint.language.name || constraint.name}`;
    const { mark, sum } = constraint;
    const left = sum.addends.filter(({ times }) => times > 0);
    const right = sum.addends.flatMap(({ counter, times }) => (times < 0 ? { counter, times: negate(times) } : []));
    // Each side gets the marks that its metanotions have at the least, so that they can be called by name.
    const [forLeft, forRight] = [subtract(this.leastOf(left), sum.count), this.leastOf(right)];
    const count = forLeft > forRight ? forLeft : forRight;
    const sides = [
      tally(mark, { count: add(count, sum.count), addends: left }),
      tally(mark, { count, addends: right }),
    ];
    return (left.length === 0 ? sides.reverse() : sides).map((each) => side([each])).join(' = ');
  }

  /** `ALPHA NOTETY` takes a letter off a word, and the word should still read as one: not `s afe`. */
  private closedUp(hypernotion: Hypernotion): Hypernotion {
    const languages = hypernotion.parts.map((part) =>
      part.kind === 'word' ? undefined : languagesOf(this.grammar).get(part.metanotion),
    );
    const spells = (letter: Language | undefined, word: Language | undefined): boolean =>
      letter?.longest === 1 &&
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

  private repeated(slot: Slot, term: Term, times: number): string {
    if (times === 1) return this.value(slot, term);
    if (isGround(term)) return this.term(Array.from({ length: times }, (): Term => term).flat());
    const text = this.term(term);
    return `{${times}}${text.includes(' ') ? `(${text})` : text}`;
  }

  /** As metanotions and marks, `{10}X Y ii`, where that can be done; else as a count, `{2n+1}i`. */
  private tally({ mark, count, addends }: Tally): string {
    const rest = subtract(count, this.leastOf(addends));
    const named = addends.map(({ counter, times }) => {
      const stride = this.progressionOf(counter)?.stride;
      if (stride === undefined || remainder(times, stride) !== 0) return undefined;
      return (times === stride ? '' : `{${quotient(times, stride)}}`) + this.nameOf(counter);
    });
    if (rest >= 0 && !named.includes(undefined))
      return [...named, formatProtonotion(concatenate([{ mark, count: rest }]))].join(' ').trim();
    const parts = addends.map(({ counter, times }) => (times === 1 ? '' : times) + this.nameOf(counter).toLowerCase());
    return `{${[...parts, ...(count === 0 ? [] : [count])].join('+')}}${mark}`;
  }

  private leastOf(addends: readonly Addend[]): Count {
    return addends.reduce((sum: Count, { counter, times }) => {
      const { least = 0, stride = 1 } = this.progressionOf(counter) ?? {};
      return add(sum, multiply(quotient(times, stride), least));
    }, 0);
  }

  private progressionOf({ name }: Variable): Progression | undefined {
    const declared = [name, name.replace(/\d+$/, '')].find((each) => this.grammar.metarules.has(each));
    return declared === undefined ? undefined : languagesOf(this.grammar).get(declared).progression;
  }
}

/** Whether nothing is known of a value. */
function isLone({ language }: Slot, [first, second]: Term): boolean {
  if (second !== undefined || !(first instanceof Tally)) return second === undefined;
  return first.addends.length === 1 && first.count === language.progression?.least;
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
