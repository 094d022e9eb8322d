/*
 * Where there is no layout, a token may swallow what follows it, as one run of blanks does the next. A left-recursive
 * list chooses its items long before it spells them, so it must know that beforehand.
 */
import type { Category, Production } from '../../context-free/random/syntax.js';
import type { Grammar } from '../../grammar/grammar.js';
import type { Pattern } from '../../grammar/pattern/pattern.js';
import { tick } from '../../source/meter.js';
import { Random } from '../../source/random.js';
import type { Source } from './syntax.js';

export type Member = Category<Source> | string;

/** Whether a production ends in a token that is sure to run on into the member after it. */
export function runsInto({ body }: Production<Source>, follower: Member, grammar: Grammar): boolean {
  const [last, next] = [terminalAt(body.at(-1), -1, grammar), terminalAt(follower, 0, grammar)];
  if (typeof last !== 'object' || next === undefined) return false;
  const following = typeof next === 'string' ? [next] : examplesOf(next);
  return examplesOf(last).every((text) => following.every((more) => last.longest(text + more, 0) > text.length));
}

/** The token or quoted member at one end of a member, if no choice lies on the way to it. */
function terminalAt(member: Member | undefined, end: 0 | -1, grammar: Grammar): Pattern | string | undefined {
  for (; typeof member === 'object'; tick()) {
    const [only, another] = member.productions;
    if (only === undefined || another !== undefined) return undefined;
    const { kind, slots } = only.source.reading.link.clause;
    if (kind === 'token') return grammar.tokens.get(slots[0]!.metanotion);
    member = only.body.at(end);
  }
  return member;
}

const EXAMPLES = 8;
const examples = new WeakMap<Pattern, readonly string[]>();

function examplesOf(pattern: Pattern): readonly string[] {
  if (!examples.has(pattern)) {
    const random = new Random(0);
    const draw = (_: unknown, size: number): string | undefined => pattern.draw(() => random.fraction(), size);
    examples.set(
      pattern,
      Array.from({ length: EXAMPLES }, draw).flatMap((text) => text ?? []),
    );
  }
  return examples.get(pattern)!;
}
