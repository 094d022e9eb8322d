/* Random values for names, and for the other unknowns that terminals are spelled by. */
import { anyOf, spareLetters } from '../../context-free/random/chance.js';
import { spellingOf } from '../../derivation/terminals.js';
import type { Language } from '../../meta/language.js';
import { isTokenSymbol } from '../../meta/token-marks.js';
import { concatenate, writtenOut, type Protonotion, type Run } from '../../notion/protonotion.js';
import { tokenMark } from '../../notion/token-mark.js';
import type { Clause } from '../../solve/clause.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { protonotionOf } from '../../unify/solid.js';
import type { Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import type { Solid, Term } from '../../unify/term.js';

/** A metarule that goes round without making a mark is given up after so many steps. */
const MOST_STEPS = 1000;

/** Gives each unknown of a term a value at random. Undefined if that fails; the caller then undoes it. */
export function filledIn(term: Term, store: Store, random: Random, failures = 0): Solid | undefined {
  for (const unknown of store.unknownsOf([term])) {
    const language = unknown.sort.language!;
    const own = language.few ? undefined : drawn(language, random, spareLetters(random, failures));
    const value = own ? store.solid(own) : anyOf(fewOf(unknown.sort, store), random);
    if (value === undefined || !store.unify(unknown, value)) return undefined;
  }
  return store.solidOf(term);
}

const few = new WeakMap<Sort, readonly Solid[]>();

function fewOf(sort: Sort, store: Store): readonly Solid[] {
  if (!few.has(sort)) few.set(sort, sort.language!.few?.map((value) => store.solid(value)) ?? []);
  return few.get(sort)!;
}

/** The text of a notion that is a terminal by a clause. */
export function textOf(notion: Solid, { kind }: Clause): string | undefined {
  const spelling = spellingOf({ kind: 'symbol', notion: protonotionOf(notion), declared: kind === 'declared' });
  return spelling && writtenOut(spelling);
}

/** One, by the metarules. Its lists grow by `spare` items in all. */
function drawn({ syntax, nonterminal }: Language, random: Random, spare: number): Protonotion | undefined {
  const marks: (string | Run)[] = [];
  const pending = [~nonterminal];
  for (let steps = 0; pending.length > 0; steps++, tick()) {
    if (steps > MOST_STEPS) return undefined;
    const symbol = pending.pop()!;
    if (isTokenSymbol(symbol)) {
      const sort = syntax.marks.sortOf(symbol);
      const text =
        typeof sort === 'string' ? sort : sort.draw(() => random.fraction(), sort.shortestText + Math.max(0, spare));
      if (!text) return undefined;
      marks.push({ mark: tokenMark(text), count: 1 });
    } else if (symbol >= 0) marks.push(String.fromCodePoint(symbol));
    else {
      let sides = syntax.productions[~symbol]!;
      const growing = sides.filter((side) => side.includes(symbol));
      const shortest = (): typeof sides => sides.filter((side) => syntax.shortestOf(side) === syntax.shortest[~symbol]);
      if (growing.length > 0) sides = spare-- > 0 ? growing : sides.filter((side) => !growing.includes(side));
      else if (steps > MOST_STEPS / 10) sides = shortest();
      for (const each of sides[random.below(sides.length)]!.toReversed()) pending.push(each);
    }
  }
  return concatenate(marks);
}
