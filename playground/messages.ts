// What the page and its workers say to each other.
import type { Finding, ColouredText, Place, Span, TreeRow } from '../src/editor/index.js';
import type { Why } from '../src/explore/index.js';
import type { Verdict } from '../src/index.js';
import type { Sheet } from './sheet.js';

/** A sheet, and the other texts that its grammar may include, by their names. */
export interface Sources {
  readonly sheet: Sheet;
  readonly drafts: ReadonlyMap<string, string>;
  readonly examples: ReadonlyMap<string, string>;
}

export interface IncludedFile {
  readonly name: string;
  readonly text: string;
  /** `brought`: it is one of the sheet's own files, which came with a link or from the command line. */
  readonly origin: 'brought' | 'draft' | 'example';
}

/** Why a query failed, at a place in its text or notion, or in a file of the grammar. */
export interface QueryFault extends Finding {
  readonly within: 'text' | 'notion' | 'grammar';
  /** The rule whose condition is broken. */
  readonly rule?: Place | undefined;
}

/** Each request is answered by any number of its replies. `tree` and `picture` are about an answer of the last `run`. */
export interface Exchanges {
  inspect: {
    request: Sources;
    reply:
      | {
          included: readonly IncludedFile[];
          /** By the names of the files. */
          spans: ReadonlyMap<string, readonly Span[]>;
          colours: ReadonlyMap<string, number>;
        }
      /** Undefined if nothing is written yet. */
      | { findings: readonly Finding[] | undefined };
  };
  gather: { request: Sources; reply: readonly IncludedFile[] };
  run: {
    request: Sources;
    reply:
      | { kind: 'start'; colours: ReadonlyMap<string, number> }
      /** A query that asks whether something holds has no text in its answers. One that was drawn wrong has a fault. */
      | { kind: 'answer'; text: string | undefined; bindings: readonly ColouredText[]; fault?: QueryFault | undefined }
      | { kind: 'progress'; text: string }
      | { kind: 'end'; verdict: Verdict | 'error' | 'idle'; text: string; faults: readonly QueryFault[] }
      | { kind: 'why'; why: Why };
  };
  tree: { request: { answer: number }; reply: readonly TreeRow[] };
  picture: { request: { answer: number }; reply: string };
  draw: { request: { dot: string }; reply: string };
}

export type JobName = keyof Exchanges;

export type ToWorker = { id: number; job: JobName; request: unknown } | 'stop';

/** The last message of an exchange has no reply. */
export type FromWorker = { id: number } & ({ reply: unknown } | { error?: string });

export type RunReply = Exchanges['run']['reply'];
export type Reply<Kind extends RunReply['kind']> = Extract<RunReply, { kind: Kind }>;
