import { counted } from '../../src/explore/index.js';
import type { CutOff, Search } from '../../src/index.js';
import type { SheetQuery } from '../sheet.js';

const CAUSES: Record<CutOff['reason'], string> = {
  timeout: 'The time ran out',
  steps: 'The steps ran out',
  memory: 'The memory ran out',
  aborted: 'Stopped',
  reach: 'What is left to try is beyond what the engine can decide',
};

/** How a search ended. `no` is what that verdict means. */
export function endingOf(
  { verdict, exhausted, cutOff }: Pick<Search, 'verdict' | 'exhausted' | 'cutOff'>,
  query: SheetQuery,
  answers: number,
  no: string,
): string {
  if (verdict === 'no') return `No: ${no}.`;
  if (query.command === 'random' && query.wrong && cutOff?.reason === 'reach')
    return `No ${answers > 0 ? 'other ' : ''}change to a sentence was found that breaks just one condition.`;
  const cause = cutOff ? `${CAUSES[cutOff.reason]}. ` : '';
  if (verdict === 'undecided')
    return `${cause}The question is undecided.${cutOff?.workingOn ? `\nWorking on: ${cutOff.workingOn}` : ''}`;
  if (query.command === 'parse') return 'Yes: the text is a sentence.';
  return `${cause}${counted(answers, 'answer')}${exhausted ? ', and there is no other.' : '; there may be more.'}`;
}
