/*
 * The skeleton as sampling sees it, without the meetings that the author cannot have meant. `where A is not B` meets
 * `NOTION symbol`, since B might end in those marks; taken at its word, the predicate would count as text. Whatever
 * this derives is right.
 */
import {
  Category,
  measure as measureCategories,
  productionOf,
  type Production as Choice,
} from '../../context-free/random/syntax.js';
import { Nonterminal, measure, partsOf, type Production, type Skeleton } from '../../parse/skeleton.js';
import { isTerminal } from '../../solve/clause.js';
import type { Phrase, Reading } from '../../solve/goal.js';
import type { Procedure } from '../../solve/program.js';
import { tick } from '../../source/meter.js';
import type { Shape } from '../../unify/term.js';
import { openPhrase } from '../open-phrase.js';
import { weigher } from './weights.js';

/** What a production stands for. */
export interface Source {
  readonly procedure: Procedure;
  readonly reading: Reading;
  /** Whether all that it makes is one `%word`. */
  readonly isWord: boolean;
}

export interface DrawnSyntax {
  readonly start: Category<Source>;
  readonly phrase: Phrase;
  /** Whether a `%weight 0` line has taken productions away. */
  readonly isPruned: boolean;
}

const known = new WeakMap<Skeleton, DrawnSyntax>();

export function syntaxOf(skeleton: Skeleton): DrawnSyntax {
  if (known.has(skeleton)) return known.get(skeleton)!;
  const twins = intended(skeleton);
  const categories = twins.map(() => new Category<Source>());
  const weightOf = weigher(skeleton.program);
  let isPruned = false;
  for (const twin of twins) {
    const { procedure, id } = twin;
    const { readings } = openPhrase(twin);
    const productions = twin.productions.flatMap((each) => (each.link ? each : each.parts[0]!.productions));
    const all = productions.map((production, at): Choice<Source> => {
      const reading = readings[at]!;
      const { clause } = reading.link;
      const parts = [...production.parts];
      const written = clause.body.flatMap((member): [Category<Source> | string, object][] => {
        const own = member.kind === 'quoted' ? member.spelling : categories[parts.shift()?.id ?? -1];
        return own === undefined ? [] : [[own, member]];
      });
      // The skeleton takes some alternatives by cases. That should not make them more likely.
      const cases = productions.filter(({ link }) => link!.clause === clause).length;
      return productionOf({
        source: { procedure, reading, isWord: twin.word !== undefined || !twin.productions.includes(production) },
        alternative: clause.rule?.alternatives[clause.alternative] ?? clause,
        body: written.map(([own]) => own),
        sites: written.flatMap(([own, member]) => (typeof own === 'string' ? [] : member)),
        isLeaf: isTerminal(clause),
        weight: weightOf(reading.link, procedure.shape) / cases,
      });
    });
    tick(all.length ** 2);
    categories[id]!.productions = all.filter(({ weight }) => weight > 0);
    isPruned ||= all.some(({ weight }) => weight === 0);
  }
  const { id } = skeleton.start;
  measureCategories(categories[id]!);
  const syntax = { start: categories[id]!, phrase: openPhrase(twins[id]!), isPruned };
  known.set(skeleton, syntax);
  return syntax;
}

function intended(skeleton: Skeleton): Nonterminal[] {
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
  return twins;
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
