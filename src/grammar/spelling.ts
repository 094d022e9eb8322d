import { concatenate, type Protonotion, type Run } from '../notion/protonotion.js';
import { subtract } from '../notion/count.js';
import { isTokenMark } from '../notion/token-mark.js';
import type { Grammar } from './grammar.js';
import { foldCase } from './pattern/characters.js';

export const SYMBOL = 'symbol';
export const LETTER = 'letter';

const LETTERS = new RegExp(`^(?:${LETTER}.)+$`, 'su');

/**
 * How an implicit terminal is spelled: `a symbol` and `letter a symbol` are both `a`, and
 * `letter a letter b symbol` is `ab`. Undefined if it is none.
 */
export function implicitSpelling(notion: Protonotion): Protonotion | undefined {
  const stem = without(notion, SYMBOL, 'end');
  if (stem === undefined || stem.length === 0) return undefined;
  if (stem.some((piece) => typeof piece === 'object' && isTokenMark(piece.mark))) return undefined;
  const [letters, more] = stem;
  if (typeof letters === 'string' && more === undefined && LETTERS.test(letters))
    return concatenate([letters.replace(new RegExp(`${LETTER}(.)`, 'gsu'), '$1')]);
  const letter = without(stem, LETTER, 'start');
  return letter === undefined || letter.length === 0 ? stem : letter;
}

/**
 * The texts that a terminal matches. Input is never mended, so a terminal that was, because it has a ligature, a
 * no-break space or a loose accent, matches the characters that its author typed as well.
 */
export function spellingsOf({ typed }: Pick<Grammar, 'typed'>, spelling: string): string[] {
  if (typed.size === 0) return [spelling];
  const byMarks = Array.from(spelling, (mark) => typed.get(mark)?.[0] ?? mark).join('');
  return [...new Set([spelling, ...(typed.get(spelling) ?? []), byMarks])];
}

/** Whether a `%contextual` line lets a word have the text of this keyword. Layout at its edges makes no difference. */
export function isContextual({ contextual, ignoreCase }: Grammar, keyword: string): boolean {
  const key = (text: string): string => (ignoreCase ? foldCase(text) : text).trim();
  return contextual.some(({ spelling }) => key(spelling) === key(keyword));
}

function without(notion: Protonotion, word: string, side: 'start' | 'end'): Protonotion | undefined {
  const pieces: (string | Run)[] = [...notion];
  const atEnd = side === 'end';
  for (const mark of atEnd ? [...word].reverse() : word) {
    const piece = atEnd ? pieces.pop() : pieces.shift();
    let rest: string | Run;
    if (typeof piece === 'object' && piece.mark === mark) rest = { mark, count: subtract(piece.count, 1) };
    else if (typeof piece === 'string' && piece.at(atEnd ? -1 : 0) === mark)
      rest = atEnd ? piece.slice(0, -1) : piece.slice(1);
    else return undefined;
    if (rest !== '') pieces.splice(atEnd ? pieces.length : 0, 0, rest);
  }
  return concatenate(pieces);
}
