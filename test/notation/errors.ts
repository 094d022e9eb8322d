import { SourceError, loadGrammar } from '../../src/index.js';

/** Of a grammar's text, or of a function that reads something. */
export function errors(read) {
  try {
    if (typeof read === 'function') read();
    else loadGrammar(read);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
  return [];
}
