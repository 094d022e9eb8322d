import type { Grammar } from '../grammar/grammar.js';
import { printHypernotion } from '../grammar/print.js';
import { LETTER, SYMBOL } from '../grammar/spelling.js';
import { QUOTATION } from '../notion/token-mark.js';

const alphabets = new WeakMap<Grammar, Map<string, string>>();

/** The most words in the name of one character, as in `bold letter a`. */
const LONGEST_NAME = 3;
const WORDS = new RegExp(`(${QUOTATION}|[\\p{L}\\d]+)`, 'u');

/**
 * A notion, as `spaced` or `showNotion` writes it, with each name in it as the user typed it: `cuont` for
 * `letter c letter u letter o letter n letter t`, and `x1` for `letter x digit one` if `digit one symbol` is `"1"`.
 */
export function asTyped(grammar: Grammar, notion: string): string {
  const alphabet = alphabetOf(grammar);
  // Words stand at the odd places, and what parts them at the even ones.
  const pieces = notion.split(WORDS);
  const characterAt = (start: number): { character: string; next: number } | undefined => {
    let name = '';
    for (let at = start; at < Math.min(pieces.length, start + 2 * LONGEST_NAME); at += 2) {
      if (at > start && pieces[at - 1] !== ' ') break;
      name += pieces[at];
      const rest = name.slice(LETTER.length);
      const character =
        alphabet.get(name) ?? (at > start && name.startsWith(LETTER) && [...rest].length === 1 ? rest : undefined);
      if (character !== undefined) return pieces[at + 2] === SYMBOL ? undefined : { character, next: at + 2 };
    }
    return undefined;
  };
  let text = pieces[0]!;
  for (let at = 1; at < pieces.length;) {
    let [name, next] = ['', at];
    for (let read; (next === at || pieces[next - 1] === ' ') && (read = characterAt(next)); next = read.next)
      name += read.character;
    // One word that happens to name a digit, such as `zero`, is no name.
    if (next - at <= 2) [name, next] = [pieces[at]!, at + 2];
    text += name + pieces[next - 1];
    at = next;
  }
  return text;
}

/** The symbols that rules spell as one letter, digit or underscore, by their marks before `symbol`. */
function alphabetOf(grammar: Grammar): Map<string, string> {
  let alphabet = alphabets.get(grammar);
  if (alphabet !== undefined) return alphabet;
  alphabets.set(grammar, (alphabet = new Map()));
  for (const { head, alternatives } of grammar.rules) {
    const [member, another] = alternatives[0]!;
    if (member?.kind !== 'quoted' || another !== undefined || !/^[\p{L}\d_]$/u.test(member.spelling)) continue;
    const marks = printHypernotion(head).replaceAll(' ', '');
    const name = marks.slice(0, -SYMBOL.length);
    if (marks.endsWith(SYMBOL) && [...name].length > 1) alphabet.set(name, member.spelling);
  }
  return alphabet;
}
