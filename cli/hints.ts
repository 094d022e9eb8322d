import type { Grammar } from '../src/index.js';
import { hintsFor } from '../src/internal.js';
import { printDiagnostics, tell } from './output.js';
import { isShipped } from './shipped.js';
import { supervised } from './supervise.js';

/** After a `no`: the fault may lie in the grammar, if that is the user's own. */
export function tellHints(grammar: Grammar): void {
  if (grammar.files.every(({ source }) => isShipped(source.name))) return;
  const hints = supervised(() => hintsFor(grammar));
  if (hints.length === 0) return;
  tell('"wgram check" finds what may be the cause:', 'dim');
  printDiagnostics(hints);
}
