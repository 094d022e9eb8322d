import { tick } from '../../source/meter.js';

/** A rope: one element, or two sequences joined. Joining copies neither, so a list may grow at either end. */
export class Sequence<T> {
  static readonly EMPTY: Sequence<never> = new Sequence<never>(0, undefined);

  /** As in a term. Neither depends on how the rope is shaped. */
  hash = 0;
  size = 0;

  private constructor(
    readonly length: number,
    readonly first: T | undefined,
    /** Both are there, and neither is empty, just when there are several elements. `rest` and `at` may regroup them. */
    public left: Sequence<T> | undefined = undefined,
    public right: Sequence<T> | undefined = undefined,
  ) {}

  static of<T>(elements: readonly T[]): Sequence<T> {
    let sequence: Sequence<T> = Sequence.EMPTY;
    for (let at = elements.length - 1; at >= 0; at--) sequence = new Sequence(1, elements[at]).join(sequence);
    return sequence;
  }

  join(other: Sequence<T>): Sequence<T> {
    if (this.length === 0 || other.length === 0) return this.length === 0 ? other : this;
    return new Sequence(this.length + other.length, this.first, this, other);
  }

  /** Rotates the first element to the top, where it stays: so a walk by `rest` takes linear time in all. */
  rest(): Sequence<T> {
    while (this.left?.left !== undefined) {
      this.right = this.left.right!.join(this.right!);
      this.left = this.left.left;
      tick();
    }
    return this.right ?? Sequence.EMPTY;
  }

  /** From 0, and within the length. Rotations halve the path that it takes, so that a list grown at one end gets flat. */
  at(index: number): T {
    for (let [node, offset]: [Sequence<T>, number] = [this, index]; ; tick()) {
      if (offset === 0) return node.first!;
      const [left, right] = [node.left!, node.right!];
      if (left.left !== undefined && offset < left.left.length) {
        [node.left, node.right] = [left.left, left.right!.join(right)];
      } else if (right.right !== undefined && offset >= node.length - right.right.length) {
        [node.left, node.right] = [left.join(right.left!), right.right];
      }
      const before = node.left!.length;
      [node, offset] = offset < before ? [node.left!, offset] : [node.right!, offset - before];
    }
  }

  *[Symbol.iterator](): Generator<T> {
    for (const pending: Sequence<T>[] = [this]; pending.length > 0;) {
      const { length, first, left, right } = pending.pop()!;
      tick();
      if (length === 1) yield first!;
      else if (length > 1) pending.push(right!, left!);
    }
  }
}
