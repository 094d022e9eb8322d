/* Random values for the unknowns that terminals are spelled by. */
import { tokenIn, type Terminal } from '../../derivation/terminals.js';
import type { Language } from '../../meta/language.js';
import { isTokenSymbol } from '../../meta/token-marks.js';
import { concatenate, type Protonotion, type Run } from '../../notion/protonotion.js';
import { tokenMark } from '../../notion/token-mark.js';
import type { Goal, RuleProof } from '../../solve/goal.js';
import { termOf } from '../../solve/program.js';
import type { Stepper } from '../../solve/stepper.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { protonotionOf } from '../../unify/solid.js';

/** How many values are tried for an unknown that has many. */
export const TRIES = 8;
/** After this many free choices, each metanotion takes a shortest alternative. */
const FREE_CHOICES = 12;
const MOST_STEPS = 1000;
/** In characters. */
const MEAN_TOKEN = 3;

/** All the protonotions of a language if they are few, or else some short ones. */
export function someProtonotions(language: Language, random: Random): readonly Protonotion[] {
  const draw = (): Protonotion[] => drawn(language, random);
  return language.few ?? Array.from({ length: TRIES }, draw).flat();
}

/** One, by the metarules, or none if this try grows too long. */
function drawn({ syntax, nonterminal }: Language, random: Random): Protonotion[] {
  const marks: (string | Run)[] = [];
  const pending = [~nonterminal];
  for (let steps = 0, choices = 0; pending.length > 0; steps++, tick()) {
    if (steps > MOST_STEPS) return [];
    const symbol = pending.pop()!;
    if (isTokenSymbol(symbol)) {
      const sort = syntax.marks.sortOf(symbol);
      const size = Math.ceil(MEAN_TOKEN * random.exponential());
      const text = typeof sort === 'string' ? sort : sort.draw(() => random.fraction(), size);
      if (!text) return [];
      marks.push({ mark: tokenMark(text), count: 1 });
    } else if (symbol >= 0) marks.push(String.fromCodePoint(symbol));
    else {
      let sides = syntax.productions[~symbol]!;
      if (sides.length > 1 && choices++ >= FREE_CHOICES)
        sides = sides.filter((side) => syntax.shortestOf(side) === syntax.shortest[~symbol]);
      for (const each of sides[random.below(sides.length)]!.toReversed()) pending.push(each);
    }
  }
  return [concatenate(marks)];
}

/** A quoted member, or a ground goal that has been found to be a token. Undefined for any other. */
export function terminalOf(piece: string | Goal, { program, store }: Stepper): Terminal | undefined {
  if (typeof piece === 'string') return { spelling: piece, patterns: undefined, word: undefined };
  const { kind, slots } = (piece.proof as RuleProof).link.clause;
  if (kind !== 'token') return undefined;
  const spelling = tokenIn(protonotionOf(store.solidOf(termOf(piece, store))!))!;
  return { spelling, patterns: [program.grammar.tokens.get(slots[0]!.metanotion)!], word: undefined };
}
