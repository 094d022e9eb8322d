/* Whether terminals that stand side by side will be read as they are meant. */
import { Layout } from '../../derivation/layout.js';
import type { Terminal } from '../../derivation/terminals.js';
import type { Grammar } from '../../grammar/grammar.js';
import type { Pattern } from '../../grammar/pattern/pattern.js';
import type { Phrase, Reading } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import { Random } from '../../source/random.js';

/** Whether a token is a keyword, or runs together with its neighbour. The whole sentence is looked at in the end. */
export function clashes(previous: Terminal | undefined, terminal: Terminal, grammar: Grammar): boolean {
  const mayTouch = previous !== undefined && grammar.layout?.length === 0 && grammar.words.length === 0;
  const terminals = mayTouch ? [previous, terminal] : [terminal];
  if (terminals.every(({ patterns }) => patterns === undefined)) return false;
  const layout = new Layout(grammar);
  return layout.misreading(terminals, layout.write(terminals)) !== undefined;
}

/**
 * Whether a reading ends in a token that swallows what follows it, as one run of blanks does the next. A left-recursive
 * list chooses its items long before it spells them, so it would learn that too late.
 */
export function runsInto(reading: Reading, follower: Phrase | string, grammar: Grammar): boolean {
  if (grammar.layout?.length !== 0) return false;
  const [last, next] = [terminalAt(memberAt(reading, -1), -1, grammar), terminalAt(follower, 0, grammar)];
  if (typeof last !== 'object' || next === undefined) return false;
  const following = typeof next === 'string' ? [next] : examplesOf(next);
  return examplesOf(last).every((text) => following.every((more) => last.longest(text + more, 0) > text.length));
}

/** The first or last member that makes text. */
export function memberAt({ link, parts }: Reading, end: 0 | -1): Phrase | string | undefined {
  let call = 0;
  return link.clause.body
    .flatMap((member): (Phrase | string | undefined)[] => [member.kind === 'quoted' ? member.spelling : parts[call++]])
    .filter((member) => member !== undefined)
    .at(end);
}

/** The token or quoted member at one end of a member, if no choice lies on the way to it. */
function terminalAt(member: Phrase | string | undefined, end: 0 | -1, grammar: Grammar): Pattern | string | undefined {
  for (; typeof member === 'object'; tick()) {
    const [only, another] = member.readings;
    if (only === undefined || another !== undefined) return undefined;
    const { kind, slots } = only.link.clause;
    if (kind === 'token') return grammar.tokens.get(slots[0]!.metanotion);
    member = memberAt(only, end);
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
