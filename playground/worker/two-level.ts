import { derivationRows, findingsIn, placeOfRule, valuePiece } from '../../src/editor/index.js';
import { whyOf, type Quest } from '../../src/explore/index.js';
import { derive, parse, prove, sample, showDerivation } from '../../src/index.js';
import type { Budget, Grammar, Rejection, Search } from '../../src/index.js';
import { DEFAULT_MAX_ERRORS, NO } from '../../src/internal.js';
import type { QueryFault, RunReply } from '../messages.js';
import type { SheetQuery } from '../sheet.js';
import { endingOf } from './ending.js';
import type { Views } from './views.js';

/** The time in which a verdict is explained, and the length at which a notion in that loses its middle. */
const [WHY_MILLISECONDS, WHY_WIDTH] = [10_000, 100];

/** Runs a query. `views` gets an entry for each answer, before the page hears of it. */
export async function runTwoLevel(
  grammar: Grammar,
  query: SheetQuery,
  budget: Budget,
  reply: (reply: RunReply) => void,
  views: Views[],
): Promise<void> {
  const { command, text: input } = query;
  const notion = query.notion.trim() === '' ? undefined : query.notion;
  const aim = command === 'prove' || command === 'parse' ? command : 'derive';
  const search = searchFor(grammar, query, notion, budget);
  for await (const { text, bindings, derivation, rejection } of search) {
    views.push({
      rows: () => derivationRows(derivation!, aim === 'parse' ? input : text),
      dot: () => showDerivation(derivation!, 'dot'),
    });
    const values = Object.entries(bindings).map(([name, value]) => valuePiece(name, value));
    const fault = rejection && faultsOf(grammar, text, [rejection])[0];
    reply({ kind: 'answer', text: aim === 'derive' ? text : undefined, bindings: values, fault });
  }
  const { verdict, rejection, rejections } = search;
  const faults = verdict === 'no' && rejection ? faultsOf(grammar, input, rejections) : [];
  const text = endingOf(search, query, views.length, aim === 'parse' ? 'the text is not a sentence' : NO[aim]);
  const more = faults.length < DEFAULT_MAX_ERRORS ? '' : ` These are its first ${DEFAULT_MAX_ERRORS} faults.`;
  reply({ kind: 'end', verdict, text: text + more, faults });
  // A syntax error needs no more words.
  if (verdict !== 'no' || (aim === 'parse' && !rejection?.blindAlley)) return;
  const quest: Quest = aim === 'parse' ? { grammar, notion, text: input } : { grammar, aim, notion };
  const why = whyOf(quest, search, WHY_MILLISECONDS, WHY_WIDTH);
  if (why !== undefined) reply({ kind: 'why', why });
}

function searchFor(grammar: Grammar, query: SheetQuery, notion: string | undefined, budget: Budget): Search {
  const { command, text, limit, size, seed, wrong } = query;
  const options = { ...budget, limit, derivations: true };
  if (command === 'prove') return prove(grammar, query.notion, options);
  if (command === 'parse') return parse(grammar, text, { ...options, limit: 1, notion });
  if (command === 'random') return sample(grammar, notion, { ...options, size, seed, wrong });
  return derive(grammar, notion, options);
}

function faultsOf(grammar: Grammar, text: string, rejections: readonly Rejection[]): QueryFault[] {
  return findingsIn({ file: rejections[0]!.file, text }, rejections).map((finding, at) => {
    const { blindAlley } = rejections[at]!;
    return { ...finding, within: 'text', rule: blindAlley && placeOfRule(grammar, blindAlley.rule) };
  });
}
