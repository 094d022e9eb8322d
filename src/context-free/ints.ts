const WORTH_RELEASING = 2 ** 22;
/** Below this length a list grows eightfold: memory that is not written to costs nothing, and copying does. */
const SMALL = 2 ** 20;
/** Above this it grows by a quarter, as the memory guard counts all the room that it has. */
const LARGE = 2 ** 26;

/** A growing list of 32-bit integers. Charts and trees are columns of these, which the garbage collector never walks. */
export class Ints {
  length = 0;
  private data = new Int32Array(8);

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

  /** Adds zeros until it is so long. Nothing may have been popped. */
  extend(length: number): void {
    while (this.data.length < length) this.grow();
    this.length = Math.max(this.length, length);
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
    const { length } = this.data;
    const larger = new Int32Array(Math.ceil((length < SMALL ? 8 : length < LARGE ? 2 : 1.25) * length));
    larger.set(this.data);
    this.release();
    this.data = larger;
  }
}
