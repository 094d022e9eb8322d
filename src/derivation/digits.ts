// Natural numbers as source maps write them: base-64 digits, each with five bits, lowest first, and a sixth that says
// that more follow.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MORE = 32;

/** No table of a derivation has anywhere near 2 ** 30 entries. */
const MOST_DIGITS = 6;

const WORTH = new Int8Array(128).fill(-1);
for (let worth = 0; worth < DIGITS.length; worth++) WORTH[DIGITS.charCodeAt(worth)] = worth;

export class DigitWriter {
  private codes: number[] = [];

  get length(): number {
    return this.codes.length;
  }

  write(number: number): void {
    for (; number >= MORE; number >>= 5) this.codes.push(DIGITS.charCodeAt(MORE + (number & (MORE - 1))));
    this.codes.push(DIGITS.charCodeAt(number));
  }

  /** The lowest bit is the sign. */
  writeSigned(number: number): void {
    this.write(number < 0 ? -2 * number - 1 : 2 * number);
  }

  /** What has been written since it was last taken. */
  take(): string {
    let text = '';
    for (let at = 0; at < this.codes.length; at += 4096)
      text += String.fromCharCode(...this.codes.slice(at, at + 4096));
    this.codes = [];
    return text;
  }
}

export class DigitReader {
  at = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** NaN if no number stands here. */
  read(): number {
    for (let place = 0, number = 0; place < MOST_DIGITS; place++) {
      const worth = WORTH[this.text.charCodeAt(this.at++)] ?? -1;
      if (worth < 0 || (worth === 0 && place > 0)) break;
      number |= (worth & (MORE - 1)) << (5 * place);
      if (worth < MORE) return number;
    }
    return NaN;
  }

  readSigned(): number {
    const number = this.read();
    return number % 2 ? -(number + 1) / 2 : number / 2;
  }
}
