import { Session, retell, whyLines, type Quest } from '../../src/explore/index.js';
import type { Rejection } from '../../src/solve/search.js';

/** Watching a search is slower than making it, so it is watched for only so many milliseconds. */
const PATIENCE = 2000;
const WIDTH = 100;

/** What `--why` prints of a search that has no answer. Undefined if that takes too long. */
export function blindAlleysOf(quest: Quest, rejection: Rejection | undefined): string | undefined {
  const deadline = Date.now() + PATIENCE;
  const finished = <T>(work: Iterator<unknown, T>): T | undefined => {
    for (let next = work.next(); Date.now() < deadline; next = work.next()) if (next.done) return next.value;
    return undefined;
  };
  const session = new Session(quest);
  if (!finished(retell(session, { steps: 0, exhausted: true, rejection }))) return undefined;
  return finished(whyLines(session, WIDTH))?.join('\n');
}
