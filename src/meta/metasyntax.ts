import { stronglyConnected } from '../context-free/components.js';
import { concatenate, type Protonotion } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { callsOf, type MetaSymbol, type Productions } from './productions.js';
import type { TokenMarks } from './token-marks.js';

/** What mutually recursive nonterminals have in common. */
export interface Family {
  readonly members: readonly number[];
  readonly alphabet: ReadonlySet<number>;
  /** The most marks in a protonotion, or Infinity. Beyond 2^53 it is rounded. */
  readonly longest: number;
  /** Whether the rules are left- or right-linear in every family from here down. */
  readonly linear: boolean;
  /** Whether this family's own rules are neither. */
  readonly embeds: boolean;
  /** How many symbols its rules have, with those of the families below written in at every call. */
  readonly size: number;
}

const LONGEST_CONSTANT = 4096;

/** Metarules, analysed. Right-hand sides that produce nothing are gone. */
export class Metasyntax {
  readonly productions: Productions;
  /** The length of each nonterminal's shortest protonotion; Infinity if it has none. Beyond 2^53 it is rounded. */
  readonly shortest: number[];
  readonly families: Family[] = [];
  /** The value of each nonterminal that leaves no choice. */
  readonly constants: (Protonotion | undefined)[] = [];
  private cachedMirror: Metasyntax | undefined;

  constructor(
    productions: Productions,
    readonly marks: TokenMarks,
  ) {
    this.shortest = productions.map(() => Infinity);
    for (const members of stronglyConnected(callsOf(productions))) this.measure(members, productions);
    this.productions = productions.map((sides) => sides.filter((side) => this.shortestOf(side) < Infinity));
    for (const members of stronglyConnected(callsOf(this.productions))) {
      const family = this.familyOf(members);
      for (const member of members) this.families[member] = family;
      if (members.length === 1) this.constants[members[0]!] = this.constantOf(members[0]!);
    }
  }

  /** The same rules for the protonotions read backwards. */
  get mirror(): Metasyntax {
    const reversed = (sides: Productions[number]): MetaSymbol[][] => sides.map((side) => side.toReversed());
    return (this.cachedMirror ??= new Metasyntax(this.productions.map(reversed), this.marks));
  }

  shortestOf(symbols: readonly MetaSymbol[]): number {
    let length = 0;
    tick(symbols.length);
    for (const symbol of symbols) {
      const part = symbol < 0 ? this.shortest[~symbol]! : 1;
      if (part === Infinity) return part;
      length = Math.min(length + part, Number.MAX_VALUE);
    }
    return length;
  }

  private measure(members: readonly number[], productions: Productions): void {
    for (let changed = true; changed;) {
      changed = false;
      for (const member of members) {
        for (const side of productions[member]!) {
          const length = this.shortestOf(side);
          if (length >= this.shortest[member]!) continue;
          this.shortest[member] = length;
          changed = true;
        }
      }
    }
  }

  /** The families below this one are known, so a nonterminal without one is a member. */
  private familyOf(members: readonly number[]): Family {
    const alphabet = new Set<number>();
    let size = 0;
    let [longest, grows, branches, left, right, linear] = [0, false, false, true, true, true];
    for (const side of members.flatMap((member) => this.productions[member]!)) {
      let [length, recursions] = [0, 0];
      side.forEach((symbol, at) => {
        const below = symbol < 0 ? this.families[~symbol] : { alphabet: [symbol], longest: 1, linear: true, size: 1 };
        if (below === undefined) {
          recursions++;
          left &&= at === 0;
          right &&= at === side.length - 1;
          return;
        }
        for (const mark of below.alphabet) alphabet.add(mark);
        tick(alphabet.size);
        length =
          below.longest === Infinity ? Infinity : Math.max(length, Math.min(length + below.longest, Number.MAX_VALUE));
        size += below.size;
        linear &&= below.linear;
      });
      grows ||= recursions > 0 && length > 0;
      branches ||= recursions > 1;
      longest = Math.max(longest, length);
    }
    if (grows || (branches && longest > 0)) longest = Infinity;
    return { members, alphabet, longest, linear: linear && (left || right), embeds: !left && !right, size };
  }

  private constantOf(nonterminal: number): Protonotion | undefined {
    const [side, other] = this.productions[nonterminal]!;
    if (side === undefined || other !== undefined) return undefined;
    const parts = side.map((symbol) => {
      if (symbol < 0) return this.constants[~symbol];
      const mark = this.marks.markOf(symbol);
      return mark === undefined ? undefined : [{ mark, count: 1 }];
    });
    if (!parts.every((part) => part !== undefined)) return undefined;
    const value = concatenate(parts.flat());
    const size = value.reduce((sum, piece) => sum + (typeof piece === 'string' ? piece.length : 1), 0);
    return size <= LONGEST_CONSTANT ? value : undefined;
  }
}
