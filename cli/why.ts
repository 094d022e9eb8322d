import { finished, searchPicture, watchAgain, whyLines, whyOf, type Quest } from '../src/explore/index.js';
import type { Answer, Search } from '../src/index.js';
import type { ViewFlags } from './options.js';
import { millisecondsLeft } from './supervise.js';
import type { Draw } from './svg.js';

/** What `--why` prints: the blind alleys of a search that has just been made, in words or in the picture asked for. */
export function explainSearch(
  quest: Quest,
  search: Pick<Search, 'steps' | 'exhausted' | 'rejection'>,
  answer: Answer | undefined,
  flags: ViewFlags,
  draw: Draw | undefined,
): string {
  const { show, fold = false, width } = flags;
  if (show !== 'dot' && show !== 'svg') {
    const why = whyOf(quest, search, millisecondsLeft(), width ?? 100);
    return why
      ? whyLines(why).join('\n')
      : 'The time (--timeout) or the memory is too short to watch this parse again.';
  }
  const { session } = watchAgain(quest, search, millisecondsLeft());
  const dot = finished(searchPicture(session, answer, fold, width));
  return draw ? draw(dot) : [...dot].join('\n');
}
