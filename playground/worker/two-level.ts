import { schemeOf } from '../../src/derivation/instance.js';
import { Layout } from '../../src/derivation/layout.js';
import { describeElision, outline, quoted, type RuleRow } from '../../src/derivation/outline.js';
import { terminalsOf } from '../../src/derivation/terminals.js';
import { findingsIn } from '../../src/editor/findings.js';
import type { Range } from '../../src/editor/markup.js';
import { NO } from '../../src/verdicts.js';
import type { Grammar, Rule } from '../../src/grammar/grammar.js';
import { ruleName } from '../../src/grammar/names.js';
import { derive, parse, prove, sample, showDerivation } from '../../src/index.js';
import type { Budget, Derivation, Search } from '../../src/index.js';
import { formatProtonotion } from '../../src/notion/protonotion.js';
import { shortened } from '../../src/source/shortened.js';
import type { Piece, RunReply, TreeRow } from '../messages.js';
import type { Query } from '../sheet.js';
import { endingOf } from './ending.js';
import type { Views } from './views.js';
import { blindAlleysOf } from './why.js';

/** Longer values lose their middle. */
const WIDTH = 240;
/** So do longer sentences, which a browser would take long to lay out. */
const LONGEST_SENTENCE = 200_000;

/** Runs a query. `views` gets an entry for each answer, before the page hears of it. */
export async function runTwoLevel(
  grammar: Grammar,
  query: Query,
  budget: Budget,
  reply: (reply: RunReply) => void,
  views: Views[],
): Promise<void> {
  const { command, text: input } = query;
  const notion = query.notion.trim() || undefined;
  const search = searchFor(grammar, query, notion, budget);
  for await (const { text, bindings, derivation } of search) {
    views.push({
      rows: () => rowsOf(derivation!, command === 'parse' ? input : text),
      dot: () => showDerivation(derivation!, 'dot'),
    });
    const values = Object.entries(bindings).map(([name, value]) => valuePiece(name, value));
    const decides = command === 'prove' || command === 'parse';
    reply({
      kind: 'answer',
      text: !decides ? shortened(text, LONGEST_SENTENCE) : values.length > 0 ? '' : 'yes',
      bindings: values,
    });
  }
  const { verdict, rejection } = search;
  const aim: keyof typeof NO = command === 'prove' || command === 'parse' ? command : 'derive';
  const blamed = grammar.rules.find((rule) => ruleName(grammar, rule) === rejection?.blindAlley?.rule);
  reply({
    kind: 'end',
    verdict,
    text: endingOf(search, command === 'parse' ? 0 : views.length, rejection?.message ?? NO[aim]),
    rejections: rejection && verdict === 'no' ? findingsIn({ file: rejection.file, text: input }, [rejection]) : [],
    rule: blamed && rangeOf(grammar, blamed),
  });
  // A syntax error needs no more words.
  const quest = aim !== 'parse' ? { grammar, aim, notion } : rejection?.blindAlley && { grammar, notion, text: input };
  const why = verdict === 'no' && quest ? blindAlleysOf(quest, rejection) : undefined;
  if (why !== undefined) reply({ kind: 'why', text: why });
}

function searchFor(grammar: Grammar, query: Query, notion: string | undefined, budget: Budget): Search {
  const { command, text, limit, size, seed } = query;
  const options = { ...budget, limit, derivations: true };
  if (command === 'prove') return prove(grammar, query.notion, options);
  if (command === 'parse') return parse(grammar, text, { ...options, limit: 1, notion });
  return command === 'random' ? sample(grammar, notion, { ...options, size, seed }) : derive(grammar, notion, options);
}

function valuePiece(metanotion: string, value: string): Piece {
  return { text: `${metanotion} = ${value || 'ε'}`, metanotion };
}

/** Undefined for a rule of an included file. */
function rangeOf(grammar: Grammar, { file, offset, end }: Rule): Range | undefined {
  return file === grammar.name ? { from: offset, to: end } : undefined;
}

function* rowsOf(derivation: Derivation, text: string): Generator<TreeRow, void> {
  const stretches = new Layout(derivation.grammar).stretches(terminalsOf(derivation), text);
  /** The rules of the rows above, by depth. A leaf is pointed out in its parent's. */
  const rules: (Range | undefined)[] = [];
  for (const row of outline(derivation, false, WIDTH, 'every terminal')) {
    const { depth } = row;
    const rule = (rules[depth] = rules[depth - 1]);
    if (row.kind === 'elision') yield { depth, kind: 'elision', pieces: [{ text: `⋮ ${describeElision(row)}` }], rule };
    else if (row.kind === 'rule') {
      const shown = ruleRow(derivation, row);
      rules[depth] = shown.rule;
      yield { depth, ...shown };
    } else if (row.spelling === undefined) yield { depth, kind: 'elision', pieces: [{ text: 'ε' }], rule };
    else {
      const { spelling, notion } = row;
      const note = notion === spelling || notion === quoted(spelling) ? '' : notion;
      const stretch = stretches.next().value ?? undefined;
      yield { depth, kind: 'terminal', pieces: [{ text: quoted(spelling) }], note, rule, stretch };
    }
  }
}

/** The head as its author spaced it, with a protonotion in place of each metanotion. */
function ruleRow({ grammar, steps }: Derivation, row: RuleRow): Omit<TreeRow, 'depth'> {
  const step = steps[row.step]!;
  if (step.kind !== 'rule' && step.kind !== 'different') throw new RangeError('a rule row shows a rule step');
  const values = new Map(row.substitution());
  const { parts } = schemeOf(grammar, step).head;
  const pieces = parts.flatMap((part): Piece[] => {
    const space = part.spaced ? [{ text: ' ' }] : [];
    if (part.kind === 'word') return [...space, { text: formatProtonotion(part.marks) }];
    // A metanotion that leaves no choice has no value, and keeps its name.
    return [...space, { text: (values.get(part.name) ?? part.name) || 'ε', metanotion: part.name }];
  });
  return {
    kind: 'rule',
    pieces,
    note: row.folded ? `${row.rule}, ${row.folded}` : row.rule,
    values: Array.from(values, ([name, value]) => valuePiece(name, shortened(value, WIDTH / 6))),
    rule: rangeOf(grammar, step.kind === 'rule' ? grammar.rules[step.rule]! : grammar.different[step.line]!),
  };
}
