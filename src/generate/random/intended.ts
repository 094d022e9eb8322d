/*
 * A skeleton without the meetings that the author cannot have meant. `where A is not B` meets `NOTION symbol`, since B
 * might end in those marks; taken at its word, the predicate would count as text. Whatever this derives is right.
 */
import { Nonterminal, partsOf, type Production, type Skeleton } from '../../parse/skeleton.js';
import type { Phrase } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import type { Shape } from '../../unify/term.js';
import { openPhrase } from '../open-phrase.js';

const starts = new WeakMap<Skeleton, Phrase>();

export function intendedStart(skeleton: Skeleton): Phrase {
  if (starts.has(skeleton)) return starts.get(skeleton)!;
  const { nonterminals, start } = skeleton;
  const kept = nonterminals.map(({ productions, procedure }) => {
    const isMeant = ({ link }: Production): boolean =>
      !link || leaning(link.clause.head.shape) * leaning(procedure.shape) >= 0;
    return productions.some(isMeant) ? productions.filter(isMeant) : productions;
  });
  const isText = nonterminals.map(({ id, least }) => least > 0 || kept[id]!.some(({ link }) => link?.clause.terminals));
  const callers = nonterminals.map((): number[] => []);
  kept.forEach((productions, id) => productions.flatMap(partsOf).forEach((part) => callers[part.id]!.push(id)));
  const texts = new Set([...isText.keys()].filter((id) => isText[id]));
  for (const id of texts) for (const caller of callers[id]!) texts.add(caller);

  const twins = nonterminals.map(({ id, procedure, word }) => new Nonterminal(id, procedure, word));
  for (const twin of twins) {
    tick(kept[twin.id]!.length);
    twin.least = nonterminals[twin.id]!.least;
    twin.productions = kept[twin.id]!.map(({ link, parts }) => ({
      link,
      parts: parts.map((part) => (part && (texts.has(part.id) || !link) ? twins[part.id] : undefined)),
    }));
  }
  return starts.set(skeleton, openPhrase(twins[start.id]!)).get(skeleton)!;
}

/** 1 if it has marks at its front only, and -1 if at its back only. */
const leaning = ({ form }: Shape): number =>
  Number(typeof form[0] === 'string') - Number(typeof form.at(-1) === 'string');
