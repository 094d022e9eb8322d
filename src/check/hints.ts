import type { Grammar } from '../grammar/grammar.js';
import { diagnoseAt } from '../grammar/names.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { Stopped, metered } from '../source/meter.js';
import { checkGrammar } from './check.js';
import { CrossReferences } from './cross-references.js';
import type { FindingKind } from './finding.js';
import { membersOf } from './parts.js';

/** These take no sentence away from a grammar. */
const HARMLESS: readonly FindingKind[] = ['unused-metanotion', 'idle-directive', 'swallowed-word', 'left-recursion'];
const MOST_HINTS = 3;
/** Nobody has asked for hints, so a grammar that takes more looks of the meter than this gets none. */
const MOST_LOOKS = 100;

/** What `check` finds that may be why a grammar has no sentence, or not the one that was tried. */
export function hintsFor(grammar: Grammar): Diagnostic[] {
  let looks = 0;
  const look = (): void => {
    if (++looks > MOST_LOOKS) throw new Stopped('steps');
  };
  try {
    return metered(look, () => [...missingTerminals(grammar), ...slips(grammar)].slice(0, MOST_HINTS));
  } catch (error) {
    if (error instanceof Stopped && error.reason !== 'aborted') return [];
    throw error;
  }
}

function slips(grammar: Grammar): Diagnostic[] {
  const found = checkGrammar(grammar).diagnostics.filter(({ kind }) => !HARMLESS.includes(kind));
  // Alone, a rule that is not reached is most often there for another query.
  const causes = found.filter(({ kind }) => kind !== 'unreachable-rule');
  return causes.length === 0 ? [] : [...causes, ...found.filter(({ kind }) => kind === 'unreachable-rule')];
}

function missingTerminals(grammar: Grammar): Diagnostic[] {
  if (!grammar.implicitSymbols) return [];
  const references = new CrossReferences(grammar);
  if (membersOf(grammar).some((member) => references.of(member).terminal)) return [];
  const message = 'this grammar has no terminals: write a terminal in quotes, as "a", or as the notion a symbol';
  return [diagnoseAt(grammar, grammar.rules[0]?.offset ?? 0, message, 'warning')];
}
