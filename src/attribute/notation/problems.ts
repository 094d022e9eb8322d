import { type Diagnostic, SourceError, diagnose } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import type { Slip } from '../model/scheme.js';

const MAX_ERRORS = 50;

/** Abandons the statement in which an error has been noted. */
const ABANDON = Symbol('abandon');

/** Gathers the errors of a grammar, so that its author sees them all at once. */
export class Problems {
  readonly slips: Slip[] = [];
  private readonly errors: Diagnostic[] = [];

  constructor(readonly source: Source) {}

  note(at: number, message: string): void {
    if (this.errors.push(diagnose(this.source, at, message)) >= MAX_ERRORS) this.raise();
  }

  warn(at: number, message: string): void {
    this.slips.push({ at, message });
  }

  fail(at: number, message: string): never {
    this.note(at, message);
    throw ABANDON;
  }

  /** Gives undefined if the work fails. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error === ABANDON) return undefined;
      throw error;
    }
  }

  /** Ends the reading, if there are errors. */
  raise(): void {
    if (this.errors.length > 0)
      throw new SourceError(this.errors.sort((a, b) => a.line - b.line || a.column - b.column));
  }

  stop(at: number, message: string): never {
    throw new SourceError([diagnose(this.source, at, message)]);
  }
}
