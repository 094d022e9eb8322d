// A parameter stands for any protonotion of its metanotion but the empty one. It is kept as one mark, such as `KEYS#0`,
// which no protonotion has. So two values that are equal with it are equal whatever it stands for.
import type { Grammar } from '../grammar/grammar.js';
import { statesAfter } from '../meta/every-protonotion.js';
import type { Language } from '../meta/language.js';
import { languagesOf } from '../meta/languages.js';
import type { EarleySet } from '../meta/recogniser.js';
import type { Run } from '../notion/protonotion.js';

export function parameter(metanotion: string, number: number): Run {
  return { mark: `${metanotion}#${number}`, count: 1 };
}

/** Undefined if the text is no parameter. */
export function readParameter(text: string): Run | undefined {
  return /^[A-Z][^\s#]*#(?:0|[1-9]\d?)$/.test(text) ? { mark: text, count: 1 } : undefined;
}

export function isParameter(piece: string | Run | number): boolean {
  return typeof piece === 'object' && piece.mark[0]! >= 'A' && piece.mark[0]! <= 'Z';
}

export const metanotionOf = ({ mark }: Run): string => mark.slice(0, mark.indexOf('#'));

export const numberOf = ({ mark }: Run): number => Number(mark.slice(mark.indexOf('#') + 1));

/** Undefined if a parameter of this metanotion could stand for nothing. */
export function rangeOf(grammar: Grammar, metanotion: string): Language | undefined {
  if (!grammar.metarules.has(metanotion) && !grammar.tokens.has(metanotion)) return undefined;
  const language = languagesOf(grammar).get(metanotion);
  return language.empty || language.longest === 0 ? undefined : language;
}

/** `DECSETY DEC` is no sentential form of `DECSETY`, so the metarules of a parameter are opened, up to this deep. */
const DEEPEST = 4;

/** Whether pieces are shown to be a protonotion of a metanotion, whatever their parameters stand for. */
export function alwaysBelongs<Piece extends string | Run | number>(
  grammar: Grammar,
  pieces: readonly Piece[],
  metanotion: string,
  after: (state: EarleySet, piece: Piece) => EarleySet | null | undefined,
): boolean {
  const next = (state: EarleySet, piece: Piece, depth: number): Iterable<EarleySet | null | undefined> => {
    if (!isParameter(piece)) return [after(state, piece)];
    const range = rangeOf(grammar, metanotionOf(piece as Run));
    return (range && statesAfter(state, range, depth)) ?? [undefined];
  };
  const holds = (depth: number): boolean => {
    let states = new Set([languagesOf(grammar).get(metanotion).start]);
    for (const piece of pieces) {
      const reached = new Set<EarleySet>();
      for (const state of states) {
        for (const target of next(state, piece, depth)) {
          if (!target) return false;
          reached.add(target);
        }
      }
      states = reached;
    }
    return [...states].every(({ accepts }) => accepts);
  };
  for (let depth = 0; depth <= DEEPEST; depth++) if (holds(depth)) return true;
  return false;
}
