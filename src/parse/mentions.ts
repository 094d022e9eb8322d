/*
 * `%assume` lines about phrases: that a word is used as a type, say, only if the text declares it as one somewhere. In
 * ALGOL 68, `M x` is a declaration or a formula. Its range is not known until each such phrase is, so without these
 * lines a search has to go through all their combinations.
 */
import { ORIGIN, TO, type Chart } from '../context-free/chart.js';
import { Effort } from '../solve/effort.js';
import { Goal, type Phrase, type Task } from '../solve/goal.js';
import { termOf, type Call } from '../solve/program.js';
import { isSilent } from '../solve/silence.js';
import { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { finish } from '../solve/work.js';
import { analysing, tick } from '../source/meter.js';
import type { Registers } from '../unify/bindings.js';
import { matches } from '../unify/instance.js';
import { clock, type Term } from '../unify/term.js';
import { copy } from '../unify/variant.js';
import type { Syntax } from './syntax.js';

interface Line {
  readonly reason: string;
  /** The use, and then each ground for it. */
  readonly calls: readonly Call[];
  /** For each of those: the symbols of the skeleton that may be such a phrase. A predicate has none. */
  readonly symbols: readonly (readonly number[] | undefined)[];
}

/** A stretch of the text that is not to be read as some symbols. */
export interface Veto {
  readonly from: number;
  readonly to: number;
  readonly symbols: readonly number[];
  readonly reason: string;
}

/** A predicate that is not refuted in so many steps may hold. */
const MOST_STEPS = 512;
const MOST_READINGS = 16;

const known = new WeakMap<Syntax, readonly Line[]>();

function linesOf(syntax: Syntax): readonly Line[] {
  const { program, nonterminals, start } = syntax.skeleton;
  const { planner } = program;
  const symbolsOf = ({ procedure }: Call): number[] | undefined =>
    planner.recall(`symbols ${nonterminals.length}`, [start.procedure.shape, procedure.shape], () =>
      isSilent(procedure, program)
        ? undefined
        : nonterminals.flatMap((each) =>
            planner.meets(each.procedure.shape.form, procedure.shape.form) ? each.id : [],
          ),
    );
  // The chart may skip such a phrase, and has no node for an empty one.
  const isHidden = (symbol: number): boolean => syntax.dots.recurs[symbol] === 1 || syntax.dots.nullable[symbol] === 1;
  const lines = program.grammar.assumptions.flatMap(({ kind, reason, notions }): Line[] => {
    const calls = kind === 'grounds' || (kind === 'condition' && notions.length === 2) ? program.callsOf(notions) : [];
    if (calls.length === 0 || !calls.slice(0, kind === 'grounds' ? 1 : 2).every(symbolsOf)) return [];
    const symbols = calls.map(symbolsOf);
    return symbols.some((some) => some?.some(isHidden)) ? [] : [{ reason, calls, symbols }];
  });
  known.set(syntax, lines);
  return lines;
}

export class Mentions {
  /** Undefined for a grammar with no such lines, as most are. */
  static of(syntax: Syntax, text: string, stepper: Stepper): Mentions | undefined {
    const lines = known.get(syntax) ?? analysing(() => linesOf(syntax));
    return lines.length > 0 ? new Mentions(lines, syntax, text, stepper) : undefined;
  }

  private readonly watched: ReadonlySet<number>;
  private readonly nodes: number[] = [];
  private readonly stepper: Stepper;
  /** By symbol and text: the notions of such a phrase, as far as its text tells. */
  private readonly notions = new Map<number, Map<string, Term[]>>();

  private constructor(
    private readonly lines: readonly Line[],
    private readonly syntax: Syntax,
    private readonly text: string,
    { program, lemmas }: Stepper,
  ) {
    this.watched = new Set(this.lines.flatMap(({ symbols }) => symbols.flatMap((some) => some ?? [])));
    this.stepper = new Stepper(program, lemmas, 'nothing');
  }

  /** The reasons of the other lines that the vetoes may rest on. */
  get assumed(): ReadonlySet<string> {
    return this.stepper.assumed;
  }

  /** Hears of each node of a chart. */
  note(symbol: number, node: number): void {
    if (this.watched.has(symbol)) this.nodes.push(node);
  }

  /** In the order of the text. If no use of a stretch has any ground, that of the first line is left, to be blamed. */
  vetoesIn(chart: Chart, phraseOf: (node: number) => Phrase): Veto[] {
    const stretches = new Map<string, { from: number; to: number; symbols: number[] }>();
    for (const node of this.nodes) {
      const [symbol, from, to] = [chart.headOf(node), chart.positionOf(chart.get(node, ORIGIN)), chart.get(node, TO)];
      const byText = this.notions.get(symbol) ?? this.notions.set(symbol, new Map()).get(symbol)!;
      const [text, key] = [this.text.slice(from, to), `${from} ${to}`];
      if (!byText.has(text)) byText.set(text, this.notionsOf(symbol, phraseOf(node)));
      if (!this.lines.some(({ symbols }) => symbols[0]!.includes(symbol))) continue;
      (stretches.get(key) ?? stretches.set(key, { from, to, symbols: [] }).get(key)!).symbols.push(symbol);
    }
    const verdicts = new Map<Term[], Line | undefined>();
    return [...stretches.values()]
      .sort((a, b) => a.from - b.from)
      .flatMap(({ from, to, symbols }) => {
        const refusals = symbols.map((symbol) => {
          const notions = this.notions.get(symbol)!.get(this.text.slice(from, to))!;
          const refuses = (line: Line): boolean =>
            line.symbols[0]!.includes(symbol) && notions.every((notion) => this.refuses(line, notion));
          if (!verdicts.has(notions)) verdicts.set(notions, this.lines.find(refuses));
          return verdicts.get(notions);
        });
        const lines = this.lines.filter((line) => refusals.includes(line));
        if (!refusals.includes(undefined)) lines.shift();
        return lines.map((line) => ({
          from,
          to,
          reason: line.reason,
          symbols: symbols.filter((_, at) => refusals[at] === line),
        }));
      });
  }

  /** It takes only the phrases, and of those that have a choice only a few. So the true notion is an instance of one of these. */
  private notionsOf(symbol: number, phrase: Phrase): Term[] {
    const { stepper } = this;
    const { store } = stepper;
    const { procedure } = this.syntax.skeleton.nonterminals[symbol]!;
    const args = procedure.shape.sorts.map((sort) => store.fresh(sort));
    const root = new Goal(this.lines[0]!.calls[0]!, [], procedure, args, phrase, undefined, undefined);
    const notions: Term[] = [];
    const read = (tasks: Task[], choices: number): void => {
      for (let task; (task = tasks.pop()) !== undefined; tick()) {
        const readings = task instanceof Goal ? task.phrase?.readings : undefined;
        if (!readings || readings.length > choices || readings.some(({ cyclic }) => cyclic)) continue;
        for (const reading of readings.slice(1)) {
          const [mark, others] = [store.mark(), [...tasks]];
          if (stepper.take(task, reading, others)) read(others, choices / readings.length);
          store.undoTo(mark);
        }
        choices /= readings.length;
        if (!stepper.take(task, readings[0]!, tasks)) return;
      }
      notions.push(copy(termOf(root, store), new Map(), store));
    };
    read([root], MOST_READINGS);
    store.undoTo(0);
    return notions;
  }

  /** Whether a notion is such a use as a line is about, and has none of its grounds. */
  private refuses({ calls, symbols }: Line, notion: Term): boolean {
    const { stepper } = this;
    const { store } = stepper;
    const [time, registers] = [clock.now, [] as Registers];
    const [use, ...grounds] = calls.map((call) => {
      const args = store.buildAll(call.args, registers, call.link.sorts);
      return new Goal(call, registers, call.procedure, args, undefined, undefined, undefined);
    });
    const mayHold = (ground: Goal, at: number): boolean => {
      const mark = store.mark();
      const mayBe = (other: Term): boolean => {
        const fits = store.unify(termOf(ground, store), other);
        store.takeWaiting();
        store.undoTo(mark);
        return fits;
      };
      const phrases = symbols[at + 1]?.flatMap((symbol) => [...(this.notions.get(symbol)?.values() ?? [])].flat());
      if (phrases) return phrases.some(mayBe);
      const solver = new Solver(stepper, new Effort(0, MOST_STEPS));
      const end = finish(
        solver.search(solver.agendaOf([ground]), { wanted: () => [], found: () => false, guesses: 'dive' }),
      );
      store.undoTo(mark);
      return end !== 'exhausted';
    };
    const isRefused = matches(store, termOf(use!, store), notion, time) && !grounds.some(mayHold);
    store.undoTo(0);
    return isRefused;
  }
}
