/*
 * A skeleton without the meetings that the author cannot have meant. `where A is not B` meets `NOTION symbol`, since B
 * might end in those marks; taken at its word, the predicate would count as text. Whatever this derives is right.
 */
import { Nonterminal, measure, partsOf, type Production, type Skeleton } from '../../parse/skeleton.js';
import type { Phrase } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import type { Shape } from '../../unify/term.js';
import { openPhrase } from '../open-phrase.js';

const starts = new WeakMap<Skeleton, Phrase>();

export function intendedStart(skeleton: Skeleton): Phrase {
  if (starts.has(skeleton)) return starts.get(skeleton)!;
  const twins = skeleton.nonterminals.map(({ id, procedure, word }) => new Nonterminal(id, procedure, word));
  const withParts = ({ link, parts }: Production, keeps: (part: Nonterminal) => boolean): Production => ({
    link,
    parts: parts.map((part) => (part && (!link || keeps(part)) ? twins[part.id] : undefined)),
  });
  const measureBy = (productionsOf: (nonterminal: Nonterminal) => Production[]): void => {
    for (const each of skeleton.nonterminals)
      twins[each.id]!.productions = productionsOf(each).map((production) => withParts(production, () => true));
    measure(twins);
  };
  measureBy(likelyOf);
  // A meeting is meant after all if its member has no other end, as `N times a` has none but `i times ABC`.
  if (twins.some(({ least }) => least === Infinity))
    measureBy((each) => (twins[each.id]!.least === Infinity ? possibleOf(each) : likelyOf(each)));
  const texts = makingText(twins);
  for (const twin of twins)
    twin.productions = twin.productions.map((each) => withParts(each, (part) => texts.has(part)));
  return starts.set(skeleton, openPhrase(twins[skeleton.start.id]!)).get(skeleton)!;
}

/** A predicate that meets no head is a blind alley, whatever its values. */
function possibleOf({ productions }: Nonterminal): Production[] {
  tick(productions.length);
  return productions.filter(({ link, parts }) =>
    (link?.calls ?? []).every((call, at) => parts[at] || call.settled || call.procedure.links.length > 0),
  );
}

function likelyOf(nonterminal: Nonterminal): Production[] {
  const [possible, { procedure }] = [possibleOf(nonterminal), nonterminal];
  const meant = possible.filter(({ link }) => !link || leaning(link.clause.head.shape) * leaning(procedure.shape) >= 0);
  return meant.length > 0 ? meant : possible;
}

function makingText(nonterminals: readonly Nonterminal[]): Set<Nonterminal> {
  const callers = nonterminals.map((): Nonterminal[] => []);
  for (const each of nonterminals) for (const part of each.productions.flatMap(partsOf)) callers[part.id]!.push(each);
  const texts = new Set(
    nonterminals.filter(({ productions }) => productions.some(({ link }) => link?.clause.terminals)),
  );
  for (const { id } of texts) for (const caller of callers[id]!) texts.add(caller);
  return texts;
}

/** 1 if it has marks at its front only, and -1 if at its back only. */
const leaning = ({ form }: Shape): number =>
  Number(typeof form[0] === 'string') - Number(typeof form.at(-1) === 'string');
