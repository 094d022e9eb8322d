import { afterMarks } from '../../meta/state.js';
import { mayEqual } from './alignment.js';
import { balance, membership, type Membership } from './constraint.js';
import { entails, includes } from './entailment.js';
import type { Store } from './store.js';
import { combine, constant, least } from './sum.js';
import { Tally, Unknown, isGround, type Term } from './term.js';

/** Settles whether a term is a protonotion of a language, or holds the question while it may go either way. */
export function reduceMembership(store: Store, { term: given, language, name, of }: Membership): boolean {
  const term = store.resolve(given);
  if (isGround(term)) return language.contains(term);
  const [first] = term;
  if (term.length === 1 && first instanceof Unknown) {
    if (includes(language, first.language)) return true;
    if (includes(first.language, language)) {
      store.bind(first, [new Unknown(name, language)], true);
      return true;
    }
  } else {
    if (shortestOf(term) > language.longest) return false;
    if (typeof first === 'string' && afterMarks(language.start, first) === undefined) return false;
    if (entails(term, language)) return true;
    if (
      term.length === 1 &&
      first instanceof Tally &&
      language.shortest === language.longest &&
      Number.isSafeInteger(language.longest)
    ) {
      store.post(membership(term, of));
      store.post(balance(first.mark, combine(first, constant(-language.longest))));
      return true;
    }
  }
  store.work += 4 * term.length;
  if (!mayEqual([new Unknown(name, language)], term)) return false;
  store.hold(membership(term, of));
  return true;
}

/** Never more than the length of the term's shortest instance. */
function shortestOf(term: Term): number {
  let length = 0;
  for (const item of term) {
    if (typeof item === 'string') length += item.length >> 1 || 1;
    else length += item instanceof Unknown ? item.language.shortest : Number(least(item));
  }
  return length;
}
