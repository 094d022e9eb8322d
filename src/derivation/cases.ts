// The `case` steps of a derivation, as a table: for which pairs of names each comparison has been derived.
import type { Grammar } from '../grammar/grammar.js';
import { writtenOut, type Run } from '../notion/protonotion.js';
import { isTokenMark } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import type { Step, Value } from './derivation.js';
import { MAX_COMPARED, storedValue } from './format.js';
import { isParameter, metanotionOf, rangeOf } from './parameter.js';
import type { Values } from './values.js';

/** A protonotion, as one object however it is put together. */
export interface Name {
  /** Undefined if it has a token's mark, or is long. */
  readonly text: string | undefined;
  patterns?: readonly Pattern[];
}

/** A name, or the marks round one parameter. */
type Pattern = Name | { readonly metanotion: string };

/** For the patterns of two names, the first step that is a case of them. */
export type Comparison = Map<Pattern, Map<Pattern, number>>;

export class Cases {
  private readonly names = new Map<string, Name>();
  private readonly comparisons = new Map<string, Comparison>();
  /** By the lengths of the marks before and after the parameter, then by those marks, and then by its metanotion. */
  private readonly patterns: Map<string, Map<string, Pattern>>[][] = [];

  /** No step has been checked yet, so `covers` heeds only those before the walk that asks. */
  constructor(
    private readonly grammar: Grammar,
    private readonly values: Values,
    steps: readonly Step[],
  ) {
    steps.forEach((step, index) => {
      if (step.kind !== 'case') return;
      const [left, right] = [1, 3].map((place) => this.patternOf(values.instance([place], step.substitution, 0)));
      if (left === undefined || right === undefined) return;
      const comparison = this.comparisonOf(step.substitution);
      const partners = comparison.get(left) ?? comparison.set(left, new Map()).get(left)!;
      if (!partners.has(right)) partners.set(right, index);
    });
  }

  /** Of the five values of a `case` or `compare` step. */
  comparisonOf(substitution: readonly number[]): Comparison {
    const key = [0, 2, 4].map((place) => substitution[place]).join();
    return this.comparisons.get(key) ?? this.comparisons.set(key, new Map()).get(key)!;
  }

  /** Of pieces with no parameter. */
  nameOf(pieces: Value): Name {
    const key = storedValue(this.values.protonotion(pieces));
    return this.names.get(key) ?? this.names.set(key, { text: this.textOf(pieces) }).get(key)!;
  }

  /** Undefined unless the pieces have at most one parameter, and some small marks round it. */
  patternOf(pieces: Value): Pattern | undefined {
    const flat = this.values.exposed(pieces);
    const at = flat.findIndex(isParameter);
    if (at < 0) return this.nameOf(pieces);
    if (flat.findLastIndex(isParameter) !== at) return undefined;
    const [before, after] = [this.textOf(flat.slice(0, at)), this.textOf(flat.slice(at + 1))];
    if (before === undefined || after === undefined) return undefined;
    const metanotion = metanotionOf(flat[at] as Run);
    const byMarks = ((this.patterns[before.length] ??= [])[after.length] ??= new Map());
    const known = byMarks.get(before + after) ?? byMarks.set(before + after, new Map()).get(before + after)!;
    return known.get(metanotion) ?? known.set(metanotion, { metanotion }).get(metanotion);
  }

  covers(comparison: Comparison, left: Name, right: Name, walk: number): boolean {
    for (const one of (left.patterns ??= this.fitting(left))) {
      const partners = comparison.get(one);
      if (partners === undefined) continue;
      for (const other of (right.patterns ??= this.fitting(right)))
        if ((partners.get(other) ?? walk) < walk) return true;
    }
    return false;
  }

  private fitting(name: Name): Pattern[] {
    const [{ text = '' }, fitting] = [name, [] as Pattern[]];
    this.patterns.forEach((row, start) => {
      row.forEach((byMarks, rest) => {
        tick();
        const end = text.length - rest;
        if (start >= end) return;
        for (const [metanotion, pattern] of byMarks.get(text.slice(0, start) + text.slice(end)) ?? []) {
          const range = rangeOf(this.grammar, metanotion);
          if (range && this.values.belong([text.slice(start, end)], range)) fitting.push(pattern);
        }
      });
    });
    return [...fitting, name];
  }

  private textOf(pieces: Value): string | undefined {
    if (this.values.lengthOf(pieces) > MAX_COMPARED) return undefined;
    const marks = this.values.protonotion(pieces);
    return marks.some((piece) => typeof piece === 'object' && isTokenMark(piece.mark)) ? undefined : writtenOut(marks);
  }
}
