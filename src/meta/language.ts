import { add, multiply, negate, subtract, type Count } from '../notion/count.js';
import { concatenate, equal, type Protonotion } from '../notion/protonotion.js';
import { atRound, type Series } from '../notion/series.js';
import { tick } from '../source/meter.js';
import { Envelope } from './envelope.js';
import { generate } from './generation.js';
import type { Metasyntax } from './metasyntax.js';
import type { EarleySet, Recogniser } from './recogniser.js';
import { after, orbit } from './state.js';
import { isTokenSymbol } from './token-marks.js';

/** The runs of `mark` whose lengths are `least`, `least + stride`, `least + 2 * stride`, and so on. */
export interface Progression {
  readonly mark: string;
  readonly least: number;
  readonly stride: number;
}

/** The most protonotions that are worth trying one by one, and the longest. */
const FEW = 40;
const SHORT = 200;

/** How far a run is followed to see whether a language is a progression. */
const LONGEST_LASSO = 4096;

/** Lengths up to this can be added to each other many times over, and stay exact. */
const EXACT = 2 ** 40;

let identities = 0;

/** The protonotions of a metanotion. Whatever is costly is worked out when it is first asked for. */
export class Language {
  readonly id: number = identities++;
  /** Code points, and the symbols of `TokenMarks`. */
  readonly alphabet: ReadonlySet<number>;
  /** In marks. Vast ones are only bounds: `shortest` is rounded down, and `longest` up to Infinity. */
  readonly shortest: number;
  readonly longest: number;
  readonly empty: boolean;
  /** Its one protonotion, if its rules leave no choice or it has only the empty one. */
  readonly constant: Protonotion | undefined;
  private cachedStart: EarleySet | undefined;
  private cachedEnvelope: Envelope | undefined;
  private cachedMirror: Envelope | undefined;
  private cachedProgression: Progression | null | undefined;
  private cachedFew: readonly Protonotion[] | null | undefined;

  constructor(
    readonly name: string,
    readonly syntax: Metasyntax,
    readonly nonterminal: number,
    private readonly recogniser: Recogniser,
  ) {
    const [{ alphabet, longest }, shortest] = [syntax.families[nonterminal]!, syntax.shortest[nonterminal]!];
    this.alphabet = alphabet;
    this.shortest = shortest === Infinity ? shortest : Math.min(shortest, EXACT);
    this.longest = longest > EXACT ? Infinity : longest;
    this.empty = this.shortest === Infinity;
    this.constant = shortest === 0 && longest === 0 ? [] : syntax.constants[nonterminal];
  }

  get finite(): boolean {
    return this.longestText < Infinity;
  }

  /** No protonotion is longer, where a token's mark counts as long as its text. */
  private get longestText(): number {
    let widest = 1;
    for (const symbol of this.alphabet) {
      const sort = isTokenSymbol(symbol) ? this.syntax.marks.sortOf(symbol) : '';
      widest = Math.max(widest, typeof sort === 'string' ? sort.length : sort.longestText);
    }
    return widest * this.syntax.families[this.nonterminal]!.longest;
  }

  /** The start of its exact automaton. */
  get start(): EarleySet {
    return (this.cachedStart ??= this.recogniser.start(this.nonterminal));
  }

  get envelope(): Envelope {
    return (this.cachedEnvelope ??= new Envelope(this.syntax, this.nonterminal));
  }

  /** The envelope of its protonotions read backwards. */
  get mirror(): Envelope {
    return (this.cachedMirror ??= new Envelope(this.syntax.mirror, this.nonterminal));
  }

  get progression(): Progression | undefined {
    if (this.cachedProgression === undefined) this.cachedProgression = this.findProgression();
    return this.cachedProgression ?? undefined;
  }

  /** All its protonotions, if they are few and short. */
  get few(): readonly Protonotion[] | undefined {
    if (this.cachedFew === undefined) {
      const values: Protonotion[] = [];
      const short = this.longestText <= SHORT;
      if (short) for (const value of this.protonotions()) if (values.push(value) > FEW) break;
      this.cachedFew = short && values.length <= FEW ? values : null;
    }
    return this.cachedFew ?? undefined;
  }

  /** Exact. Throws `OutOfReach` for a very long run that the rules count. */
  contains(protonotion: Protonotion): boolean {
    if (this.constant !== undefined) return equal(this.constant, protonotion);
    return after(this.start, protonotion)?.accepts === true;
  }

  /** Whether it contains the series at every round below `rounds`. False also where that cannot be shown. */
  containsSeries(series: Series, rounds: Count): boolean {
    if (series.every((piece) => typeof piece === 'string' || !piece.growth)) return this.contains(atRound(series, 0));
    let states = new Set([this.start]);
    for (const piece of series) {
      const reached = new Set<EarleySet>();
      for (const state of states) {
        let ends: Iterable<EarleySet | undefined> | undefined;
        if (typeof piece === 'string' || !piece.growth) ends = [after(state, [piece])];
        else {
          const last = add(piece.count, multiply(piece.growth, subtract(rounds, 1)));
          const [least, most, stride] =
            piece.growth > 0 ? [piece.count, last, piece.growth] : [last, piece.count, negate(piece.growth)];
          ends = least < 0 ? undefined : orbit(state, piece.mark, least, stride, most);
        }
        for (const end of ends ?? [undefined]) {
          if (end === undefined) return false;
          reached.add(end);
        }
      }
      states = reached;
    }
    return [...states].every((state) => state.accepts);
  }

  /** Lazily, shortest first, each once. Throws `OutOfReach` if the next is too long to find. */
  *protonotions(): Generator<Protonotion, void> {
    const { constant, progression } = this;
    if (constant !== undefined) yield constant;
    else if (progression === undefined) yield* generate(this.start, [...this.alphabet], this.longestText);
    else
      for (let count = progression.least; ; count += progression.stride)
        yield concatenate([{ mark: progression.mark, count }]);
  }

  private findProgression(): Progression | null {
    const [code] = this.alphabet;
    if (this.alphabet.size !== 1 || isTokenSymbol(code!) || this.finite) return null;
    const path = new Map<EarleySet, number>();
    let state = this.start;
    for (; !path.has(state); state = state.step(code!)!) {
      tick();
      if (path.size > LONGEST_LASSO) return null;
      path.set(state, path.size);
    }
    const states = [...path.keys()];
    const twiceRound = [...states, ...states.slice(path.get(state))];
    const lengths = twiceRound.flatMap((each, length) => (each.accepts ? [length] : []));
    const [least, stride] = [lengths[0]!, lengths[1]! - lengths[0]!];
    return lengths.every((length, at) => length === least + at * stride)
      ? { mark: String.fromCodePoint(code!), least, stride }
      : null;
  }
}
