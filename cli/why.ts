import { Session, retell, searchPicture, whyLines, type Quest, type Work } from '../src/explore/index.js';
import type { Answer, Search } from '../src/index.js';
import type { ViewFlags } from './options.js';
import { millisecondsLeft } from './supervise.js';
import type { Draw } from './svg.js';

/** Watching a search is slower than making it, so a long one is watched for only so many milliseconds. */
const PATIENCE = 3000;

/** What `--why` prints: the blind alleys of a search that has just been made, in words or in the picture asked for. */
export function explainSearch(
  quest: Quest,
  search: Pick<Search, 'steps' | 'exhausted' | 'rejection'>,
  answer: Answer | undefined,
  flags: ViewFlags,
  draw: Draw | undefined,
): string {
  const { show, fold = false, width } = flags;
  const session = new Session(quest);
  const watching = retell(session, search);
  // The first part of a parse says nothing of why it fails, so that gets what time there is.
  const isRejected = search.exhausted && search.rejection !== undefined;
  const deadline = Date.now() + (isRejected ? millisecondsLeft() * 0.8 : Math.min(PATIENCE, millisecondsLeft() / 2));
  let next = watching.next();
  while (!next.done && Date.now() < deadline) next = watching.next();
  const part = next.value === true ? [] : [`Only the first ${session.solverSteps} steps were looked at.`];
  if (show !== 'dot' && show !== 'svg') {
    if (isRejected && part.length > 0)
      return 'The time (--timeout) or the memory is too short to watch this parse again.';
    return [...part, ...finished(whyLines(session, width ?? 100))].join('\n');
  }
  const dot = finished(searchPicture(session, answer, fold, width));
  return draw ? draw(dot) : [...dot].join('\n');
}

function finished<T>(work: Work<T>): T {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
