import type { Grammar } from '../grammar/grammar.js';
import { lineName, locate } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { shortened } from '../source/shortened.js';

export type FindingKind =
  | 'empty-metanotion'
  | 'unused-metanotion'
  | 'token-is-layout'
  | 'blind-member'
  | 'unspelled-symbol'
  | 'unreachable-rule'
  | 'endless-rule'
  | 'misspelt-word'
  | 'stray-words'
  | 'lost-full-stop'
  | 'swallowed-rule'
  | 'swallowed-word'
  | 'idle-directive'
  | 'left-recursion';

/** Something to say about the place `offset` in the grammar. */
export interface Remark {
  readonly kind: FindingKind;
  readonly offset: number;
  readonly message: string;
  /** For slips in heads. The later checks take what was meant, so that one slip gets one warning. */
  readonly mends?: readonly (readonly [written: Hypernotion, meant: Hypernotion])[];
  /** A member that leads nowhere for this reason, and needs no other warning. */
  readonly explains?: Hypernotion;
}

export function quote(hypernotion: Hypernotion): string {
  return `"${shortened(printHypernotion(hypernotion), 80) || 'ε'}"`;
}

/** `line 7`, and its file if that is not the one of `from`. */
export function lineAt(grammar: Grammar, offset: number, from: number): string {
  const { source, offset: within } = locate(grammar, offset);
  return lineName(locate(grammar, from).source, { file: source.name, line: source.lineOf(within) });
}

const LISTED = 4;

/** The first few texts, and how many more there are. */
export function some(texts: readonly string[]): string {
  return texts.length > LISTED + 1
    ? `${texts.slice(0, LISTED).join(', ')} and ${texts.length - LISTED} more`
    : texts.join(', ');
}
