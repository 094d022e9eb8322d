/* Earley's recogniser over tokens. Each token has a set, which has the token's number as its own and as its position. */
import type { Analysis } from './analysis.js';
import { Chart, DROPPED, ORIGIN, TO } from './chart.js';
import { Dots, NONE, Prediction, type Lookahead } from './dots.js';
import type { SpanReading, Forest } from './forest.js';
import { END, type Meter } from './grammar.js';
import type { Ints } from './ints.js';
import { Sweep, type Scanner } from './sweep.js';

export type Parse =
  | { readonly forest: Forest; readonly root: number }
  /** The first token that no sentence can have there, and the terminals that one can. */
  | { readonly unexpected: number; readonly expected: readonly number[] };

/**
 * Parses by any context-free grammar, in linear time if it is LR(k). `tokens` ends in `END`, or in a negative number
 * for something that is no terminal.
 */
export function parseGenerally(analysis: Analysis, tokens: Ints, meter: Meter): Parse {
  const { symbols, terminals, start, productions } = analysis.grammar;
  const useful = analysis.alternatives.flat();
  const dots = new Dots(
    symbols,
    useful.map((index) => productions[index]!),
  );
  const lookaheads: (Lookahead | undefined)[] = [];
  const scanner: Scanner = {
    skip: (at) => at,
    lookaheadAt(at) {
      const token = Math.max(tokens.get(at), END);
      return (lookaheads[token] ??= token === END ? dots.lookahead([], [start]) : dots.lookahead([token], []));
    },
    scan(predicted, at, sweep) {
      if (predicted.length > 0) sweep.read(predicted[0]!, at + 1);
    },
  };
  const chart = new Chart(new Prediction(dots, (symbol) => symbol < terminals));
  const sweep = new Sweep(chart, scanner, 0, start);
  for (let counted = 0; sweep.advance();) for (; counted < chart.size; counted++) meter.tick();
  if (tokens.get(sweep.position) === END && sweep.mayEnd) {
    const forest = new ChartForest(chart, analysis, useful, meter);
    return { forest, root: sweep.root === NONE ? forest.emptySpan(start, 0) : sweep.root };
  }
  const expected = sweep.expected().toSorted((a, b) => a - b);
  return { unexpected: sweep.position, expected: sweep.mayEnd ? [END, ...expected] : expected };
}

/** Its spans are the nodes of a chart. */
class ChartForest implements Forest {
  private readonly emptySpans = new Map<number, number>();

  constructor(
    private readonly chart: Chart,
    private readonly analysis: Analysis,
    /** The number of each of the chart's productions in the grammar. */
    private readonly numbers: readonly number[],
    private readonly meter: Meter,
  ) {}

  get size(): number {
    return this.chart.size;
  }

  symbolOf(span: number): number {
    return this.chart.headOf(span);
  }

  startOf(span: number): number {
    return this.chart.get(span, ORIGIN);
  }

  endOf(span: number): number {
    return this.chart.get(span, TO);
  }

  derivations(span: number, limit: number = Infinity): SpanReading[] {
    const { alternatives, nullable, grammar } = this.analysis;
    const end = this.endOf(span);
    if (this.startOf(span) === end) {
      const empty = alternatives[this.symbolOf(span)]!.filter((index) =>
        grammar.productions[index]!.body.every((symbol) => nullable[symbol]),
      );
      return empty.slice(0, limit).map((production) => ({
        production,
        children: grammar.productions[production]!.body.map((symbol) => this.emptySpan(symbol, end)),
      }));
    }
    const found: SpanReading[] = [];
    this.chart.eachDerivation(span, (number, nodes) => {
      const production = this.numbers[number]!;
      const { body } = grammar.productions[production]!;
      const children: number[] = [];
      for (let at = 0, token = this.startOf(span); at < body.length; at++, this.meter.tick()) {
        if (body[at]! < grammar.terminals) token++;
        else {
          children.push(nodes[at] === NONE ? this.emptySpan(body[at]!, token) : nodes[at]!);
          token = this.endOf(children.at(-1)!);
        }
      }
      // An array that has been pushed to takes room for many.
      return found.push({ production, children: children.slice() }) < limit;
    });
    return found.length === 1 ? [found[0]!] : found.sort((a, b) => a.production - b.production);
  }

  emptySpan(symbol: number, at: number): number {
    const { chart, emptySpans } = this;
    const key = at * this.analysis.grammar.symbols + symbol;
    if (!emptySpans.has(key))
      emptySpans.set(key, chart.add(NONE, chart.dots.startsOf(symbol)[0]!, at, DROPPED, NONE, at));
    return emptySpans.get(key)!;
  }

  release(): void {
    this.chart.release();
  }
}
