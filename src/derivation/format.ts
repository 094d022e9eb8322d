// The stored form of a derivation, which docs/derivations.md defines. Files of every version must stay readable.
import type { Grammar, Member } from '../grammar/grammar.js';
import { countOf } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate } from '../notion/protonotion.js';
import type { Series } from '../notion/series.js';
import type { Scheme } from './instance.js';
import { isParameter } from './parameter.js';
import { isGrowing } from './values.js';

export const FORMAT = 'wgrammar-derivation';
export const MAX_DERIVATION_BYTES: number = 128 * 2 ** 20;

/** A longer sentence is left out of the file, and out of the verifier's report. */
export const MAX_STORED_SENTENCE: number = 2 ** 22;

/** The most UTF-16 units in a name that a `case` with a parameter covers. */
export const MAX_COMPARED = 4096;

/** One alternative of a hyper-rule. It is stored as text, so that a proof outlives changes to the other rules. */
export interface StoredRule {
  readonly head: string;
  readonly members: readonly string[];
}

export function storedRule({ head, members }: Scheme): StoredRule {
  return { head: storedMember(head), members: members.map(storedMember) };
}

/** A space stands between any two parts, so that reading them back does not depend on the names declared. */
export function storedMember(member: Member): string {
  if (member.kind === 'quoted') return `"${member.spelling}"`;
  return member.parts.map((part) => (part.kind === 'word' ? storedValue(part.marks) : part.name)).join(' ');
}

const NAME = /(?<![^ ])([A-Z][^ ]*)/;

/** The same for any two spacings of one rule. */
export function ruleKey({ head, members }: StoredRule): string {
  const canonical = (marks: string): string => storedValue(readValue(marks) ?? [marks]);
  const keyOf = (text: string): string | string[] =>
    text.startsWith('"')
      ? text
      : text.split(NAME).map((part, at) => (at % 2 ? part : canonical(part.replaceAll(' ', ''))));
  return JSON.stringify([head, ...members].map(keyOf));
}

/** How many values and children a step has that applies the rule, whether the grammar has it or not. */
export function arityOf({ head, members }: StoredRule): { values: number; children: number } {
  const notions = members.filter((member) => !member.startsWith('"'));
  const names = [head, ...notions].flatMap((text) => text.split(NAME).filter((_, at) => at % 2));
  return { values: new Set(names).size, children: notions.length };
}

/** A token's mark is always counted, and is a JSON string without a space. So no hypernotion looks like a quoted member. */
export function storedValue(value: Series): string {
  let text = '';
  for (const piece of value) {
    if (typeof piece === 'string') text += piece;
    else if (isParameter(piece)) text += piece.mark;
    else {
      const { mark, count, growth } = piece;
      const rate = growth ? `${growth > 0 ? '+' : ''}${growth}r` : '';
      text += `{${count}${rate}}${mark[0] === '"' ? JSON.stringify(mark.slice(1, -1)).replaceAll(' ', '\\u0020') : mark}`;
    }
  }
  return text;
}

const NO_MARK = /[\sA-Z:;,.{}"'#\p{Cs}]/u;
const PIECES =
  // eslint-disable-next-line no-control-regex -- JSON strings hold none
  /\{(\d+)(?:([+-]\d+)r)?\}(?:("(?:[^"\\\0-\x1f]+(?=["\\])|\\["\\/bfnrt]|\\u[\da-fA-F]{4})+")|(.))|.[^{]*/gsu;

/** Undefined if the text is no value. */
export function readValue(text: string): Series | undefined {
  const pieces: Series[number][] = [];
  for (const [marks, count, growth, token, small] of text.matchAll(PIECES)) {
    if (token === undefined && NO_MARK.test(small ?? marks)) return undefined;
    const mark = token === undefined ? small : `"${JSON.parse(token) as string}"`;
    if (mark === undefined) pieces.push(marks);
    else pieces.push({ mark, count: countOf(BigInt(count!)), growth: countOf(BigInt(growth ?? 0)) });
  }
  return pieces.some(isGrowing) ? pieces : concatenate(pieces);
}

/** Undefined if the text is no hypernotion of this grammar. */
export function readStoredQuery(grammar: Grammar, text: string): Hypernotion | undefined {
  const parts: Hypernotion['parts'][number][] = [];
  for (const { 0: name, index: offset } of text.matchAll(/[^ ]+/g)) {
    const metanotion = [name, /^[A-Z]+(?=\d+$)/.exec(name)?.[0]].find(
      (one) => one && (grammar.metarules.has(one) || grammar.tokens.has(one)),
    );
    const marks = readValue(name);
    const spaced = parts.length > 0;
    if (metanotion !== undefined) parts.push({ kind: 'metanotion', name, metanotion, offset, spaced });
    else if (marks !== undefined && !marks.some(isGrowing)) parts.push({ kind: 'word', marks, offset, spaced });
    else return undefined;
  }
  return { kind: 'hypernotion', offset: 0, parts };
}
