import type { Budget } from '../budget.js';
import type { Frame } from '../model/code.js';
import type { Grammar, Nonterminal, Production } from '../model/grammar.js';
import type { Relevance } from '../parsing/relevance.js';
import { Fault, type Value } from '../values/value.js';

/** A node is open until it has a production. */
export class Node implements Frame {
  production: Production | undefined = undefined;
  /** Itself, and then its children. */
  members: Node[] = [this];
  /** Of a token. */
  text = '';
  /** Its attributes, and after them the verdicts of its production's conditions. */
  readonly values: (Value | undefined)[] = [];

  constructor(
    readonly symbol: Nonterminal,
    readonly parent: Node | undefined,
    readonly meter: Budget,
  ) {}

  read(position: number, attribute: number): Value | undefined {
    return this.members[position]!.values[attribute];
  }

  lexeme(): string {
    return this.text;
  }
}

/** A terminal of a sentence. */
export interface Word {
  readonly text: string;
  readonly token?: Nonterminal;
}

/** An operation may never return. One choice is given up after this many steps, and a hundred for each before it. */
const STEPS_FOR_A_CHOICE = 100_000;

/**
 * A tree that grows a production at a time, in any order, and can be cut back. Each relevant attribute is evaluated as
 * soon as it can be, so a choice that breaks a condition anywhere is refused at once.
 */
export class PartialTree {
  readonly root: Node;
  /** The nodes of the tokens, as they were chosen. */
  readonly tokens: Node[] = [];
  /** Some choice was refused that might have been right. */
  hasDoubts = false;
  /** The node whose rules or conditions were last evaluated. After a refusal, it is the one that refused. */
  culprit: Node | undefined;
  /** Each a node, and the place of a value in it or -1 for its production. */
  private readonly trail: [Node, number][] = [];

  constructor(
    grammar: Grammar,
    private readonly relevance: Relevance,
    private readonly budget: Budget,
    /** Refuses any undefined attribute too, though nothing may come to need it. */
    private readonly isStrict: boolean,
  ) {
    this.root = new Node(grammar.start, undefined, budget);
  }

  /** For `cutBack`. */
  get age(): number {
    return this.trail.length;
  }

  /** After false, the tree must be cut back. */
  expand(node: Node, production: Production, text: string = ''): boolean {
    node.production = production;
    node.text = text;
    node.members = production.symbols.map((symbol, position) =>
      position === 0 ? node : new Node(symbol, node, this.budget),
    );
    if (node.symbol.isToken) this.tokens.push(node);
    this.trail.push([node, -1]);
    const holds = this.budget.within(STEPS_FOR_A_CHOICE + 100 * this.age, () => this.propagate(node));
    this.hasDoubts ||= holds === undefined;
    return holds === true;
  }

  cutBack(age: number): void {
    while (this.trail.length > age) {
      const [node, place] = this.trail.pop()!;
      if (place >= 0) node.values[place] = undefined;
      else {
        node.production = undefined;
        if (node.symbol.isToken) this.tokens.pop();
      }
    }
  }

  /** Whether all that its conditions can need from above is known. */
  isReady({ symbol, values }: Node): boolean {
    return this.relevance.inherited[symbol.symbol]!.every((attribute) => values[attribute] !== undefined);
  }

  /** Whether something outside it may wait for it. */
  isAwaited({ symbol }: Node): boolean {
    return this.relevance.synthesized[symbol.symbol]!.length > 0;
  }

  /** The terminals, once no node is open. */
  words(): Word[] {
    const words: Word[] = [];
    for (const pending: (Node | string)[] = [this.root]; pending.length > 0;) {
      this.budget.tick();
      const next = pending.pop()!;
      if (typeof next === 'string') words.push({ text: next });
      else if (next.symbol.isToken) words.push({ text: next.text, token: next.symbol });
      else {
        let position = next.members.length;
        for (const one of next.production!.body.toReversed())
          pending.push(typeof one === 'string' ? one : next.members[--position]!);
      }
    }
    return words;
  }

  private propagate(from: Node): boolean {
    for (const pending = [from]; pending.length > 0;) {
      this.budget.tick();
      const node = (this.culprit = pending.pop()!);
      const { production, members, values, symbol } = node;
      for (const { target, code } of this.relevance.rules[production!.index]!) {
        const owner = members[target.position]!;
        const value = owner.values[target.attribute] === undefined ? code(node) : undefined;
        if (value === undefined) continue;
        if (this.isStrict && value instanceof Fault) return false;
        this.set(owner, target.attribute, value);
        const other = owner === node ? node.parent : owner;
        if (other?.production !== undefined && pending.at(-1) !== other) pending.push(other);
      }
      for (const [index, { code }] of production!.conditions.entries()) {
        const place = symbol.attributes.length + index;
        const verdict = values[place] === undefined ? code(node) : undefined;
        if (verdict instanceof Fault) {
          this.hasDoubts ||= verdict.kind === 'runaway';
          return false;
        }
        if (verdict !== undefined) this.set(node, place, verdict);
      }
    }
    return true;
  }

  private set(node: Node, place: number, value: Value): void {
    node.values[place] = value;
    this.trail.push([node, place]);
  }
}
