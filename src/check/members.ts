import { metanotionsIn } from '../derivation/instance.js';
import type { Grammar } from '../grammar/grammar.js';
import { languagesOf } from '../meta/languages.js';
import { showNotion } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, type Protonotion } from '../notion/protonotion.js';
import { shortened } from '../source/shortened.js';
import { lineAt, quote, some, type Remark } from './finding.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { endsInSymbol, membersOf } from './parts.js';
import type { Slips } from './slips.js';

/** Looking for what was meant takes a pass over the grammar, so it is done for this many members only. */
const MOST_ADVICE = 100;
/** A `… symbol` that stands for more notions than this is not tried notion by notion. */
const MOST_SYMBOLS = 200;

/** `explained` are the members that another remark is about. */
export function* checkMembers(
  references: CrossReferences,
  slips: Slips,
  explained: ReadonlySet<Hypernotion>,
): Generator<Remark, void> {
  const { grammar } = references;
  const isUnspelled = (notion: Protonotion): boolean => isBlind(references.of(ground(notion)));
  const quoted = grammar.rules.flatMap((rule) => rule.alternatives.flat()).find(({ kind }) => kind === 'quoted');
  const rules = grammar.rules.filter((rule) => !rule.alternatives.every((members) => references.isLive(rule, members)));
  const dead = new Set(
    rules.flatMap((rule) => rule.alternatives.filter((one) => !references.isLive(rule, one)).flat()),
  );
  let advised = 0;
  for (const member of membersOf(grammar)) {
    if (explained.has(member)) continue;
    const { offset } = member;
    const barren = references.barrenIn(member);
    const symbol = !grammar.implicitSymbols && endsInSymbol(member);
    if (barren !== undefined) {
      const message = `${quote(member)} stands for no notion, as ${barren.metanotion} produces no protonotion`;
      yield { kind: 'blind-member', offset, message };
    } else if (!dead.has(member) && isBlind(references.of(member))) {
      let advice = advised++ < MOST_ADVICE ? slips.advice(member, symbol) : undefined;
      if (symbol)
        advice ??= `a symbol spells itself only in a grammar with no member in quotes, and ${lineAt(grammar, quoted!.offset, offset)} has one`;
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
