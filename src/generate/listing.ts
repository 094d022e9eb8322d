import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { printMember } from '../grammar/print.js';
import { readQuery } from '../grammar/read.js';
import { ruleKey } from '../derivation/format.js';
import { metanotionsIn } from '../derivation/instance.js';
import { ruleName } from '../grammar/names.js';
import { languagesOf } from '../meta/languages.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { showHypernotion, spaced } from '../meta/spacing.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { nearest } from '../source/nearest.js';
import { Source } from '../source/source.js';
import { Search, type Answer, type Budget, type Job } from '../solve/search.js';

/** The protonotions of a metanotion: lazily, shortest first, each once. */
export function protonotions(grammar: Grammar, metanotion: string, budget: Budget = {}): Search {
  const [part, another] = readQuery(grammar, metanotion).parts;
  if (part?.kind === 'word' || another !== undefined) {
    const meant = nearest(metanotion.toUpperCase(), grammar.metarules.keys());
    refuse('query', metanotion, `expected one metanotion${meant === undefined ? '' : `; did you mean ${meant}?`}`);
  }
  const task = new Listing(`the protonotions of ${metanotion}`, function* (listing) {
    const texts = part === undefined ? [''] : listing.textsOf(grammar, part.metanotion);
    for (const text of texts) yield { text, bindings: {} };
  });
  return new Search(task, budget, grammar);
}

/**
 * The production rules that consistent substitution yields, each once, with the substitution as bindings. The
 * alternatives of the hyper-rules take turns, and each gives its simplest first. `label` may also be a line number.
 */
export function productionRules(grammar: Grammar, label?: string, budget: Budget = {}): Search {
  const rules = label === undefined ? grammar.rules : rulesNamed(grammar, label);
  const task = new Listing(`the production rules of ${label ?? 'the grammar'}`, function* (listing) {
    const shelves = new Map<string, Shelf>();
    const shelf = (name: string): Shelf =>
      shelves.get(name) ?? shelves.set(name, new Shelf(listing.textsOf(grammar, name))).get(name)!;
    let streams = rules.flatMap((rule) => rule.alternatives.map((members) => instances(grammar, rule, members, shelf)));
    const given = new Set<string>();
    while (streams.length > 0) {
      const going = [];
      for (const stream of streams) {
        const next = stream.next();
        if (next.done) continue;
        going.push(stream);
        const { answer, key } = next.value;
        yield given.has(key) ? undefined : answer;
        given.add(key);
      }
      streams = going;
    }
  });
  return new Search(task, budget, grammar);
}

class Listing implements Job {
  steps = 0;
  exhausted = false;
  private complete = true;

  constructor(
    private readonly subject: string,
    private readonly list: (listing: Listing) => Iterable<Answer | undefined>,
  ) {}

  *run(maxSteps: number): Iterator<Answer | undefined, void> {
    for (const answer of this.list(this)) {
      while (this.steps >= maxSteps) yield;
      this.steps++;
      yield answer;
    }
    this.exhausted = this.complete;
  }

  workingOn(): string {
    return this.subject;
  }

  /** Ends early at a protonotion that is out of reach; the listing is then never exhausted. */
  *textsOf(grammar: Grammar, metanotion: string): Generator<string, void> {
    try {
      for (const value of languagesOf(grammar).get(metanotion).protonotions()) yield spaced(grammar, metanotion, value);
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      this.complete = false;
    }
  }
}

/** A lazy list that keeps what it has made. */
class Shelf {
  private readonly texts: string[] = [];

  constructor(private readonly source: Iterator<string>) {}

  at(rank: number): string | undefined {
    for (let next; rank >= this.texts.length && !(next = this.source.next()).done;) this.texts.push(next.value);
    return this.texts[rank];
  }
}

/** Goes through the substitutions by the sum of their values' ranks, so that no metanotion waits for another. */
function* instances(
  grammar: Grammar,
  { head }: HyperRule,
  members: readonly Member[],
  shelf: (metanotion: string) => Shelf,
): Generator<{ answer: Answer; key: string }, void> {
  const uses = Array.from(metanotionsIn([head, ...members]), ([name, metanotion]) => ({
    name,
    values: shelf(metanotion),
  }));
  if (uses.some(({ values }) => values.at(0) === undefined)) return;
  const instance = (ranks: readonly number[]): { answer: Answer; key: string } => {
    const bindings = Object.fromEntries(uses.map(({ name, values }, at) => [name, values.at(ranks[at]!)!]));
    const [left, ...right] = [head, ...members].map((member) =>
      member.kind === 'quoted' ? printMember(member) : showHypernotion(grammar, member, (name) => bindings[name]),
    );
    const texts = [left!, ...right.filter((text) => text !== '')];
    const text = `${left || 'ε'}: ${texts.slice(1).join(', ')}.`;
    return { answer: { text, bindings }, key: ruleKey({ head: left!, members: texts.slice(1) }) };
  };
  // Each list of ranks is reached once: by raising its ranks from left to right.
  const queue = [{ ranks: uses.map(() => 0), from: 0 }];
  yield instance(queue[0]!.ranks);
  for (const { ranks, from } of queue) {
    for (let at = from; at < uses.length; at++) {
      if (uses[at]!.values.at(ranks[at]! + 1) === undefined) continue;
      queue.push({ ranks: ranks.with(at, ranks[at]! + 1), from: at });
      yield instance(queue.at(-1)!.ranks);
    }
  }
}

function rulesNamed(grammar: Grammar, name: string): readonly HyperRule[] {
  const labelled = grammar.rules.filter((rule) => rule.label === name || ruleName(grammar, rule) === name);
  const line = Number(/^(?:line )?(\d+)$/.exec(name)?.[1]);
  const rules = labelled.length > 0 ? labelled : grammar.rules.filter((rule) => rule.line === line);
  if (rules.length > 0) return rules;
  const metarule = [...grammar.metarules.values()].find((rule) => rule.label === name || rule.line === line);
  if (metarule) refuse('label', name, `this is the metaproduction rule for ${metarule.name}, not a hyper-rule`);
  if (!Number.isNaN(line)) refuse('label', name, `no hyper-rule starts on line ${line}`);
  const labels = grammar.rules.flatMap((rule) => rule.label ?? []);
  const meant = labels.find((label) => label.toUpperCase() === name.toUpperCase()) ?? nearest(name, labels);
  refuse(
    'label',
    name,
    `no hyper-rule has this label; ${meant ? `did you mean ${meant}?` : 'a line number names one too'}`,
  );
}

function refuse(what: string, text: string, message: string): never {
  throw new SourceError([diagnose(new Source(what, text), 0, message)]);
}
