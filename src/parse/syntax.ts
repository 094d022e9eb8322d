/* A skeleton in the tables that Earley's recogniser runs on. */
import { Dots, Prediction, spread, type Lookahead } from '../context-free/dots.js';
import { isTerminal } from '../solve/clause.js';
import { tick } from '../source/meter.js';
import { Bindings } from '../unify/bindings.js';
import { alwaysHold, fillersOf, isUnconditional, loneMembers } from './idle.js';
import type { Nonterminal, Production, Skeleton, Word } from './skeleton.js';
import { linkedTerminal, quotedTerminal, type Terminal } from './terminal.js';

/** A production as a sequence of symbols. Nonterminals have their own numbers, and terminals those that follow. */
export interface Sequence {
  readonly head: Nonterminal;
  readonly production: Production;
  readonly symbols: readonly number[];
  /** For each symbol, the part that it is, or -1 for a terminal. */
  readonly parts: readonly number[];
  /** As `Reading.lone`. */
  readonly lone: readonly boolean[] | undefined;
  readonly isUnconditional: boolean;
}

export const END_OF_TEXT = -1;

export class Syntax {
  readonly terminals: Terminal[] = [];
  readonly firstTerminal: number;
  /** By the number of their production in `dots`. */
  readonly sequences: readonly Sequence[];
  readonly dots: Dots;
  /** By symbol: whether every phrase of it is sure to hold. */
  readonly holds: readonly boolean[];
  /** Where nothing is sought: outside words, and inside one. */
  readonly outside: Prediction;
  readonly inside: Prediction;
  private readonly byCode: (Lookahead | undefined)[] = [];
  private readonly byTerminals = new Map<string, Lookahead>();

  constructor(readonly skeleton: Skeleton) {
    const { nonterminals, program } = skeleton;
    const store = new Bindings(program.planner);
    const fillers = fillersOf(skeleton);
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
      return {
        head,
        production,
        symbols,
        parts,
        lone: loneMembers(production),
        isUnconditional: isUnconditional(production) && !fillers.has(head),
      };
    };
    this.firstTerminal = nonterminals.length;
    this.sequences = nonterminals.flatMap((head) => head.productions.map((production) => sequenceOf(head, production)));
    const productions = this.sequences.map(({ head, symbols }) => ({ head: head.id, body: symbols }));
    this.dots = new Dots(nonterminals.length + this.terminals.length, productions);
    this.holds = [...alwaysHold(skeleton), ...this.terminals.map(() => true)];
    this.inside = new Prediction(this.dots, (symbol) => symbol >= this.firstTerminal);
    this.outside = new Prediction(this.dots, (symbol) => symbol >= this.firstTerminal || !!this.wordOf(symbol));
  }

  sequencesOf(symbol: number): Sequence[] {
    return this.dots.startsOf(symbol).map((dot) => this.sequences[this.dots.production[dot]!]!);
  }

  terminalOf(symbol: number): Terminal | undefined {
    return symbol < this.firstTerminal ? undefined : this.terminals[symbol - this.firstTerminal];
  }

  wordOf(symbol: number): Word | undefined {
    return symbol < this.firstTerminal ? this.skeleton.nonterminals[symbol]!.word : undefined;
  }

  /** The terminals that a symbol leads to. */
  terminalsFrom(start: number, { isScanned }: Prediction): Terminal[] {
    return spread(new Uint8Array(this.dots.uses.length), [start], (symbol) =>
      isScanned(symbol) ? [] : this.sequencesOf(symbol).flatMap(({ symbols }) => symbols),
    ).flatMap((symbol) => this.terminalOf(symbol) ?? []);
  }

  lookahead(code: number): Lookahead {
    return this.byCode[code + 1] ?? (this.byCode[code + 1] = this.lookaheadOf(code));
  }

  private lookaheadOf(code: number): Lookahead {
    const { program, nonterminals, words, start } = this.skeleton;
    const terminals = this.terminals.flatMap((terminal, at) =>
      code !== END_OF_TEXT && canStartWith(terminal, code, program.grammar.ignoreCase) ? at + this.firstTerminal : [],
    );
    const key = code === END_OF_TEXT ? 'end' : terminals.join();
    if (!this.byTerminals.has(key)) {
      // Anything may follow a word, which ends where it can go no further.
      const ending = [...nonterminals.filter(({ word }) => word), ...words.map(({ any }) => any)].map(({ id }) => id);
      this.byTerminals.set(key, this.dots.lookahead(terminals, code === END_OF_TEXT ? [...ending, start.id] : ending));
    }
    return this.byTerminals.get(key)!;
  }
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
