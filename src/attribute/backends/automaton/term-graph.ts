import type { Budget } from '../../budget.js';
import type { Application } from '../../model/scheme.js';
import { AND, IF, OR, perform } from '../../values/operations.js';
import { type Value, meaningOf } from '../../values/value.js';

/** A ground term is taken into the algebra as soon as it is made, and its value stands in for its node. */
export type Pointer = Vertex | Value;

/** A node of the automaton's graph (section 5.1). */
export class Vertex {
  /** Set once it has been interpreted. */
  value: Value | undefined = undefined;

  constructor(
    public label: Application | 'app' | 'nil' | 'ref',
    public successors: Pointer[],
  ) {}

  /** Turns a `nil` into a reference. */
  resolve(target: Pointer): void {
    this.label = 'ref';
    this.successors = [target];
  }
}

const known = (pointer: Pointer): Value | undefined => (pointer instanceof Vertex ? pointer.value : pointer);

/** Of a conditional, the test and then the branch that it takes. */
function needed({ operation }: Application, operands: readonly Pointer[]): readonly Pointer[] {
  if (operation !== IF && operation !== AND && operation !== OR) return operands;
  const test = known(operands[0]!);
  const meaning = test === undefined ? undefined : meaningOf(test);
  const branch = meaning === (operation !== OR) ? 1 : meaning === false && operation === IF ? 2 : 0;
  return [operands[branch]!];
}

/** The paper's `term`, followed by the homomorphism into the algebra. No `nil` may be left. */
export function valueOf(root: Pointer, budget: Budget): Value {
  const path = known(root) === undefined ? [root as Vertex] : [];
  while (path.length > 0) {
    budget.tick();
    const vertex = path.at(-1)!;
    const { label, successors } = vertex;
    const operands = typeof label === 'string' ? successors.slice(0, 1) : needed(label, successors);
    const open = operands.find((operand) => known(operand) === undefined);
    if (open !== undefined) path.push(open as Vertex);
    else {
      // A branch that is not taken may stay open.
      const values = successors.map((operand) => known(operand)!);
      vertex.value = typeof label === 'string' ? values[0] : perform(label.operation, values, budget);
      path.pop();
    }
  }
  return known(root)!;
}
