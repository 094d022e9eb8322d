import type { Analysis } from './analysis.js';
import type { Meter } from './grammar.js';
import { Ints } from './ints.js';

export const NONE = -1;
/** What a link may pass over, other than a span. */
export const TOKEN = -2;
export const EMPTY = -3;

/** One way to derive a span. `children` has a span for each nonterminal of the production's body. */
export interface Derivation {
  readonly production: number;
  readonly children: readonly number[];
}

/**
 * All the syntax trees of an input, shared, and with cycles if the grammar has them. The parser writes it; readers
 * start from a root and call `derivations`, which fills in what the parser skipped. Three tables, in columns:
 *
 * - an *entry* is an Earley item: an item of the grammar and the token at which its production began;
 * - a *link* is one way to reach an entry: the entry before it, and the child that the dot passed over;
 * - a *span* is a nonterminal over a stretch of tokens, with the finished entries that derive it.
 */
export class Forest {
  readonly item: Ints = new Ints();
  readonly origin: Ints = new Ints();
  private readonly firstLink = new Ints();
  private readonly nextFinished = new Ints();

  private readonly predecessor = new Ints();
  private readonly child = new Ints();
  private readonly nextLink = new Ints();

  readonly symbol: Ints = new Ints();
  readonly start: Ints = new Ints();
  readonly end: Ints = new Ints();
  private readonly firstFinished = new Ints();
  /** The spans from which a chain of reductions leads up to this one, and was skipped. */
  private readonly firstShortcut = new Ints();
  private readonly nextShortcut = new Ints();
  private readonly emptySpans = new Map<number, number>();

  /** For `derivations`: the links not yet followed, and the children passed on the way to them, from the right. */
  private readonly pending = new Ints();
  private readonly passed = new Ints();

  constructor(
    private readonly analysis: Analysis,
    private readonly meter: Meter,
    /** The only entry that waits for a symbol at a token, if reading the symbol finishes it. */
    private readonly soleWaiter: (symbol: number, at: number) => number,
  ) {}

  addEntry(item: number, origin: number): number {
    this.origin.push(origin);
    this.firstLink.push(NONE);
    this.nextFinished.push(NONE);
    return this.item.push(item);
  }

  addLink(entry: number, predecessor: number, child: number): void {
    this.meter.tick();
    this.predecessor.push(predecessor);
    this.child.push(child);
    this.firstLink.set(entry, this.nextLink.push(this.firstLink.get(entry)));
  }

  /** Adds the entry that has its dot past the child. */
  addSuccessor(entry: number, child: number): number {
    const successor = this.addEntry(this.item.get(entry) + 1, this.origin.get(entry));
    this.addLink(successor, entry, child);
    return successor;
  }

  addSpan(symbol: number, start: number, end: number): number {
    this.start.push(start);
    this.end.push(end);
    this.firstFinished.push(NONE);
    this.firstShortcut.push(NONE);
    this.nextShortcut.push(NONE);
    return this.symbol.push(symbol);
  }

  addFinished(span: number, entry: number): void {
    this.nextFinished.set(entry, this.firstFinished.get(span));
    this.firstFinished.set(span, entry);
  }

  addShortcut(top: number, bottom: number): void {
    this.nextShortcut.set(bottom, this.firstShortcut.get(top));
    this.firstShortcut.set(top, bottom);
  }

  emptySpan(symbol: number, at: number): number {
    const key = at * this.analysis.grammar.symbols + symbol;
    if (!this.emptySpans.has(key)) this.emptySpans.set(key, this.addSpan(symbol, at, at));
    return this.emptySpans.get(key)!;
  }

  release(): void {
    for (const column of Object.values(this)) if (column instanceof Ints) column.release();
  }

  headOf(entry: number): number {
    return this.analysis.grammar.productions[this.analysis.production[this.item.get(entry)]!]!.head;
  }

  /** The derivations of a span, in the order of their productions; at most `limit` of them. */
  derivations(span: number, limit: number = Infinity): Derivation[] {
    const end = this.end.get(span);
    if (this.start.get(span) === end && this.firstFinished.get(span) === NONE)
      return this.emptyDerivations(this.symbol.get(span), end).slice(0, limit);
    if (this.firstShortcut.get(span) !== NONE) this.expandShortcuts(span);
    const { pending, passed } = this;
    let found: Derivation[] | undefined;
    let isSorted = true;
    pending.length = 0;
    for (let entry = this.firstFinished.get(span); entry !== NONE; entry = this.nextFinished.get(entry))
      this.postpone(this.firstLink.get(entry), entry, end, 0);
    do {
      passed.length = pending.pop();
      let at = pending.pop();
      let entry = pending.pop();
      for (let link = pending.pop(); link !== NONE; link = this.firstLink.get(entry)) {
        this.meter.tick();
        const other = this.nextLink.get(link);
        if (other !== NONE) this.postpone(other, entry, at, passed.length);
        const child = this.child.get(link);
        entry = this.predecessor.get(link);
        if (child === TOKEN) at--;
        else {
          passed.push(child === EMPTY ? this.emptySpan(this.analysis.next[this.item.get(entry)]!, at) : child);
          at = this.start.get(passed.last());
        }
      }
      const children = new Array<number>(passed.length);
      for (let index = 0; passed.length > 0; index++) children[index] = passed.pop();
      const derivation = { production: this.analysis.production[this.item.get(entry)]!, children };
      // Most spans have one, and an array that is pushed to takes room for many.
      if (found === undefined) found = [derivation];
      else {
        isSorted &&= found[found.length - 1]!.production <= derivation.production;
        found.push(derivation);
      }
    } while (pending.length > 0 && found.length < limit);
    return isSorted ? found : found.sort((a, b) => a.production - b.production);
  }

  private postpone(link: number, entry: number, at: number, passed: number): void {
    const { pending } = this;
    pending.push(link);
    pending.push(entry);
    pending.push(at);
    pending.push(passed);
  }

  private emptyDerivations(symbol: number, at: number): Derivation[] {
    const { alternatives, initialItem, nullableAfter, grammar } = this.analysis;
    return alternatives[symbol]!.filter((production) => nullableAfter[initialItem[production]!]).map((production) => ({
      production,
      children: grammar.productions[production]!.body.map((child) => this.emptySpan(child, at)),
    }));
  }

  /** Makes the reductions that the parser skipped. Chains that meet share the rest of the way. */
  private expandShortcuts(top: number): void {
    const made = this.nextShortcut.get(this.firstShortcut.get(top)) === NONE ? undefined : new Map<number, number>();
    for (let bottom = this.firstShortcut.get(top); bottom !== NONE; bottom = this.nextShortcut.get(bottom)) {
      let span = bottom;
      for (let waiter = this.soleWaiter(this.symbol.get(span), this.start.get(span)); ;) {
        let entry = this.addSuccessor(waiter, span);
        while (this.analysis.next[this.item.get(entry)]! >= 0) entry = this.addSuccessor(entry, EMPTY);
        const head = this.headOf(entry);
        waiter = this.soleWaiter(head, this.origin.get(entry));
        const known = waiter === NONE ? top : made?.get(waiter);
        span = known ?? this.addSpan(head, this.origin.get(entry), this.end.get(top));
        this.addFinished(span, entry);
        if (known !== undefined) break;
        made?.set(waiter, span);
      }
    }
    this.firstShortcut.set(top, NONE);
  }
}
