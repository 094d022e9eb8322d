// What the page and its workers say to each other.
import type { Finding } from '../src/editor/findings.js';
import type { Range, Span } from '../src/editor/markup.js';
import type { Verdict } from '../src/index.js';
import type { Sheet } from './sheet.js';

/** Text, in the colour of the metanotion that it stands for, if any. */
export interface Piece {
  readonly text: string;
  readonly metanotion?: string;
}

/** A row of a tree in preorder. */
export interface TreeRow {
  readonly depth: number;
  readonly kind: 'rule' | 'terminal' | 'elision';
  readonly pieces: readonly Piece[];
  readonly note?: string;
  /** The substitution, or the attributes. */
  readonly values?: readonly Piece[];
  /** In the grammar. */
  readonly rule?: Range | undefined;
  /** In the input, or in the sentence that was derived. */
  readonly stretch?: Range | undefined;
}

/** Each request is answered by any number of its replies. `tree` and `picture` are about an answer of the last `run`. */
export interface Exchanges {
  inspect: {
    request: { sheet: Sheet };
    reply: { spans: readonly Span[]; colours: ReadonlyMap<string, number> } | { findings: readonly Finding[] };
  };
  /** The files that the grammar includes. */
  gather: { request: { sheet: Sheet }; reply: Sheet['files'] };
  run: {
    request: { sheet: Sheet };
    reply:
      | { kind: 'start'; colours: ReadonlyMap<string, number> }
      | { kind: 'answer'; text: string; bindings: readonly Piece[] }
      | { kind: 'progress'; text: string }
      | { kind: 'end'; verdict: Verdict; text: string; rejections: readonly Finding[]; rule?: Range | undefined }
      | { kind: 'why'; text: string };
  };
  tree: { request: { answer: number }; reply: readonly TreeRow[] };
  picture: { request: { answer: number }; reply: string };
  draw: { request: { dot: string }; reply: string };
}

export type Job = keyof Exchanges;

export type ToWorker = { id: number; job: Job; request: unknown } | 'stop';

/** The last message of an exchange has no reply. */
export type FromWorker = { id: number } & ({ reply: unknown } | { error?: string });

export type RunReply = Exchanges['run']['reply'];
