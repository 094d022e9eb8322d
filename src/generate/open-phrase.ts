import { leastOf, type Nonterminal } from '../parse/skeleton.js';
import type { Phrase, Reading } from '../solve/goal.js';

const phrases = new WeakMap<Nonterminal, Phrase>();

/** A nonterminal of the skeleton as a phrase whose text is still to be made. */
export function openPhrase(nonterminal: Nonterminal): Phrase {
  let phrase = phrases.get(nonterminal);
  if (phrase !== undefined) return phrase;
  let readings: readonly Reading[] | undefined;
  phrase = {
    from: -1,
    to: -1,
    least: nonterminal.least,
    key: undefined,
    get readings() {
      return (readings ??= nonterminal.productions.flatMap((production) => {
        const { link } = production;
        const parts = production.parts.map((part) => part && openPhrase(part));
        return link
          ? { link, parts, least: leastOf(production), cyclic: false, spelled: undefined }
          : parts[0]!.readings;
      }));
    },
  };
  phrases.set(nonterminal, phrase);
  return phrase;
}
