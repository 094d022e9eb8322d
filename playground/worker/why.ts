import { whyLines, whyOf, type Quest } from '../../src/explore/index.js';
import type { Rejection } from '../../src/index.js';

/** What `--why` prints of a search that has no answer. Undefined if that takes too long. */
export function blindAlleysOf(quest: Quest, rejection: Rejection | undefined): string | undefined {
  const why = whyOf(quest, { steps: 0, exhausted: true, rejection }, 10_000, 100);
  return why && whyLines(why).join('\n');
}
