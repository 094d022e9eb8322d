/* The parses in a chart, as phrases for the solver. A phrase works out its readings when it is first asked. */
import type { Phrase, Reading } from '../solve/goal.js';
import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import { NONE, type Chart } from './chart.js';
import type { TextScanner } from './scanner.js';
import type { Sequence } from './syntax.js';

/** Phrases up to this length are tabled by their text, so that each use of a name is not solved again. */
const SHORT = 40;

export class Forest {
  private readonly chart: Chart;

  constructor(
    private readonly scanner: TextScanner,
    private readonly store: Bindings,
    /** Whether idle members get no phrase. */
    private readonly skipsIdle: boolean,
  ) {
    this.chart = scanner.chart;
  }

  /** `at` is where it stands, if it is empty and so has no node. */
  phrase(symbol: number, node: number, at: number): Phrase {
    const { nodes, positions } = this.chart;
    if (node === NONE) return new Node(this, symbol, node, at, at);
    return new Node(this, symbol, node, positions.get(nodes.origin.get(node)), nodes.to.get(node));
  }

  keyOf({ node, from, to, isShort }: Node): string {
    // As it was typed: a token's pattern tells the cases apart even under `%ignore-case`.
    const { reach, text } = this.scanner;
    // If a word was tried that went on past the end, the readings depend on what follows.
    let isAlone = isShort;
    for (let at = from; reach && isAlone && at < to; at++) isAlone = reach[at]! <= to;
    return isAlone ? `"${text.slice(from, to)}` : `#${node}`;
  }

  readingsOf(phrase: Node): Reading[] {
    const { syntax, items, nodes, others } = this.chart;
    const readings: Reading[] = [];
    if (phrase.node === NONE) {
      for (const sequence of syntax.sequencesOf(phrase.symbol))
        if (sequence.symbols.every((symbol) => syntax.nullable[symbol])) this.read(phrase, sequence, [], readings);
      return readings;
    }
    for (let last = nodes.item.get(phrase.node); last !== NONE; last = items.sibling.get(last)) {
      const sequence = syntax.sequenceAt[items.dot.get(last)]!;
      const children = sequence.symbols.map(() => NONE);
      // Each way back through the items. A fork is the place of a child, the item before it, and its node.
      const forks: number[] = [];
      for (let item = last, at = children.length - 1; ; tick()) {
        if (item === NONE) {
          for (; at >= 0; at--) children[at] = NONE;
          this.read(phrase, sequence, children, readings);
          if (forks.length === 0) break;
          const right = forks.pop()!;
          [item, at] = [forks.pop()!, forks.pop()!];
          children[at--] = right;
        } else {
          const more = others.size > 0 ? others.get(item) : undefined;
          if (more) for (let pair = 0; pair < more.length; pair += 2) forks.push(at, more[pair]!, more[pair + 1]!);
          children[at--] = items.right.get(item);
          item = items.left.get(item);
        }
      }
    }
    // The chart finds them in no order that a reader could follow.
    return readings.length > 1 ? readings.sort((a, b) => a.link.id - b.link.id) : readings;
  }

  private read(
    whole: Node,
    { head, production, symbols, parts: places, idle }: Sequence,
    children: readonly number[],
    readings: Reading[],
  ): void {
    const { chart, store } = this;
    const { link } = production;
    const parts = new Array<Phrase | undefined>(production.parts.length);
    let [position, cyclic] = [whole.from, false];
    for (let at = 0; at < symbols.length; at++) {
      const [node, place] = [children[at] ?? NONE, places[at]!];
      if (place >= 0 && !(this.skipsIdle && idle?.[place])) {
        const part = (parts[place] = this.phrase(symbols[at]!, node, position));
        cyclic ||= part.from === whole.from && part.to === whole.to && production.parts[place]!.circle === head.circle;
      }
      if (node !== NONE) position = chart.nodes.to.get(node);
    }
    if (link === undefined) for (const reading of parts[0]!.readings) readings.push(reading);
    else if (link.clause.kind === 'rule' || symbols.length === 0)
      readings.push({ link, parts, idle, least: 0, cyclic, spelled: undefined });
    else {
      store.here = whole.from;
      const terminal = chart.syntax.terminals[symbols[0]! - chart.syntax.firstTerminal]!;
      for (const spelled of terminal.valuesOf!(chart.text.slice(whole.from, position), store))
        readings.push({ link, parts, idle, least: 0, cyclic, spelled });
    }
  }
}

class Node implements Phrase {
  private cachedReadings: readonly Reading[] | undefined = undefined;

  constructor(
    private readonly forest: Forest,
    readonly symbol: number,
    readonly node: number,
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
