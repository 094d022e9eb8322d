import { END } from '../../../context-free/grammar.js';
import { Ints } from '../../../context-free/ints.js';
import { ll1TableOf } from '../../analysis/obstacles.js';
import { type FreshNames, NameSupply } from '../../model/fresh.js';
import type { Application, FreshCall } from '../../model/scheme.js';
import { perform } from '../../values/operations.js';
import type { Value } from '../../values/value.js';
import type { Job } from '../backend.js';
import { type Act, actOf } from './act.js';
import { type Instruction, MATCH, Op, type Program, schemesOf } from './schemes.js';
import { type Pointer, Vertex } from './term-graph.js';

/** By slot. Position 0 comes first in every production, so a child's registers can be set before its production is chosen. */
export type Registers = (Pointer | undefined)[];

/** The attributed top-down parsing automaton (definition 5.6). It keeps a pushdown and a graph, and no tree. */
export class Machine {
  /** The pushdown, in columns: an LR(0) item and its registers. The second bottom symbol is left out. */
  readonly items: Ints = new Ints();
  readonly registers: Registers[] = [[]];
  /** The token of look-ahead, which is the state. */
  at = 0;
  /** What the last transition did. */
  transition: 'push' | 'mod' | 'pop' = 'mod';
  program: Program = [];

  private readonly pointers: Pointer[] = [];
  private readonly supply = new NameSupply();
  /** The names of the top entry, while it is being reduced. */
  private freshNames: FreshNames | undefined;
  /** A name that an inherited attribute asks for is an open reference until its entry is reduced. */
  private readonly promised: { entry: number; call: FreshCall; reference: Vertex }[] = [];
  private readonly act: Act;
  private readonly table: readonly (readonly (number | undefined)[])[];

  constructor(private readonly job: Job) {
    this.act = actOf(job.grammar);
    this.table = ll1TableOf(job.grammar).rows;
    this.items.push(0);
    job.work.graphNodes = 0;
  }

  /** Makes a transition. False after the final one, when the results are in the only entry's registers. */
  step(): boolean {
    const { items, registers, act } = this;
    const { grammar, input, work } = this.job;
    const { next, initialItem } = grammar.syntax;
    const item = items.last();
    const symbol = next[item]!;
    const lookAhead = input.tokens.terminals.get(this.at);
    const top = items.length - 1;
    if (symbol >= grammar.terminals.length) {
      const index = this.table[symbol]![lookAhead];
      if (index === undefined) throw input.syntaxErrorAt(this.at);
      this.transition = 'push';
      registers.push(this.execute(act.expansion(item), new Array(grammar.productions[index]!.definitions.length)));
      items.push(initialItem[index]!);
    } else if (symbol >= 0) {
      if (symbol !== lookAhead) throw input.syntaxErrorAt(this.at);
      this.transition = 'mod';
      registers[top] = this.execute(MATCH, registers[top]!);
      items.set(top, item + 1);
      this.at++;
    } else if (top > 0) {
      const reduced = act.productionOf(item);
      this.transition = 'pop';
      this.freshNames = this.supply.take(reduced.freshCalls);
      while (this.promised.at(-1)?.entry === top) {
        const { call, reference } = this.promised.pop()!;
        reference.resolve(this.freshNames!.get(call)!);
      }
      registers[top - 1] = this.execute(act.reduction(reduced, items.get(top - 1)), registers[top - 1]!);
      work.attributes += reduced.offsets[1]!;
      registers.pop();
      items.pop();
      items.set(top - 1, items.last() + 1);
    } else {
      if (lookAhead !== END) throw input.syntaxErrorAt(this.at);
      this.transition = 'pop';
      registers[0] = this.execute(schemesOf(grammar).finalTransition(), []);
      return false;
    }
    return true;
  }

  /** Definitions 5.3 and 5.4. An entry that is copied is about to be dropped, so COPY need only take it over. */
  private execute(program: Program, fresh: Registers): Registers {
    const { registers, pointers } = this;
    const { budget, work } = this.job;
    let result = fresh;
    let size = 0;
    this.program = program;
    budget.tick();
    for (let counter = 0; counter < program.length; counter++) {
      const { op, number, slot } = program[counter]!;
      budget.tick();
      switch (op) {
        case Op.COPY:
          result = registers[registers.length - number]!;
          break;
        case Op.PUSH:
          pointers[size++] = (number === 3 ? result : registers[registers.length - number]!)[slot]!;
          break;
        case Op.TOP:
          result[slot] = pointers[--size]!;
          break;
        case Op.MKNODE:
          work.graphNodes!++;
          pointers[size++] = this.makeNode(program[counter]!);
          break;
        case Op.TOPCON: {
          const vertex = pointers[--size] as Vertex;
          const operands = pointers.slice(size - number, size);
          size -= number;
          vertex.successors = operands;
          const { operation } = vertex.label as Application;
          // What may never return waits until it is known to be needed.
          const waits = operation.recursive || operands.some(isVertex);
          pointers[size++] = waits ? vertex : perform(operation, operands as Value[], budget);
          break;
        }
        case Op.MKAPP:
        case Op.MKNIL:
          work.graphNodes!++;
          pointers[size++] = new Vertex(op === Op.MKAPP ? 'app' : 'nil', new Array(number));
          break;
        case Op.JOIN:
          size--;
          (pointers[size] as Vertex).successors[number - 1] = pointers[size - 1]!;
          break;
        case Op.SUCC:
          pointers[size - 1] = (pointers[size - 1] as Vertex).successors[number - 1]!;
          break;
        case Op.MKREF: {
          const reference = (pointers[--size] as Vertex).successors[number - 1] as Vertex;
          reference.resolve(pointers[--size]!);
        }
      }
    }
    return result;
  }

  private makeNode({ symbol, number: arity }: Instruction): Pointer {
    if (symbol!.kind === 'constant') return symbol!.value;
    if (symbol!.kind === 'fresh') return this.freshName(symbol!);
    // A token's production has just matched its one terminal.
    if (symbol!.kind !== 'application') return this.job.input.tokens.text(this.at - 1);
    const { operation } = symbol!;
    return arity > 0 || operation.recursive
      ? new Vertex(symbol!, NO_SUCCESSORS)
      : perform(operation, [], this.job.budget);
  }

  private freshName(call: FreshCall): Pointer {
    if (this.transition === 'pop') return this.freshNames!.get(call)!;
    const reference = new Vertex('nil', NO_SUCCESSORS);
    this.promised.push({ entry: this.items.length - 1, call, reference });
    return reference;
  }
}

const NO_SUCCESSORS: Pointer[] = [];

function isVertex(pointer: Pointer): boolean {
  return pointer instanceof Vertex;
}
