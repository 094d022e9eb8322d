// A derivation as rows that know their rule and their stretch of the text, for an editor to point at.
import type { Derivation } from '../derivation/derivation.js';
import { schemeOf } from '../derivation/instance.js';
import { Layout } from '../derivation/layout.js';
import { describeElision, outline, quoted, type RuleRow } from '../derivation/outline.js';
import { terminalsOf } from '../derivation/terminals.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import { locate, ruleName } from '../grammar/names.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { shortened } from '../source/shortened.js';
import type { Place, Range } from './markup.js';

/** Longer notions lose their middle. */
const WIDTH = 240;

/** Text, in the colour of the metanotion that it stands for, if any. */
export interface ColouredText {
  readonly text: string;
  readonly metanotion?: string;
}

/** A row of a tree in preorder. */
export interface TreeRow {
  readonly depth: number;
  readonly kind: 'rule' | 'terminal' | 'elision';
  readonly pieces: readonly ColouredText[];
  readonly note?: string;
  /** The substitution, or the attributes. */
  readonly values?: readonly ColouredText[];
  readonly rule?: Place | undefined;
  /** In the input, or in the sentence that was derived. */
  readonly stretch?: Range | undefined;
}

export function valuePiece(metanotion: string, value: string): ColouredText {
  return { text: `${metanotion} = ${value || 'ε'}`, metanotion };
}

/** Where the rule stands that messages call `name`. */
export function placeOfRule(grammar: Grammar, name: string): Place | undefined {
  const rule = grammar.rules.find((one) => ruleName(grammar, one) === name);
  return rule && placeOf(grammar, rule);
}

function placeOf(grammar: Grammar, rule: Rule): Place {
  const { source, offset } = locate(grammar, rule.offset);
  return { file: source.name, from: offset, to: offset + rule.end - rule.offset };
}

/** `text` is the sentence that was parsed or derived. */
export function* derivationRows(derivation: Derivation, text: string): Generator<TreeRow, void> {
  const stretches = new Layout(derivation.grammar).stretches(terminalsOf(derivation), text);
  /** The rules of the rows above, by depth. A leaf is pointed out in its parent's. */
  const rules: (Place | undefined)[] = [];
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
  const pieces = parts.flatMap((part): ColouredText[] => {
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
    rule: placeOf(grammar, step.kind === 'rule' ? grammar.rules[step.rule]! : grammar.different[step.line]!),
  };
}
