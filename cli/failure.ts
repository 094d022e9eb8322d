import { SourceError, printable, type Diagnostic } from '../src/index.js';
import { UsageError } from './exit.js';
import { printDiagnostics, tell } from './output.js';

/** An entry of `errors`, in what `--json` prints. */
export type JsonError = Diagnostic | { readonly message: string };

/** Says why a file or a call cannot be used, and gives the same for `--json`. */
export function tellFailure(error: SourceError | UsageError): readonly JsonError[] {
  if (error instanceof SourceError) {
    printDiagnostics(error.diagnostics);
    return error.diagnostics;
  }
  tell(`wgram: ${printable(error.message)}`);
  return [{ message: error.message }];
}

/** For work whose failure does not end the command. The failure is told, and added to `failures`. */
export function tolerating<T>(failures: JsonError[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!isFailure(error)) throw error;
    for (const failure of tellFailure(error)) failures.push(failure);
    return undefined;
  }
}

export function isFailure(error: unknown): error is SourceError | UsageError {
  return error instanceof SourceError || error instanceof UsageError;
}
