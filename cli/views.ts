import { showDerivation, type Derivation } from '../src/index.js';
import { UsageError } from './exit.js';
import type { ViewFlags } from './options.js';
import type { Draw } from './svg.js';

export function checkView({ show, fold, width }: ViewFlags): void {
  if (!show && (fold ?? width)) throw new UsageError('--fold and --width need --show');
  if (show === 'json' && (fold ?? width)) throw new UsageError('--show json takes neither --fold nor --width');
}

/** Output for another program stands alone, without the line for the answer, so that it can be piped. */
export function isForReading(flags: ViewFlags): boolean {
  return !isPicture(flags) && flags.show !== 'json';
}

export function isPicture({ show }: ViewFlags): boolean {
  return show === 'dot' || show === 'svg';
}

/** The lines that `--show` asks for, if it asks for a view of the derivation. */
export function render(
  derivation: Derivation,
  { show, fold, width }: ViewFlags,
  draw?: Draw,
): Iterable<string> | undefined {
  if (show === undefined || show === 'json') return undefined;
  const lines = showDerivation(derivation, show === 'svg' ? 'dot' : show, { fold, width });
  return draw ? [draw(lines)] : lines;
}
