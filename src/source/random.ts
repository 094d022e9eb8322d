/** A seeded source of chance: a Weyl sequence through MurmurHash3's finaliser. */
export class Random {
  private state = 0;

  constructor(seed: number) {
    // By its digits, so that seeds beyond 32 bits differ too.
    for (const digit of String(seed)) this.state = mix(this.state + digit.charCodeAt(0));
  }

  /** Strictly between 0 and 1. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (mix(this.state) + 0.5) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** With a mean of 1. */
  exponential(): number {
    return -Math.log(this.fraction());
  }
}

function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
