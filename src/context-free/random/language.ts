/* What sampling needs of a grammar of either kind. */
import type { Diagnostic } from '../../source/diagnostic.js';
import type { Plan } from './growth.js';
import type { Category, Production } from './syntax.js';
import type { Branch } from './tree.js';

/** Work that yields to pause. */
export type Pausing<T> = Generator<undefined, T, unknown>;

/** Why a text with the right syntax is no sentence. */
export interface Fault {
  readonly rejection: Diagnostic;
  /** The same for faults that break one condition in one way. */
  readonly condition: string;
}

export interface Sentence {
  readonly text: string;
  /** In place of the text, what tells it from other sentences. */
  readonly key?: string | undefined;
  /** In terminals. */
  readonly size: number;
  /** Of a text that has been made wrong: its one fault. */
  readonly fault?: Fault | undefined;
}

export interface Specimen<S> extends Sentence {
  readonly tree: Branch<S>;
}

/** `S` is what a production stands for in its own formalism, and `T` what that knows of a sentence. */
export interface Language<S, T extends Sentence = Sentence> {
  readonly start: Category<S>;
  /** Of all its work so far. */
  readonly steps: number;
  /** Undefined if the draw fails; a number if it grew to so many terminals, and was given up. */
  draw(plan: Plan<S>): Pausing<(Specimen<S> & T) | number | undefined>;
  /** All sentences, by a fair search. It yields undefined to pause, and returns whether it has missed none. */
  survey(): Iterator<T | undefined, boolean>;
  /** The text of any tree of its productions. */
  write(tree: Branch<S>): string;
  /** Some text for a leaf. */
  spell(leaf: Production<S>): string | undefined;
  /** None for a sentence, and else the first two. Undefined if the syntax is wrong, or the text is not decided. */
  faultsOf(text: string): Pausing<readonly Fault[] | undefined>;
  /** False if the values of a member rule a production out. */
  mayLead(parent: Production<S>, member: number, child: Production<S>): boolean;
}

/**
 * What is left of a message without what differs from one program to the next: quotations, numbers, short words, and
 * the words of the program. Messages with one gist tell of like faults.
 */
export function gistOf(message: string, program: string): string {
  const wordsIn = (text: string): string[] => text.match(/\p{L}{4,}/gu) ?? [];
  const own = new Set(wordsIn(program));
  const words = wordsIn(message.replace(/“[^”]*”|"[^"]*"|(?<!\p{L})'[^']*'/gu, ' '));
  return [...new Set(words.filter((word) => !own.has(word)))].join(' ');
}
