import { SourceError, diagnose, type Diagnostic } from './diagnostic.js';
import type { Source } from './source.js';

/** A file with more errors than this is hardly a grammar at all. */
const MAX_REPORTED = 500;

/** Gathers the errors in one text, so that all are reported together. */
export class Errors {
  private readonly messages = new Map<number, string | (() => string)>();

  constructor(private readonly source: Source) {}

  /** The first error at a place stands. A message that is costly to word can wait until it is reported. */
  add(offset: number, message: string | (() => string)): void {
    if (!this.messages.has(offset)) this.messages.set(offset, message);
  }

  get count(): number {
    return this.messages.size;
  }

  throwIfAny(): void {
    if (this.count > 0) throw new SourceError(this.diagnostics());
  }

  diagnostics(): Diagnostic[] {
    const offsets = [...this.messages.keys()].sort((a, b) => a - b);
    const diagnostics = offsets.slice(0, MAX_REPORTED).map((offset) => {
      const message = this.messages.get(offset)!;
      return diagnose(this.source, offset, typeof message === 'string' ? message : message());
    });
    const more = offsets.length - MAX_REPORTED;
    if (more > 0) diagnostics.push(diagnose(this.source, offsets[MAX_REPORTED]!, `${more} more from here on`, 'note'));
    return diagnostics;
  }
}
