const WORTH_RELEASING = 2 ** 20;

/** A growing list of 32-bit integers. Charts and trees are columns of these, which the garbage collector never walks. */
export class Ints {
  length = 0;
  private data = new Int32Array(16);

  get(index: number): number {
    return this.data[index]!;
  }

  set(index: number, value: number): void {
    this.data[index] = value;
  }

  /** Returns the index of the new element. */
  push(value: number): number {
    if (this.length === this.data.length) this.grow();
    this.data[this.length] = value;
    return this.length++;
  }

  /** Gives up its memory, and may not be read again. */
  release(): void {
    // An old buffer would wait for a full collection. Handed to a new object, it goes at the next small one.
    const { buffer } = this.data;
    if (buffer.byteLength >= WORTH_RELEASING) structuredClone(buffer, { transfer: [buffer] });
  }

  pop(): number {
    return this.data[--this.length]!;
  }

  last(): number {
    return this.data[this.length - 1]!;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.length);
    larger.set(this.data);
    this.release();
    this.data = larger;
  }
}
