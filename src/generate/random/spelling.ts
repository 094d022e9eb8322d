/* Random values for the unknowns that terminals are spelled by. */
import type { Grammar } from '../../grammar/grammar.js';
import { foldCase } from '../../grammar/pattern/characters.js';
import type { Language } from '../../meta/language.js';
import { isTokenSymbol } from '../../meta/token-marks.js';
import { concatenate, type Protonotion, type Run } from '../../notion/protonotion.js';
import { tokenMark } from '../../notion/token-mark.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';

/** How many values are tried for an unknown that has many. */
const TRIES = 8;
/** After this many free choices, each metanotion takes a shortest alternative. */
const FREE_CHOICES = 12;
const MOST_STEPS = 1000;
/** In characters. */
const MEAN_TOKEN = 3;

/** All the protonotions of a language if they are few, or else some short ones. No token in them is a keyword. */
export function someProtonotions(language: Language, grammar: Grammar, random: Random): readonly Protonotion[] {
  const draw = (): Protonotion[] => drawn(language, keywordsOf(grammar), random);
  return language.few ?? Array.from({ length: TRIES }, draw).flat();
}

/** One, by the metarules, or none if this try grows too long or hits a keyword. */
function drawn({ syntax, nonterminal }: Language, keywords: ReadonlySet<string>, random: Random): Protonotion[] {
  const marks: (string | Run)[] = [];
  const pending = [~nonterminal];
  for (let steps = 0, choices = 0; pending.length > 0; steps++, tick()) {
    if (steps > MOST_STEPS) return [];
    const symbol = pending.pop()!;
    if (isTokenSymbol(symbol)) {
      const sort = syntax.marks.sortOf(symbol);
      const size = Math.ceil(MEAN_TOKEN * random.exponential());
      const text = typeof sort === 'string' ? sort : sort.draw(() => random.fraction(), size);
      if (!text || (text !== sort && keywords.has(text))) return [];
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

const keywords = new WeakMap<Grammar, Set<string>>();

function keywordsOf(grammar: Grammar): ReadonlySet<string> {
  if (!keywords.has(grammar)) {
    const members = grammar.rules.flatMap(({ alternatives }) => alternatives.flat());
    const words = members.flatMap((member) => (member.kind === 'quoted' ? member.spelling.trim() : []));
    keywords.set(grammar, new Set(grammar.ignoreCase ? words.map(foldCase) : words));
  }
  return keywords.get(grammar)!;
}
