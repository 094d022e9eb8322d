// Reads the fields of a JSON object, and refuses what has the wrong shape at its place in the file.
import { SourceError, diagnose } from '../source/diagnostic.js';
import { tick } from '../source/meter.js';
import type { Source } from '../source/source.js';

type Entries = Readonly<Record<string, unknown>>;

export class Fields {
  private place: [field: string, index?: number] = ['format'];

  constructor(
    readonly source: Source,
    readonly file: Entries,
  ) {}

  refuse(message: string): never {
    const [field, index] = this.place;
    const path = index === undefined ? `"${field}"` : `${field}[${index}]`;
    throw new SourceError([diagnose(this.source, this.offsetOf(field, index), `${path}: ${message}`)]);
  }

  field<T>(name: string, read: (value: unknown) => T): T {
    this.place = [name];
    return read(this.file[name]);
  }

  table<T>(name: string, read: (entry: unknown, index: number) => T): T[] {
    return this.field(name, (value) => this.list(value)).map((entry, index) => {
      tick(10);
      this.place = [name, index];
      return read(entry, index);
    });
  }

  list(value: unknown): unknown[] {
    return Array.isArray(value) ? value : this.refuse('expected a list');
  }

  text(value: unknown): string {
    return typeof value === 'string' ? value : this.refuse('expected a string');
  }

  below(value: unknown, limit: number, what: string): number {
    return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < limit
      ? value
      : this.refuse(`expected the number of ${what}`);
  }

  /** Where a field stands; or an entry of its list, if that has a line to itself as in the files that we write. */
  offsetOf(field: string, index?: number): number {
    const { text } = this.source;
    const start = Math.max(0, text.lastIndexOf(`${JSON.stringify(field)}:`));
    if (index === undefined) return start;
    const line = /(?:\r\n?|\n) *(?:"[^\r\n]*"|[{[][^\r\n]*[}\]]|[^\s{[\],]+),?(?=[\r\n])/y;
    line.lastIndex = text.indexOf('[', start) + 1;
    for (let at = 0, match; (match = line.exec(text)); at++)
      if (at === index) return match.index + match[0].search(/\S/);
    return start;
  }
}

export function isObject(value: unknown): value is Entries {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether it is an object with these fields and no others. */
export function has<Name extends string>(value: unknown, ...names: Name[]): value is Readonly<Record<Name, unknown>> {
  return (
    isObject(value) && names.every((name) => Object.hasOwn(value, name)) && Object.keys(value).length === names.length
  );
}
