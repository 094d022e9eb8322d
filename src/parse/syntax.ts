/* A skeleton in the tables that Earley's recogniser runs on. */
import { isTerminal } from '../solve/clause.js';
import { tick } from '../source/meter.js';
import { Bindings } from '../unify/bindings.js';
import { idleMembers } from './idle.js';
import type { Nonterminal, Production, Skeleton } from './skeleton.js';
import { linkedTerminal, quotedTerminal, type Terminal } from './terminal.js';

/** A production as a sequence of symbols. Nonterminals have their own numbers, and terminals those that follow. */
export interface Sequence {
  readonly head: Nonterminal;
  readonly production: Production;
  readonly symbols: readonly number[];
  /** For each symbol, the part that it is, or -1 for a terminal. */
  readonly parts: readonly number[];
  /** As `Reading.idle`. */
  readonly idle: readonly boolean[] | undefined;
  /** The number of its first dot. */
  readonly start: number;
}

/** What can begin at a place where some symbols are awaited. */
export class Prediction {
  /** For each symbol: the dots that follow it, if it is the first of its sequence to have text. */
  readonly after: Map<number, number[]> = new Map();
  /** The terminals and words among them, by the class of the character that they can begin with. */
  readonly scanned: (readonly number[] | undefined)[] = [];
  readonly wider: (Prediction | undefined)[] = [];
}

/** The characters that begin the same terminals. */
export interface Lookahead {
  readonly id: number;
  /** For each symbol, whether it can begin so; for each dot, whether what follows it can. */
  readonly begins: Uint8Array;
  readonly fits: Uint8Array;
}

export const END_OF_TEXT = -1;

export class Syntax {
  readonly terminals: Terminal[] = [];
  readonly firstTerminal: number;
  /** For each dot: its sequence, and the symbol after it or -1. */
  readonly sequenceAt: Sequence[] = [];
  readonly next: Int32Array;
  readonly headAt: Int32Array;
  readonly nullable: Uint8Array;
  /** Outside words, and inside one. */
  readonly noPrediction: readonly [Prediction, Prediction] = [new Prediction(), new Prediction()];
  private readonly sequences: Sequence[][];
  /** For each symbol, the dots before it. */
  private readonly uses: number[][];
  private readonly byCode: (Lookahead | undefined)[] = [];
  private readonly byTerminals = new Map<string, Lookahead>();

  constructor(readonly skeleton: Skeleton) {
    const { nonterminals, program } = skeleton;
    const store = new Bindings(program.planner);
    const idleIn = idleMembers(nonterminals);
    const numbers = new Map<string, number>();
    const numberOf = (terminal: Terminal): number => {
      if (!numbers.has(terminal.key))
        numbers.set(terminal.key, nonterminals.length + this.terminals.push(terminal) - 1);
      return numbers.get(terminal.key)!;
    };
    const sequenceOf = (head: Nonterminal, production: Production): Sequence => {
      const { link } = production;
      const pairs: [symbol: number, part: number][] = [];
      let part = 0;
      if (link === undefined) pairs.push([production.parts[0]!.id, 0]);
      else if (isTerminal(link.clause)) pairs.push([numberOf(linkedTerminal(link, program.grammar, store)), -1]);
      for (const member of link?.clause.body ?? []) {
        const terminal = member.kind === 'quoted' && quotedTerminal(member.spelling, program.grammar);
        if (terminal) pairs.push([numberOf(terminal), -1]);
        else if (member.kind !== 'quoted' && production.parts[part++])
          pairs.push([production.parts[part - 1]!.id, part - 1]);
      }
      tick(pairs.length);
      const [symbols, parts] = [pairs.map(([symbol]) => symbol), pairs.map(([, part]) => part)];
      const sequence = { head, production, symbols, parts, idle: idleIn(production), start: this.sequenceAt.length };
      for (let dot = 0; dot <= symbols.length; dot++) this.sequenceAt.push(sequence);
      return sequence;
    };
    this.firstTerminal = nonterminals.length;
    this.sequences = nonterminals.map((head) => head.productions.map((production) => sequenceOf(head, production)));
    this.next = Int32Array.from(this.sequenceAt, ({ symbols, start }, dot) => symbols[dot - start] ?? -1);
    this.headAt = Int32Array.from(this.sequenceAt, ({ head }) => head.id);
    this.uses = Array.from({ length: nonterminals.length + this.terminals.length }, () => []);
    this.next.forEach((symbol, dot) => this.uses[symbol]?.push(dot));
    this.nullable = new Uint8Array(this.uses.length);
    const isEmpty = ({ head, symbols }: Sequence): number[] =>
      symbols.every((symbol) => this.nullable[symbol]) ? [head.id] : [];
    spread(this.nullable, this.sequences.flat().flatMap(isEmpty), (symbol) =>
      this.uses[symbol]!.flatMap((dot) => isEmpty(this.sequenceAt[dot]!)),
    );
  }

  sequencesOf(nonterminal: number): readonly Sequence[] {
    return this.sequences[nonterminal]!;
  }

  /** Whether a symbol is read in one piece. */
  isScanned(symbol: number, inWord: boolean): boolean {
    return symbol >= this.firstTerminal || (!inWord && this.skeleton.nonterminals[symbol]!.word !== undefined);
  }

  /** The symbols that some lead to, themselves among them. */
  reachable(symbols: readonly number[], inWord: boolean): number[] {
    const seen = new Uint8Array(this.uses.length);
    return spread(seen, symbols, (each) =>
      this.isScanned(each, inWord) ? [] : this.sequences[each]!.flatMap((one) => one.symbols),
    );
  }

  /** The prediction with one more symbol awaited. */
  awaiting(prediction: Prediction, symbol: number, inWord: boolean): Prediction {
    let wider = prediction.wider[symbol];
    if (wider === undefined && prediction.after.has(symbol)) wider = prediction.wider[symbol] = prediction;
    if (wider !== undefined) return wider;
    wider = new Prediction();
    const { after } = wider;
    for (const [each, dots] of prediction.after) after.set(each, dots);
    tick(after.size);
    after.set(symbol, []);
    for (const todo = [symbol]; todo.length > 0; tick()) {
      const head = todo.pop()!;
      for (const { symbols, start } of this.isScanned(head, inWord) ? [] : this.sequences[head]!) {
        for (const [at, first] of symbols.entries()) {
          if (!after.has(first)) todo.push(first);
          after.set(first, [...(after.get(first) ?? []), start + at + 1]);
          if (!this.nullable[first]) break;
        }
      }
    }
    return (prediction.wider[symbol] = wider);
  }

  lookahead(code: number): Lookahead {
    let lookahead = this.byCode[code + 1];
    if (lookahead !== undefined) return lookahead;
    const terminals = this.terminals.flatMap((terminal, at) =>
      code !== END_OF_TEXT && canStartWith(terminal, code, this.skeleton.program.grammar.ignoreCase)
        ? at + this.firstTerminal
        : [],
    );
    const key = code === END_OF_TEXT ? 'end' : terminals.join();
    lookahead = this.byTerminals.get(key) ?? this.lookaheadOf(terminals, code === END_OF_TEXT);
    this.byTerminals.set(key, lookahead);
    return (this.byCode[code + 1] = lookahead);
  }

  /** It rules nothing out. */
  get anything(): Lookahead {
    const fill = (length: number): Uint8Array => new Uint8Array(length).fill(1);
    return { id: 0, begins: fill(this.uses.length), fits: fill(this.next.length) };
  }

  private lookaheadOf(terminals: readonly number[], atEnd: boolean): Lookahead {
    const { next, headAt, nullable, sequenceAt, skeleton } = this;
    const [begins, follows, fits] = [this.uses, this.uses, next].map(({ length }) => new Uint8Array(length)) as [
      Uint8Array,
      Uint8Array,
      Uint8Array,
    ];
    /** Marks a dot and those before it with only nullable symbols in between. Returns the first of them. */
    const markFrom = (dot: number, before: number[]): number => {
      for (const { start } = sequenceAt[dot]!; ; dot--) {
        fits[dot] = 1;
        if (dot > start) before.push(next[dot - 1]!);
        if (dot === start || !nullable[next[dot - 1]!]) return dot;
      }
    };
    // Anything may follow a word, which ends where it can go no further.
    const followed = skeleton.nonterminals.flatMap(({ id, word }) => (word ? id : []));
    followed.push(...skeleton.words.map(({ any }) => any.id), ...(atEnd ? [skeleton.start.id] : []));
    spread(begins, terminals, (symbol) =>
      this.uses[symbol]!.flatMap((dot) => (markFrom(dot, followed) === sequenceAt[dot]!.start ? headAt[dot]! : [])),
    );
    spread(follows, followed, (symbol) => {
      const last: number[] = [];
      for (const { start, symbols } of this.sequences[symbol] ?? []) markFrom(start + symbols.length, last);
      return last;
    });
    return { id: this.byTerminals.size + 1, begins, fits };
  }
}

/** Marks some numbers, and all that follow from them. Returns those. */
function spread(marked: Uint8Array, first: readonly number[], more: (each: number) => readonly number[]): number[] {
  const all: number[] = [];
  for (const todo = [...first]; todo.length > 0; tick()) {
    const each = todo.pop()!;
    if (marked[each]) continue;
    marked[each] = 1;
    all.push(each);
    for (const other of more(each)) todo.push(other);
  }
  return all;
}

function canStartWith({ texts, pattern, expected }: Terminal, code: number, ignoreCase: boolean): boolean {
  if (pattern) return (ignoreCase ? pattern.folded : pattern).canStartWith(code);
  return (texts ?? expected).some((text) => text.codePointAt(0) === code);
}

const syntaxes = new WeakMap<Skeleton, Syntax>();

export function syntaxOf(skeleton: Skeleton): Syntax {
  if (!syntaxes.has(skeleton)) syntaxes.set(skeleton, new Syntax(skeleton));
  return syntaxes.get(skeleton)!;
}
