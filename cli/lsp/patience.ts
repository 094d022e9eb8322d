import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { metered } from '../../src/internal.js';

/** A request holds up all that follow it. */
const PATIENCE_SECONDS = 5;

/** Does the work of a request, which fails if that takes too long. */
export function inTime<T>(work: () => T): T {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  return metered(() => {
    if (Date.now() > deadline)
      throw new ResponseError(LSPErrorCodes.RequestFailed, `This takes over ${PATIENCE_SECONDS} seconds.`);
  }, work);
}
