import { withConventions } from './check/conventions.js';
import type { GrammarText, LoadOptions } from './grammar/files.js';
import type { Grammar } from './grammar/grammar.js';
import { bestAttempt, grammarOf, type GrammarAttempt } from './grammar/read.js';

/** Reads a grammar in the `.wg` notation. Throws a `SourceError` that holds every error in it. */
export function loadGrammar(content: string | Uint8Array, name = 'grammar', options: LoadOptions = {}): Grammar {
  return grammarOf(attemptGrammar({ name, content }, options));
}

/** As much of a grammar as can be read, whatever faults it has. */
export function attemptGrammar(own: GrammarText, options: LoadOptions): GrammarAttempt {
  return withConventions(bestAttempt(own, options));
}
