import { printHypernotion } from '../grammar/print.js';
import { anyMarks } from '../meta/languages.js';
import { codeOf } from '../meta/productions.js';
import type { Head, Program } from '../search/program.js';
import { fresh, instantiate, type Slot } from '../search/template.js';
import { Unknown, isGround, keyOf, type Item, type Term } from '../search/unify/term.js';
import { longest } from './longest.js';
import { divisions, unifyAlong } from './meeting.js';
import { tentatively, type Sandbox } from './sandbox.js';
import { cite } from './wording.js';

/** Why one head does not fit a goal. */
export interface Misfit {
  readonly head: Head;
  readonly kind: 'two values' | 'not a protonotion' | 'no head fits';
  /** A clause, such as `X would have to be both “i” and “ii”`. */
  readonly text: string;
  /** Greater for a nearer head. */
  readonly nearness: number;
}

/** So many heads are looked at closely; fewer if the goal is long, as each look then costs more. */
const CANDIDATES = 14;
const LONG_GOAL = 60;

/** The heads that come nearest to fitting a goal, nearest first. */
export function nearestHeads(sandbox: Sandbox, term: Term, heads: Program['heads']): Misfit[] {
  const marks = marksOf(term);
  return heads
    .filter(({ rule, productions }) => rule !== undefined && productions.length > 0)
    .map((head) => ({ head, likeness: likeness(head, marks) }))
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, marks.length > LONG_GOAL ? CANDIDATES / 2 : CANDIDATES)
    .map(({ head }) => misfitOf(sandbox, term, head))
    .sort((a, b) => b.nearness - a.nearness);
}

export function misfitOf(sandbox: Sandbox, term: Term, head: Head): Misfit {
  const comparison = new Comparison(sandbox, term, head);
  const base = likeness(head, marksOf(term));
  const twice = comparison.twoValues();
  const stranger = twice?.evident ? undefined : comparison.stranger(twice === undefined ? 1 : 0);
  if (twice !== undefined) {
    const kind = stranger === undefined ? 'two values' : 'not a protonotion';
    return { head, kind, text: stranger ?? twice.text, nearness: base + 20 };
  }
  const { text, front, back } = comparison.parting();
  const nearness = base + 8 * front + 2 * back + (front > 0 ? 4 : 0);
  if (stranger === undefined) return { head, kind: 'no head fits', text, nearness };
  return { head, kind: 'not a protonotion', text: stranger, nearness: nearness + 4 };
}

const marksOf = (term: Term): string =>
  term.map((item) => (typeof item === 'string' ? item : item instanceof Unknown ? ' ' : item.mark.repeat(16))).join('');

/** Counts the marks of the head's words that stand in the goal in order, against those that do not. */
function likeness({ rule }: Head, marks: string): number {
  let [score, from] = [0, 0];
  for (const part of rule!.head.parts) {
    if (part.kind !== 'word') continue;
    const word = part.marks.map((piece) => (typeof piece === 'string' ? piece : piece.mark.repeat(16))).join('');
    const at = marks.indexOf(word, from);
    score += at < 0 ? -Math.min(word.length, 3) : 2 * word.length;
    if (at >= 0) from = at + word.length;
  }
  return score;
}

/** Loosens a head in one way after another, to see what keeps it from fitting. */
class Comparison {
  private readonly alphabet = new Set<number>();

  constructor(
    private readonly sandbox: Sandbox,
    private readonly term: Term,
    private readonly head: Head,
  ) {
    for (const item of [...term, ...this.loosened()]) {
      if (item instanceof Unknown) for (const code of item.language.alphabet) this.alphabet.add(code);
      else for (const mark of typeof item === 'string' ? item : item.mark) this.alphabet.add(codeOf(mark));
    }
  }

  /** Does it fit once each occurrence of a metanotion may have a value of its own? */
  twoValues(): { text: string; evident: boolean } | undefined {
    const { store, wording } = this.sandbox;
    const { template, slots } = this.head;
    const loose = this.loosened();
    return this.ifUnified(loose, () => {
      const seen = new Map<number, Term>();
      let repeated: Slot | undefined;
      for (const [at, slot] of template.entries()) {
        if (typeof slot !== 'number') continue;
        const [value, other] = [store.resolve([loose[at]!]), seen.get(slot)];
        seen.set(slot, other ?? value);
        if (other === undefined || keyOf(other) === keyOf(value)) continue;
        repeated ??= slots[slot];
        if (!isGround(other) || !isGround(value)) continue;
        const [first, second] = [other, value].map((each) => cite(wording.value(slots[slot]!, each)));
        return { text: `${slots[slot]!.name} would have to be both ${first} and ${second}`, evident: true };
      }
      return repeated && { text: `no one value of ${repeated.name} serves wherever it stands`, evident: false };
    });
  }

  /** Does it fit once some metanotion may stand for any marks, `least` or more? */
  stranger(least: 0 | 1): string | undefined {
    const { store, wording } = this.sandbox;
    const { template, slots } = this.head;
    for (const slot of new Set(template)) {
      if (typeof slot !== 'number') continue;
      const { name, language } = slots[slot]!;
      const anything = new Unknown('', anyMarks(least === 0 ? language.alphabet : this.alphabet, least));
      const values = slots.map((_, at) => (at === slot ? anything : undefined));
      const text = this.ifUnified(instantiate(template, slots, values), () => {
        const value = store.resolve([anything]);
        if (!isGround(value) || language.contains(value)) return undefined;
        const stranger = cite(wording.term(value));
        return `${name} would have to be ${stranger}, which is not a protonotion of ${language.name}`;
      });
      if (text !== undefined) return text;
    }
    return undefined;
  }

  /** Where the two part, and what share of the goal agrees with the head from each end. */
  parting(): { text: string; front: number; back: number } {
    const { store, wording } = this.sandbox;
    const atoms = this.term.flatMap((item): Item[] => (typeof item === 'string' ? item.match(/(.)\1*/gsu)! : [item]));
    const rest = new Unknown('', anyMarks(this.alphabet, 0));
    const loose = this.loosened();
    const agrees = (term: Term): boolean => tentatively(store, () => store.unify(term, loose)) === true;
    const front = longest(atoms.length, (length) => agrees([...atoms.slice(0, length), rest]));
    const back = longest(atoms.length, (length) => agrees([rest, ...atoms.slice(atoms.length - length)]));

    const words = (term: Term): string => wording.term(store.resolve(term));
    const [agreed, left] = [words(atoms.slice(0, front)), words(atoms.slice(front))];
    const needed =
      front === 0
        ? printHypernotion(this.head.rule!.head)
        : this.ifUnified(loose, () => (rest.value ? words([rest]) : undefined), [...atoms.slice(0, front), rest]);
    const goal = left === '' ? 'the goal ends' : `the goal has ${cite(left)}`;
    const head =
      needed === undefined
        ? `the head ${left === '' ? 'goes on' : 'cannot'}`
        : needed === ''
          ? 'the head ends'
          : `the head needs ${cite(needed)}`;
    const text = front === 0 ? 'they part at the first mark' : `after ${cite(agreed)} ${goal}, but ${head}`;
    return { text, front: front / (atoms.length || 1), back: back / (atoms.length || 1) };
  }

  /** The head, with an unknown of its own for each occurrence of a metanotion. */
  private loosened(): Item[] {
    const { template, slots } = this.head;
    return template.map((item) => (typeof item === 'number' ? fresh(slots[item]!) : item));
  }

  private ifUnified<T>(loose: Term, look: () => T, term: Term = this.term): T | undefined {
    const { store } = this.sandbox;
    const [cuts] = divisions(store, term, loose, 1);
    return cuts && tentatively(store, () => (unifyAlong(store, term, loose, cuts) ? look() : undefined));
  }
}
