// Grammars and derivations with walks.
import { onTestFinished, vi } from 'vitest';
import { loadGrammar, parse } from '../../src/index.js';
import { WalkWriter } from '../../src/lemma/walk/writer.js';

/** For one test, even a short derivation has walks. */
export function writeEveryWalk() {
  const { stepOf } = WalkWriter.prototype;
  const spy = vi.spyOn(WalkWriter.prototype, 'stepOf').mockImplementation(function (...args) {
    this.passed = Infinity;
    return stepOf.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
}

const TOKENS = `%token NAME /[a-z]+/
  %different where NAME1 is not NAME2
  NAME name: NAME.`;

const spelled = (rules) => `%symbols LETTER
  LETTER :: a; b; c; d.  WORD :: EMPTY; WORD LETTER.  NAME :: < WORD LETTER >.
  < LETTER > name: LETTER.
  < WORD LETTER1 LETTER2 > name: < WORD LETTER1 > name, LETTER2.
  where LETTER1 precedes LETTER2 in WORD1 LETTER1 WORD2 LETTER2 WORD3: .
  ${rules}`;

export const NAMES = {
  tokens: TOKENS,
  'letters from the right': spelled(`where <> is not NAME: .  where NAME is not <>: .
    where < WORD1 LETTER > is not < WORD2 LETTER >: where < WORD1 > is not < WORD2 >.
    where < WORD1 LETTER1 > is not < WORD2 LETTER2 >:
      where LETTER1 precedes LETTER2 in abcd; where LETTER2 precedes LETTER1 in abcd.`),
  'an order': spelled(`where NAME1 is not NAME2: where NAME1 comes before NAME2; where NAME2 comes before NAME1.
    where <> comes before NAME: .
    where < LETTER WORD1 > comes before < LETTER WORD2 >: where < WORD1 > comes before < WORD2 >.
    where < LETTER1 WORD1 > comes before < LETTER2 WORD2 >: where LETTER1 precedes LETTER2 in abcd.`),
};

/** How a list grows, and how it is taken apart. */
export const LISTS = {
  'from its last element': ['LIST NAME1', 'LIST NAME1'],
  'from its first element': ['LIST NAME1', 'NAME1 LIST'],
  'from its outermost cell': ['( LIST ) NAME1', '( LIST ) NAME1'],
};

/** `+ab;` adds a name that is new, and `?ab;` asks for one that is there. */
export function listGrammar(names, list) {
  const [grown, taken] = LISTS[list];
  return loadGrammar(`%start items in EMPTY
    ${NAMES[names]}
    LIST :: EMPTY; ${grown}.
    items in LIST: ;
      "+", NAME1 name, ";", where NAME1 is new to LIST, items in ${grown};
      "?", NAME name, ";", where NAME is in LIST, items in LIST.
    where NAME is new to EMPTY: .
    where NAME is new to ${taken}: where NAME is not NAME1, where NAME is new to LIST.
    where NAME1 is in ${taken}: .
    where NAME is in ${taken}: where NAME is not NAME1, where NAME is in LIST.`);
}

/** The names over four letters, the shortest first. */
export const nameOf = (number) => (number < 4 ? '' : nameOf((number >> 2) - 1)) + 'abcd'[number % 4];

export function listText(count) {
  const names = Array.from({ length: count }, (_, at) => nameOf(at));
  return [...names.map((name) => `+${name};`), ...names.map((name) => `?${name};`)].join('');
}

export function derivationOf(grammar, text) {
  const [{ derivation }] = parse(grammar, text, { derivations: true, limit: 1 });
  return derivation;
}
