/* The parses in a chart, as phrases for the solver. A phrase works out its readings when it is first asked. */
import { Chart, ORIGIN, TO, scannedTo } from '../context-free/chart.js';
import { NONE } from '../context-free/dots.js';
import { Sweep } from '../context-free/sweep.js';
import type { Phrase, Reading } from '../solve/goal.js';
import type { Bindings } from '../unify/bindings.js';
import { sureWays } from './idle.js';
import { TextScanner } from './scanner.js';
import type { Sequence, Syntax } from './syntax.js';

/** Phrases up to this length are tabled by their text, so that each use of a name is not solved again. */
const SHORT = 40;

export class Forest {
  private readonly syntax: Syntax;
  private readonly chart: Chart;
  /** As `sureWays`, if idle members get no phrase. Only a derivation needs those. */
  private readonly sure: Uint8Array | undefined;
  /** For the insides of what automata have read. */
  private readonly loops: { readonly chart: Chart; readonly scanner: TextScanner };

  constructor(
    /** It has read a sentence. */
    private readonly sweep: Sweep,
    private readonly scanner: TextScanner,
    private readonly store: Bindings,
    skipsIdle: boolean,
    /** Hears of each phrase that has several readings. */
    private readonly onAmbiguity?: (phrase: Phrase, readings: readonly Reading[]) => void,
  ) {
    this.syntax = scanner.lexicon.syntax;
    this.chart = sweep.chart;
    this.sure = skipsIdle ? sureWays(this.chart, this.syntax.sequences, this.syntax.holds) : undefined;
    this.loops = { chart: new Chart(this.syntax.outside), scanner: new TextScanner(scanner.lexicon) };
  }

  get root(): Phrase {
    const { chart, root, first, end } = this.sweep;
    const [from, to] = [root === NONE ? end : chart.positionOf(first), end];
    return new Node(this, chart, this.syntax.skeleton.start.id, root, from, to);
  }

  phraseOf(node: number): Phrase {
    const { chart } = this;
    return new Node(
      this,
      chart,
      chart.headOf(node),
      node,
      chart.positionOf(chart.get(node, ORIGIN)),
      chart.get(node, TO),
    );
  }

  keyOf({ chart, symbol, node, from, to, isShort }: Node): string {
    const { scanner } = this;
    const inWord = chart === scanner.lexicon.chart;
    const found = node < 0 ? symbol : chart.headOf(node);
    const kind = inWord ? 'w' : found === symbol ? '' : `~${found}`;
    // As it was typed: a token's pattern tells the cases apart even under `%ignore-case`.
    const isAlone = isShort && (inWord || node < 0 || chart === this.loops.chart || !scanner.isCrossed(to));
    return isAlone ? `${kind}"${scanner.lexicon.text.slice(from, to)}` : `${kind}#${symbol} ${from} ${to}`;
  }

  readingsOf(phrase: Node): Reading[] {
    const { syntax } = this;
    const readings: Reading[] = [];
    if (phrase.node === NONE) {
      for (const sequence of syntax.sequencesOf(phrase.symbol))
        if (sequence.symbols.every((symbol) => syntax.dots.nullable[symbol])) this.read(phrase, sequence, [], readings);
      return readings;
    }
    if (phrase.node < NONE) this.open(phrase);
    phrase.chart.eachDerivation(phrase.node, (production, children) => {
      this.read(phrase, syntax.sequences[production]!, children, readings);
      return true;
    });
    if (readings.length < 2) return readings;
    this.onAmbiguity?.(phrase, readings);
    // The chart finds them in no order that a reader could follow.
    return readings.sort((a, b) => a.link.id - b.link.id);
  }

  /** Parses the inside of a phrase that was read in one piece. */
  private open(phrase: Node): void {
    const { lexicon } = this.scanner;
    const { chart, scanner } = this.syntax.wordOf(phrase.symbol)
      ? { chart: lexicon.chart, scanner: lexicon }
      : this.loops;
    const sweep = new Sweep(chart, scanner, phrase.from, phrase.symbol);
    while (sweep.position < phrase.to) sweep.advance();
    [phrase.chart, phrase.node] = [chart, sweep.root];
  }

  private read(whole: Node, sequence: Sequence, children: readonly number[], readings: Reading[]): void {
    const { store, syntax } = this;
    const { head, production, symbols, parts: places, lone } = sequence;
    const { chart } = whole;
    const { link } = production;
    const parts = new Array<Phrase | undefined>(production.parts.length);
    let position = whole.from;
    let cyclic = false;
    for (let at = 0; at < symbols.length; at++) {
      const node = at < children.length ? children[at]! : NONE;
      const place = places[at]!;
      let from = position;
      if (node !== NONE) position = node < 0 ? scannedTo(node) : chart.get(node, TO);
      if (place < 0) continue;
      const isIdle =
        this.sure &&
        lone?.[place] &&
        (syntax.holds[symbols[at]!] || (chart === this.chart && node >= 0 && this.sure[node]));
      if (isIdle) continue;
      if (node !== NONE) from = node < 0 ? this.scanner.skip(from) : chart.positionOf(chart.get(node, ORIGIN));
      parts[place] = new Node(this, chart, symbols[at]!, node, from, position);
      cyclic ||= from === whole.from && position === whole.to && production.parts[place]!.circle === head.circle;
    }
    if (link === undefined) for (const reading of parts[0]!.readings) readings.push(reading);
    else if (link.clause.kind === 'rule' || symbols.length === 0)
      readings.push({ link, parts, lone, least: 0, cyclic, spelled: undefined });
    else {
      store.here = whole.from;
      const text = this.scanner.lexicon.folded.slice(whole.from, position);
      for (const spelled of this.syntax.terminalOf(symbols[0]!)!.valuesOf!(text, store))
        readings.push({ link, parts, lone, least: 0, cyclic, spelled });
    }
  }
}

class Node implements Phrase {
  private cachedReadings: readonly Reading[] | undefined = undefined;

  constructor(
    private readonly forest: Forest,
    public chart: Chart,
    readonly symbol: number,
    /** As a child in the chart. */
    public node: number,
    readonly from: number,
    readonly to: number,
  ) {}

  get least(): number {
    return 0;
  }

  get isShort(): boolean {
    return this.to - this.from <= SHORT;
  }

  get key(): string {
    return this.forest.keyOf(this);
  }

  get readings(): readonly Reading[] {
    const readings = this.cachedReadings ?? this.forest.readingsOf(this);
    // A phrase with one reading is seldom asked twice, and would keep all that is below it.
    if (readings.length > 1) this.cachedReadings = readings;
    return readings;
  }
}
