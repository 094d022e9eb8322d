import type { Grammar } from '../grammar/grammar.js';
import { quotient, remainder, type Count } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { isTokenMark, tokenText } from '../notion/token-mark.js';
import { TokenMarks } from './token-marks.js';

/** A small mark as its code point, a sort of token as `TokenMarks` numbers it, or nonterminal `n` as `~n`, which is negative. */
export type MetaSymbol = number;

/** For each nonterminal, its right-hand sides. */
export type Productions = (readonly MetaSymbol[])[][];

export const codeOf = (mark: string): number => mark.codePointAt(0)!;

/** A longer run in a metarule is made of helpers that double each other. */
export const WRITTEN_OUT = 256;

/** The nonterminal of each metanotion: the metarules in their order, and then the tokens. */
export function nonterminalsOf(grammar: Grammar): Map<string, number> {
  const { metarules, tokens } = grammar;
  return new Map([...metarules.keys(), ...tokens.keys()].map((name, number) => [name, number]));
}

/** The metarules and tokens as a context-free grammar. Helpers for long runs follow them. */
export function productionsOf(grammar: Grammar, marks: TokenMarks): Productions {
  const numbers = nonterminalsOf(grammar);
  const symbolOf = (mark: string): MetaSymbol => (isTokenMark(mark) ? marks.symbolOf(tokenText(mark)) : codeOf(mark));
  const productions: Productions = [...numbers].map(() => []);

  const run = (mark: MetaSymbol, count: Count): MetaSymbol[] => {
    if (count <= WRITTEN_OUT) return Array<MetaSymbol>(Number(count)).fill(mark);
    const powers: MetaSymbol[] = [];
    for (let power = mark; count !== 0; count = quotient(count, 2)) {
      if (remainder(count, 2) === 1) powers.push(power);
      power = ~(productions.push([[power, power]]) - 1);
    }
    // The longest comes first, or `afterRun` would find each too late to pass over it.
    return powers.reverse();
  };
  const symbols = ({ parts }: Hypernotion): MetaSymbol[] =>
    parts.flatMap((part) =>
      part.kind === 'metanotion'
        ? ~numbers.get(part.metanotion)!
        : part.marks.flatMap((piece) =>
            typeof piece === 'string' ? [...piece].map(codeOf) : run(symbolOf(piece.mark), piece.count),
          ),
    );

  for (const [name, number] of numbers) {
    const alternatives = grammar.metarules.get(name)?.alternatives.map(symbols);
    productions[number] = alternatives ?? [[marks.symbolOf(TokenMarks.patternOf(grammar, name))]];
  }
  return productions;
}

/** The nonterminals that each one calls. */
export function callsOf(productions: Productions): number[][] {
  return productions.map((sides) =>
    sides.flatMap((side) => side.filter((symbol) => symbol < 0).map((symbol) => ~symbol)),
  );
}
