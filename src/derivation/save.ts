import type { Grammar } from '../grammar/grammar.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { tick } from '../source/meter.js';
import type { Derivation, Step, Value } from './derivation.js';
import { DigitWriter } from './digits.js';
import { FORMAT, MAX_DERIVATION_BYTES, MAX_STORED_SENTENCE } from './format.js';
import { storedMember, storedRule, storedValue } from './format.js';
import { childrenOf, isOfWalk, schemeOf, usedSteps, type Scheme } from './instance.js';
import { sentenceLength, sentenceOf } from './sentence.js';

/** A line of steps ends with the step that passes this many digits. */
const LINE = 200;

/** A comma and a line end, with room for CRLF and for the brackets around the tables. */
const LINE_OVERHEAD = 3;

/** The derivation as JSON that `verify` reads. Throws a `SourceError` if that would be too large to read back. */
export function saveDerivation(derivation: Derivation): string {
  const { grammar, query, bindings, steps } = derivation;
  let size = 0;
  const count = (line: string): string => {
    size += utf8Length(line) + LINE_OVERHEAD;
    if (size <= MAX_DERIVATION_BYTES) return line;
    const message = `this derivation of ${steps.length} steps is too large to save: the limit is ${MAX_DERIVATION_BYTES / 2 ** 20} MB`;
    throw new SourceError([diagnose(grammar.source, 0, message)]);
  };
  const [rules, values] = [new Table(count), new Table(count)];
  const used = usedSteps(steps);
  const valuePlaces = enterValues(derivation, used, values);
  const lines = Array.from(packedSteps(derivation, used, rules, valuePlaces), (line) => count(`"${line}"`));
  const header = {
    format: FORMAT,
    // A derivation with no walk is saved so that every release with version 2 reads it.
    version: steps.some((step, index) => used[index] && isOfWalk(step)) ? 3 : 2,
    query: storedMember(query),
    bindings: Object.fromEntries(Array.from(bindings, ([name, value]) => [name, valuePlaces[value]])),
    sentence: sentenceLength(derivation) <= MAX_STORED_SENTENCE ? sentenceOf(derivation) : undefined,
  };
  const fields = Object.entries(header).flatMap(([name, value]) =>
    value === undefined ? [] : count(`"${name}": ${JSON.stringify(value)}`),
  );
  const list = (name: string, entries: Iterable<string>): string => `"${name}": [\n${[...entries].join(',\n')}\n]`;
  const tables = [list('rules', rules.places.keys()), list('values', values.places.keys()), list('steps', lines)];
  return `{\n${[...fields, ...tables].join(',\n')}\n}\n`;
}

/** Lines of JSON, each stored once and known by its place. */
class Table {
  readonly places: Map<string, number> = new Map();

  constructor(private readonly count: (line: string) => string) {}

  enter(entry: unknown): number {
    const line = JSON.stringify(entry);
    let place = this.places.get(line);
    if (place === undefined) this.places.set(this.count(line), (place = this.places.size));
    return place;
  }
}

/** Enters the values that the bindings and the used steps lead to, and gives the place of each. */
function enterValues({ values, bindings, steps }: Derivation, usedSteps: Uint8Array, table: Table): Int32Array {
  const used = new Uint8Array(values.length);
  for (const value of bindings.values()) used[value] = 1;
  steps.forEach((step, index) => {
    if (usedSteps[index] && 'substitution' in step) for (const value of step.substitution) used[value] = 1;
  });
  for (let index = values.length - 1; index >= 0; index--)
    if (used[index]) for (const piece of values[index]!) if (typeof piece === 'number') used[piece] = 1;
  const places = new Int32Array(values.length);
  values.forEach((value, index) => {
    if (!used[index]) return;
    tick(10 + value.length);
    const parts = storedParts(value, places);
    const [only = ''] = parts;
    places[index] = parts.length > 1 ? table.enter(parts) : typeof only === 'number' ? only : table.enter(only);
  });
  return places;
}

function storedParts(value: Value, places: Int32Array): (string | number)[] {
  const parts: (string | number)[] = [];
  for (const piece of value) {
    const part = typeof piece === 'number' ? places[piece]! : storedValue([piece]);
    if (typeof part === 'string' && typeof parts.at(-1) === 'string') parts[parts.length - 1] += part;
    else if (part !== '') parts.push(part);
  }
  return parts;
}

function* packedSteps(
  { grammar, steps }: Derivation,
  used: Uint8Array,
  rules: Table,
  valuePlaces: Int32Array,
): Generator<string, void> {
  const digits = new DigitWriter();
  const places = new Int32Array(steps.length);
  const entries = new Map<Scheme | string, number>();
  /** For each rule, the values of the last step that applied it. */
  const latest: number[][] = [];
  for (let index = 0, place = 0; index < steps.length; index++) {
    if (!used[index]) continue;
    tick();
    const step = steps[index]!;
    if ('substitution' in step) {
      const key = isOfWalk(step) ? step.kind + step.substitution.length : schemeOf(grammar, step);
      let entry = entries.get(key);
      if (entry === undefined) entries.set(key, (entry = rules.enter(entryOf(step, grammar))));
      digits.write(entry);
      const before = (latest[entry] ??= step.substitution.map(() => 0));
      for (let at = 0; at < before.length; at++) {
        const value = valuePlaces[step.substitution[at]!]!;
        digits.writeSigned(value - before[at]!);
        before[at] = value;
      }
    } else digits.write(rules.enter(entryOf(step, grammar)));
    for (const child of childrenOf(step)) digits.write(place - 1 - places[child]!);
    places[index] = place++;
    if (digits.length >= LINE || index === steps.length - 1) yield digits.take();
  }
}

function entryOf(step: Step, grammar: Grammar): object {
  if (step.kind === 'rule') return storedRule(schemeOf(grammar, step));
  if (step.kind === 'different') return { different: storedRule(schemeOf(grammar, step)).head };
  if (step.kind === 'walk') return { walk: step.substitution.length };
  if (step.kind === 'symbol') return { symbol: storedValue(step.notion), declared: step.declared };
  return step.kind === 'induction' ? { rounds: `${step.rounds}` } : { [step.kind]: true };
}

function utf8Length(text: string): number {
  return /[^\0-\x7f]/.test(text) ? new TextEncoder().encode(text).length : text.length;
}
