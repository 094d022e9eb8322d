import type { Grammar, Quoted } from '../grammar/grammar.js';
import { foldCase } from '../grammar/pattern/characters.js';
import { quote as quoteText } from '../notion/token-mark.js';
import { nearest } from '../source/nearest.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { quote, type Remark } from './finding.js';
import { headsOf, membersOf } from './parts.js';

/** A directive that fits nothing has no effect, or the wrong one, and nothing else would show that. */
export function* checkDirectives(references: CrossReferences): Generator<Remark, void> {
  const { grammar } = references;
  const kind = 'idle-directive';
  const members = membersOf(grammar);
  const goals = [...members, ...(grammar.start ? [grammar.start] : [])];
  for (const { notion, condition } of grammar.messages) {
    if (!goals.some((goal) => references.meet(goal, notion)))
      yield { kind, offset: notion.offset, message: `this %message is never given: no goal can fit ${quote(notion)}` };
    else if (condition && isBlind(references.of(condition))) {
      const message = `this %message is never given: no head can meet its condition ${quote(condition)}`;
      yield { kind, offset: condition.offset, message };
    }
  }
  for (const { notions } of grammar.assumptions.filter(({ kind }) => kind === 'grounds'))
    for (const notion of notions.filter((each) => isBlind(references.of(each))))
      yield { kind, offset: notion.offset, message: `no head can meet ${quote(notion)} of this %assume` };
  for (const { member } of grammar.weights) {
    if (member.kind === 'quoted' || [...members, ...headsOf(grammar)].some((each) => references.meet(each, member)))
      continue;
    yield { kind, offset: member.offset, message: `this %weight is idle: no member or head can fit ${quote(member)}` };
  }
  const weighed = grammar.weights.flatMap(({ member }) => (member.kind === 'quoted' ? member : []));
  // A keyword may be spelled by a notion, as `begin symbol` is.
  const keywords = grammar.implicitSymbols || grammar.symbols.length > 0 ? [] : grammar.contextual;
  yield* unknownTerminals(grammar, [...weighed, ...keywords]);
}

function* unknownTerminals(grammar: Grammar, named: readonly Quoted[]): Generator<Remark, void> {
  if (named.length === 0) return;
  const textOf = ({ spelling }: Quoted): string => (grammar.ignoreCase ? foldCase(spelling) : spelling).trim();
  const members = grammar.rules.flatMap(({ alternatives }) => alternatives.flat());
  const known = new Set(members.filter((member) => member.kind === 'quoted').map(textOf));
  for (const terminal of named) {
    const text = textOf(terminal);
    if (known.has(text)) continue;
    const meant = nearest(text, known);
    const message = `no rule has the terminal ${quoteText(text)}${meant ? `; did you mean ${quoteText(meant)}?` : ''}`;
    yield { kind: 'idle-directive', offset: terminal.offset, message };
  }
}
