import type { Forest } from '../../context-free/forest.js';
import type { Budget } from '../budget.js';
import type { Frame } from '../model/code.js';
import type { Production } from '../model/grammar.js';
import type { Fault, Value } from '../values/value.js';
import { type Attributes, NOTHING, Reading, type Shelf } from './reading.js';
import type { Tokens } from './scanner.js';

/** One production at one span, with some of its children read. */
export class Attempt implements Frame {
  /** How wrong it is so far, and the first of its own conditions to break. */
  cost = 0;
  fault: Fault | undefined = undefined;

  constructor(
    private readonly input: { readonly forest: Forest; readonly tokens: Tokens; readonly budget: Budget },
    private readonly span: number,
    readonly production: Production,
    readonly children: Reading[],
    /** The production's slots, and after them one for each condition. */
    readonly slots: (Value | undefined)[] = new Array(production.definitions.length + production.conditions.length),
  ) {}

  read(position: number, attribute: number): Value | undefined {
    return this.slots[this.production.offsets[position]! + attribute];
  }

  get meter(): Budget {
    return this.input.budget;
  }

  site(position: number): number {
    return position === 0 ? this.span : this.children[position - 1]!.span;
  }

  lexeme(): string {
    return this.input.tokens.text(this.input.forest.startOf(this.span));
  }

  /** Takes over the attributes that are known of a position. */
  learn(position: number, attributes: Attributes = NOTHING): this {
    const offset = this.production.offsets[position]!;
    for (let at = 0; at < attributes.length; at++) this.slots[offset + at] ??= attributes[at];
    return this;
  }

  choose(position: number, reading: Reading): this {
    this.children[position - 1] = reading;
    return this.learn(position, reading.attributes);
  }

  copy(): Attempt {
    return new Attempt(this.input, this.span, this.production, this.children.slice(), this.slots.slice());
  }

  /** With a shelf, it is put there if its children are. */
  finish(shelf: Shelf | undefined): Reading {
    const { span, production, children } = this;
    let trees = 1;
    for (const child of children) {
      trees = Math.max(trees, child.trees);
      if (child.shelved < 0) shelf = undefined;
    }
    const attributes = this.slots.slice(0, production.offsets[1]);
    const reading = new Reading(span, attributes, production, shelf ? NOTHING : children, this.cost, this.fault);
    reading.trees = trees;
    reading.shelved = shelf?.put(production, span, children) ?? -1;
    return reading;
  }
}
