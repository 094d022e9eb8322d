import { metanotionsIn } from '../derivation/instance.js';
import type { Grammar } from '../grammar/grammar.js';
import { languagesOf } from '../meta/languages.js';
import { showNotion } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, formatProtonotion, type Protonotion } from '../notion/protonotion.js';
import { shortened } from '../source/shortened.js';
import { quote, some, type Remark } from './finding.js';
import { endsInSymbol, isBlind, type Links } from './links.js';
import { Slips } from './slips.js';

/** Looking for what was meant takes a pass over the grammar, so it is done for this many members only. */
const MOST_ADVICE = 100;
/** A `… symbol` that stands for more notions than this is not tried notion by notion. */
const MOST_SYMBOLS = 200;

export function* checkMembers(links: Links): Generator<Remark, void> {
  const { grammar } = links;
  const slips = new Slips(links);
  const members = grammar.rules
    .flatMap((rule) => rule.alternatives.flat())
    .filter((member) => member.kind === 'hypernotion');
  if (grammar.start && !grammar.rules.some(({ head }) => head === grammar.start)) members.push(grammar.start);
  const unspelled = new Map<string, boolean>();
  const isUnspelled = (notion: Protonotion): boolean => {
    const key = formatProtonotion(notion);
    if (!unspelled.has(key)) {
      const prospects = links.probe(ground(notion));
      unspelled.set(key, prospects !== undefined && isBlind(prospects));
    }
    return unspelled.get(key)!;
  };
  let advised = 0;
  for (const member of members) {
    const { offset } = member;
    const barren = links.barrenIn(member);
    const symbol = !grammar.implicitSymbols && endsInSymbol(member);
    if (barren !== undefined) {
      const message = `${quote(member)} stands for no notion, as ${barren.metanotion} produces no protonotion`;
      yield { kind: 'blind-member', offset, message };
    } else if (links.isLive(member) && isBlind(links.of(member))) {
      const advice = advised++ < MOST_ADVICE ? slips.advice(member, symbol) : undefined;
      const problem = symbol ? `${quote(member)} has no spelling` : `no head can meet ${quote(member)}`;
      yield {
        kind: symbol ? 'unspelled-symbol' : 'blind-member',
        offset,
        message: advice ? `${problem}; ${advice}` : problem,
      };
    } else if (symbol && member.parts.some((part) => part.kind === 'metanotion')) {
      const missing = substitutions(grammar, member)
        .filter((values) =>
          isUnspelled(
            concatenate(member.parts.flatMap((part) => (part.kind === 'word' ? part.marks : values.get(part.name)!))),
          ),
        )
        .map(
          (values) =>
            `"${shortened(
              showNotion(grammar, member, (name) => values.get(name)),
              80,
            )}"`,
        );
      if (missing.length > 0)
        yield { kind: 'unspelled-symbol', offset, message: `${quote(member)} has no spelling as ${some(missing)}` };
    }
  }
}

function ground(marks: Protonotion): Hypernotion {
  return { kind: 'hypernotion', offset: 0, parts: [{ kind: 'word', marks, offset: 0, spaced: false }] };
}

/** All the substitutions for a hypernotion if they are few, and else none. */
function substitutions(grammar: Grammar, hypernotion: Hypernotion): Map<string, Protonotion>[] {
  let all = [new Map<string, Protonotion>()];
  for (const [name, metanotion] of metanotionsIn([hypernotion])) {
    const values = languagesOf(grammar).get(metanotion).few ?? [];
    if (all.length * values.length > MOST_SYMBOLS) return [];
    all = all.flatMap((others) => values.map((value) => new Map(others).set(name, value)));
  }
  return all;
}
