import { SourceError, printable, type Diagnostic } from '../src/index.js';
import type { UsageError } from './exit.js';
import { printDiagnostics, tell } from './output.js';

/** An entry of `errors`, in what `--json` prints. */
export type Failure = Diagnostic | { readonly message: string };

/** Says why a file or a call cannot be used, and gives the same for `--json`. */
export function tellFailure(error: SourceError | UsageError): readonly Failure[] {
  if (error instanceof SourceError) {
    printDiagnostics(error.diagnostics);
    return error.diagnostics;
  }
  tell(`wgram: ${printable(error.message)}`);
  return [{ message: error.message }];
}
