/*
 * Reads a text with the skeleton: its forest, or its syntax error. Nearly every text needs one sweep. If the chart gets
 * crowded, the text is read again with the values that are known from the left, and if it still does, with a beam.
 * Where `%assume` lines veto some readings, one more sweep comes first, to find those.
 */
import { Chart, ORIGIN, STATE, TO } from '../context-free/chart.js';
import { Beam, Crowds } from '../context-free/crowds.js';
import { Prediction } from '../context-free/dots.js';
import { Sweep, type Bookmark } from '../context-free/sweep.js';
import type { HyperRule } from '../grammar/grammar.js';
import type { Clause } from '../solve/clause.js';
import type { Phrase, Reading } from '../solve/goal.js';
import type { Call } from '../solve/program.js';
import type { Rejection } from '../solve/search.js';
import type { Stepper } from '../solve/stepper.js';
import { analysing } from '../source/meter.js';
import type { Source } from '../source/source.js';
import type { Sort } from '../unify/sort.js';
import { Forest } from './forest.js';
import { Lexicon } from './lexicon.js';
import { Mentions, type Veto } from './mentions.js';
import { syntaxError } from './rejection.js';
import { TextScanner } from './scanner.js';
import { skeletonOf, type Skeleton } from './skeleton.js';
import { Splitting, isSmall } from './splitting.js';
import { syntaxOf } from './syntax.js';

export interface RecognitionOptions {
  /** In place of the call's own. */
  readonly skeleton?: Skeleton;
  /** Where the text begins. */
  readonly from?: number;
  /** Whether the text is a whole sentence of the grammar, and so shows all that is declared. */
  readonly isSentence?: boolean;
  /** Whether forests with only some of the readings may come first. */
  readonly narrows?: boolean;
  /** So many ways with one dot in one set are no crowd. With 0, every text takes every sweep. */
  readonly few?: number | undefined;
  /** Hears, once for each rule, why the syntax makes a parse slow. */
  readonly note?: ((rule: HyperRule, reason: string) => void) | undefined;
}

const FEW = 8;
/** Those of the beams. The first suits strings and comments; the second leaves values some choice. */
const WIDTHS = [1, 16];
/** Values are forgiven over at most so many sets before the place at which a text could not go on. */
const LONGEST_DETOUR = 256;
const MANY_READINGS = 32;
const SETS_BETWEEN_PAUSES = 4096;

/** Now and then it yields the number of sets that it has made. A phrase that it yields is a narrow forest. */
export function recognise(
  call: Call,
  input: Source,
  stepper: Stepper,
  options: RecognitionOptions = {},
): Generator<number | Phrase, Phrase | Rejection> {
  const syntax = analysing(() => syntaxOf(options.skeleton ?? skeletonOf(stepper.program, call.procedure)));
  return new Recognition(new Lexicon(syntax, input.text), input, stepper, options).run();
}

class Recognition {
  private sets = 0;
  /** By where they begin. */
  private vetoes = new Map<number, readonly Veto[]>();
  private readonly noted = new Set<HyperRule | undefined>([undefined]);
  /** Those of the latest sweep. */
  private scanner!: TextScanner;
  private sweep!: Sweep;
  private crowds!: Crowds;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly input: Source,
    private readonly stepper: Stepper,
    private readonly options: RecognitionOptions,
  ) {}

  *run(): Generator<number | Phrase, Phrase | Rejection> {
    const { syntax, text } = this.lexicon;
    const mentions = this.options.isSentence ? Mentions.of(syntax, text, this.stepper) : undefined;
    if (mentions === undefined) return yield* this.sweeps();
    let vetoes = yield* this.survey(mentions);
    for (let lifted = 1; ; lifted *= 2) {
      this.vetoes = new Map();
      for (const veto of vetoes) this.vetoes.set(veto.from, [...(this.vetoes.get(veto.from) ?? []), veto]);
      const result = yield* this.sweeps();
      if (vetoes.length === 0 || !('message' in result)) {
        const inner = vetoes.length > 0 ? mentions.assumed : [];
        for (const reason of [...vetoes.map(({ reason }) => reason), ...inner]) this.stepper.assumed.add(reason);
        return result;
      }
      // The text has no derivation, but its faults are still to be found in a forest. So the latest vetoes are lifted.
      const passed = vetoes.findLastIndex(({ from }) => from <= this.sweep.position) + 1;
      vetoes = passed === 0 ? [] : [...vetoes.slice(0, Math.max(passed - lifted, 0)), ...vetoes.slice(passed)];
    }
  }

  /** Reads the whole text once, to see what it declares. */
  private *survey(mentions: Mentions): Generator<number, readonly Veto[]> {
    this.begin(this.lexicon.syntax.outside);
    const { chart } = this.sweep;
    chart.admits = (symbol, node) => (mentions.note(symbol, node), true);
    yield* this.read(() => true);
    const forest = new Forest(this.sweep, this.scanner, this.stepper.store, false);
    return this.isWhole ? mentions.vetoesIn(chart, (node) => forest.phraseOf(node)) : [];
  }

  private *sweeps(): Generator<number | Phrase, Phrase | Rejection> {
    const { syntax, vocabulary } = this.lexicon;
    const goesOn = (): boolean => !this.crowds.isCrowded && !this.scanner.isOverrun;
    // An automaton cannot tell what else it expected.
    for (const prediction of new Set([this.vetoes.size > 0 ? syntax.outside : vocabulary.byAutomata, syntax.outside])) {
      this.begin(prediction);
      if (yield* this.read(goesOn)) {
        if (this.isWhole || prediction === syntax.outside) return this.result();
      } else if (!this.scanner.isOverrun) break;
    }

    const sorts = new Set<Sort>();
    let [splitting, prediction] = this.split(sorts, true)!;
    for (;;) {
      this.begin(prediction, splitting);
      if (yield* this.readForgiving(splitting, goesOn)) return this.result();
      // The next crowd may have another cause.
      const finer = this.split(sorts);
      if (finer === undefined) break;
      [splitting, prediction] = finer;
    }

    const { crowds } = this;
    for (const { dot, position } of crowds.found.values()) {
      const reason = `can be read from very many places, as at ${this.placeOf(position)}`;
      this.note(
        this.clauseAt(dot)?.rule,
        `${reason}, and no value that is known from the left tells which: the chart grows faster than the text`,
      );
    }
    for (const width of this.options.narrows ? WIDTHS : []) {
      this.begin(prediction, splitting);
      const beam = new Beam(this.sweep.chart, [crowds, this.crowds], width);
      yield* this.read(() => (beam.thin(this.sweep.set), true));
      if (this.isWhole) yield this.forest();
    }
    this.begin(prediction, splitting);
    yield* this.readForgiving(splitting, () => true);
    return this.result();
  }

  /** Adds the sorts of the crowded rules to some. Undefined if none of them is new, unless it `must` give a network. */
  private split(sorts: Set<Sort>, must = false): [Splitting, Prediction] | undefined {
    const { syntax } = this.lexicon;
    const { size } = sorts;
    for (const { dot } of this.crowds.found.values())
      for (const { production } of syntax.sequencesOf(syntax.dots.head[dot]!))
        for (const sort of production.link?.sorts.filter(isSmall) ?? []) sorts.add(sort);
    if (sorts.size === size && !must) return undefined;
    const splitting = new Splitting(this.lexicon, [...sorts]);
    return [splitting, new Prediction(splitting, syntax.outside.isScanned)];
  }

  private begin(prediction: Prediction, splitting?: Splitting): void {
    const [chart, start] = [new Chart(prediction), splitting?.start ?? this.lexicon.syntax.skeleton.start.id];
    const { vetoes } = this;
    if (vetoes.size > 0)
      chart.admits = (symbol, node) =>
        !vetoes
          .get(chart.positionOf(chart.get(node, ORIGIN)))
          ?.some(({ to, symbols }) => symbols.includes(symbol) && to === chart.get(node, TO));
    this.scanner = new TextScanner(this.lexicon);
    this.sweep = new Sweep(chart, this.scanner, this.options.from ?? 0, start, splitting?.foundIn);
    this.crowds = new Crowds(chart, this.options.few ?? FEW);
  }

  /** Reads as far as it can. False if `goesOn`, which is asked after each set, has stopped it. */
  private *read(goesOn: () => boolean): Generator<number, boolean> {
    const { sweep, crowds } = this;
    while (sweep.advance()) {
      crowds.count(sweep.set);
      if (!goesOn()) return false;
      if (++this.sets % SETS_BETWEEN_PAUSES === 0) yield this.sets;
    }
    yield this.sets;
    return !this.scanner.isOverrun;
  }

  /** As `read`. Where values stop the text it has no derivation, but its faults are still to be found in a forest. */
  private *readForgiving(splitting: Splitting, goesOn: () => boolean): Generator<number, boolean> {
    const { sweep } = this;
    const trail: Bookmark[] = [sweep.bookmark()];
    const marks = (): boolean => {
      if (trail.push(sweep.bookmark()) > 2 * LONGEST_DETOUR) trail.splice(0, LONGEST_DETOUR);
      return goesOn();
    };
    while (yield* this.read(marks)) {
      if (this.isWhole || !(yield* this.getPast(splitting, trail))) return true;
    }
    return false;
  }

  /**
   * Makes the last sets again with the values forgiven, ever more of them, until the text goes on. A line with a wrong
   * margin would then fit every open block, so only the innermost is kept. False if the fault is one of syntax.
   */
  private *getPast(splitting: Splitting, trail: Bookmark[]): Generator<number, boolean> {
    const { sweep } = this;
    const { chart, position: impasse } = sweep;
    let passed: Bookmark[] = [];
    const isBefore = (): boolean => {
      passed.push(sweep.bookmark());
      if (sweep.position > impasse) return false;
      const items = chart.waitingAt(sweep.set).sort((a, b) => chart.get(a, ORIGIN) - chart.get(b, ORIGIN));
      const clauseOf = (item: number): Clause | undefined => this.clauseAt(splitting.dot[chart.get(item, STATE)]!);
      const innermost = new Map(items.map((item) => [clauseOf(item), chart.get(item, ORIGIN)]));
      chart.keep(items.filter((item) => chart.get(item, ORIGIN) === innermost.get(clauseOf(item))));
      return true;
    };
    let isPast = false;
    chart.detour = splitting.forgive;
    for (let back = 2; back <= Math.min(trail.length, LONGEST_DETOUR) && !isPast; back += 1 + (back >> 3)) {
      sweep.goBack(trail.at(-back)!);
      passed = [];
      isPast = !(yield* this.read(isBefore)) || this.isWhole;
      if (isPast) trail.splice(1 - back, back - 1, ...passed);
    }
    chart.detour = undefined;
    if (!isPast && trail.length > 1) {
      sweep.goBack(trail.at(-2)!);
      sweep.advance();
    }
    return isPast;
  }

  private get isWhole(): boolean {
    return this.sweep.position === this.input.text.length && this.sweep.mayEnd;
  }

  private result(): Phrase | Rejection {
    return this.isWhole ? this.forest() : syntaxError(this.lexicon.syntax, this.sweep, this.input);
  }

  private forest(): Phrase {
    const { store, records } = this.stepper;
    const onAmbiguity = ({ from }: Phrase, readings: readonly Reading[]): void => {
      if (readings.length < MANY_READINGS) return;
      const reason = `has ${readings.length} readings at ${this.placeOf(from)}`;
      this.note(readings[0]!.link.clause.rule, `${reason}: without its values and predicates, the syntax is ambiguous`);
    };
    return new Forest(this.sweep, this.scanner, store, records === 'nothing', this.options.note && onAmbiguity).root;
  }

  private note(rule: HyperRule | undefined, reason: string): void {
    if (!this.noted.has(rule)) this.options.note?.(rule!, `a phrase of this rule ${reason}`);
    this.noted.add(rule);
  }

  private clauseAt(dot: number): Clause | undefined {
    const { sequences, dots } = this.lexicon.syntax;
    return sequences[dots.production[dot]!]!.production.link?.clause;
  }

  private placeOf(position: number): string {
    return `line ${this.input.position(position).line} of the text`;
  }
}
