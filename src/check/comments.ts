import type { Grammar } from '../grammar/grammar.js';
import { readQuery } from '../grammar/read.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { SourceError } from '../source/diagnostic.js';
import { shortened } from '../source/shortened.js';
import { lineAt, quote, type Remark } from './finding.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { membersOf } from './parts.js';

/** What looks like the start of a rule: at the start of a line or a comment, or after a full stop. */
const HEAD =
  /(?:^|[.#{]|\/\/)[ \t]*(?:[A-Za-z]\)[ \t*]*)?([^\s:;,.{}#"'][^\r\n:;,.{}#"']{0,200})(?:\{[^{}\r\n]{0,80}\}[ \t]*)?(::?)/gm;
/** Each head in a comment is held against each member that leads nowhere, up to so many of both. */
const MOST_HEADS = 1000;
const MOST_MEMBERS = 100;

/** A comment that has lost its closing brace runs on to a later one, and takes the rules between with it. */
export function* checkComments(references: CrossReferences): Generator<Remark, void> {
  const { grammar } = references;
  const blind = new Set(
    membersOf(grammar)
      .filter((member) => isBlind(references.of(member)))
      .slice(0, MOST_MEMBERS),
  );
  let tried = 0;
  for (const { source, base, comments } of grammar.files) {
    for (const [start, end] of comments) {
      const text = source.text.slice(start, end);
      // Only a comment whose inner braces never balance has more of one kind.
      const isOpen = text.startsWith('{') && text.split('{').length > text.split('}').length;
      for (const { 1: written, 2: colon, index } of isOpen || blind.size > 0 ? text.matchAll(HEAD) : []) {
        if (tried++ > MOST_HEADS) return;
        const at = index + text.slice(index).indexOf(written!);
        const head = colon === ':' ? headOf(grammar, written!) : undefined;
        const member = head && [...blind].find((each) => references.meet(each, head));
        const isRule = colon === '::' ? /^[A-Z]+\d*\s*$/.test(written!) : head !== undefined;
        if (member === undefined && !(isOpen && isRule && at > 2)) continue;
        const rule = (from: number): string =>
          `the rule for "${shortened(written!.trim(), 80)}" at ${lineAt(grammar, base + start + at, from)}`;
        const explains = member && { explains: member };
        if (isOpen) {
          const message = `this comment takes in ${rule(base + start)}; is its "}" missing?`;
          yield { kind: 'swallowed-rule', offset: base + start, message, ...explains };
          break;
        }
        const message = `no head can meet ${quote(member!)}; ${rule(member!.offset)} is inside a comment`;
        yield { kind: 'blind-member', offset: member!.offset, message, ...explains };
        blind.delete(member!);
      }
    }
  }
}

function headOf(grammar: Grammar, text: string): Hypernotion | undefined {
  try {
    return readQuery(grammar, text);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
