// The line that stands for an answer.
import type { Answer } from '../src/index.js';
import { outputIsTerminal } from './output.js';

/** An empty line would be easy to miss on a terminal. */
export function textOf({ text }: Answer): string {
  return text === '' && outputIsTerminal() ? 'ε' : text;
}

export function bindingsOf({ bindings }: Pick<Answer, 'bindings'>): string {
  const pairs = Object.entries(bindings).map(([name, value]) => `${name} = ${value || 'ε'}`);
  return pairs.join(', ') || 'yes';
}
