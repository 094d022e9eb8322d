/* Reads a text with the skeleton: its forest, or its syntax error. */
import type { Phrase } from '../solve/goal.js';
import type { Call } from '../solve/program.js';
import type { Rejection } from '../solve/search.js';
import type { Stepper } from '../solve/stepper.js';
import { analysing } from '../source/meter.js';
import type { Source } from '../source/source.js';
import { NONE, Sweep } from './chart.js';
import { Forest } from './forest.js';
import { syntaxError } from './rejection.js';
import { TextScanner } from './scanner.js';
import { skeletonOf, type Skeleton } from './skeleton.js';
import { syntaxOf } from './syntax.js';

const SETS_BETWEEN_PAUSES = 4096;

/** Parses a text with the skeleton. Yields the number of places that it has read, now and then. */
export function* recognise(
  call: Call,
  input: Source,
  stepper: Stepper,
  { skeleton, from = 0 }: { skeleton?: Skeleton; from?: number } = {},
): Generator<number, Phrase | Rejection> {
  const syntax = analysing(() => syntaxOf(skeleton ?? skeletonOf(stepper.program, call.procedure)));
  const { id } = syntax.skeleton.start;
  const scanner = new TextScanner(syntax, input.text);
  const { chart } = scanner;
  const reading = new Sweep(chart, scanner, from, [id]);
  let [sets, root] = [0, NONE];
  while (reading.advance()) {
    root = chart.completed(id, reading.first);
    if (++sets % SETS_BETWEEN_PAUSES === 0) yield sets;
  }
  yield sets;
  const isWhole =
    chart.positions.get(reading.set) === input.text.length && (sets === 0 ? syntax.nullable[id] : root !== NONE);
  return isWhole
    ? new Forest(scanner, stepper.store, stepper.records === 'nothing').phrase(id, root, from)
    : syntaxError(chart, reading, input);
}
