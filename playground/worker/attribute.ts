import {
  SourceError,
  evaluate,
  sentences,
  trace,
  type AttributeGrammar,
  type Evaluation,
  type Trace,
} from '../../src/attribute/index.js';
import { findingsIn } from '../../src/editor/findings.js';
import type { Markup, Range } from '../../src/editor/markup.js';
import { NO } from '../../src/verdicts.js';
import type { RunReply, TreeRow } from '../messages.js';
import type { Query } from '../sheet.js';
import { endingOf } from './ending.js';
import type { Views } from './views.js';

const INPUT = 'text';

/** Runs the grammar backwards. `views` gets the attributed tree of each sentence. */
export function runSentences(
  grammar: AttributeGrammar,
  markup: Markup,
  { command, limit, seed, size }: Query,
  reply: (reply: RunReply) => void,
  views: Views[],
): void {
  const search = sentences(grammar, { limit, random: command === 'random' ? { seed, size } : undefined });
  for (const text of search) {
    views.push(viewsOf(grammar, markup, text));
    reply({ kind: 'answer', text, bindings: [] });
  }
  reply({ kind: 'end', verdict: search.verdict, text: endingOf(search, views.length, NO.sentences), rejections: [] });
}

/** Evaluates a text. `views` gets its attributed tree, which a text that breaks a condition has too. */
export function runEvaluation(
  grammar: AttributeGrammar,
  markup: Markup,
  text: string,
  reply: (reply: RunReply) => void,
  views: Views[],
): void {
  views.push(viewsOf(grammar, markup, text));
  const { verdict, diagnostics, text: value } = evaluate(grammar, text, { name: INPUT });
  if (verdict === 'yes') reply({ kind: 'answer', text: value || 'yes', bindings: [] });
  const rejections = verdict === 'no' ? findingsIn({ file: INPUT, text }, diagnostics) : [];
  const [blamed] = findingsIn(markup, diagnostics);
  reply({
    kind: 'end',
    verdict,
    text: outcomeOf(verdict, diagnostics),
    rejections,
    rule: blamed && ruleAt(markup, blamed.line),
  });
}

function outcomeOf(verdict: Evaluation['verdict'], diagnostics: Evaluation['diagnostics']): string {
  if (verdict === 'yes') return 'Yes: the text has a value.';
  const messages = diagnostics
    .filter(({ file }) => file === INPUT)
    .map(({ message }) => message.replace(/^undecided: /, ''));
  return (verdict === 'no' ? 'No: ' : 'Undecided: ') + messages.join('\n');
}

function viewsOf(grammar: AttributeGrammar, markup: Markup, text: string): Views {
  const traced = (): { watched: Trace; values: Map<number, string> } => {
    const watched = trace(grammar, text);
    const values = new Map<number, string>();
    try {
      for (const event of watched.events) if (event.kind === 'evaluate') values.set(event.instance, event.text);
    } catch (error) {
      // A circular tree is shown as far as it got.
      if (!(error instanceof SourceError)) throw error;
    }
    return { watched, values };
  };
  return {
    rows: () => rowsOf(traced(), markup, text),
    dot: () => traced().watched.show('dot'),
  };
}

/** The production at a line: from there to the end of its statement, or to its next alternative. */
function ruleAt({ text, entries }: Markup, line: number): Range | undefined {
  const lineEnds = Array.from(`${text}\n`.matchAll(/\n/g), ({ index }) => index);
  const [start, end] = [(lineEnds[line - 2] ?? -1) + 1, lineEnds[line - 1] ?? text.length];
  const entry = entries.find(({ from, to }) => from <= end && start < to);
  if (entry === undefined) return undefined;
  const alternative = text.slice(end, entry.to).search(/\n\s*(?:\(\w+\)\s*)?\|/);
  return { from: Math.max(start, entry.from), to: alternative < 0 ? entry.to : end + alternative };
}

function* rowsOf(
  { watched, values }: { watched: Trace; values: ReadonlyMap<number, string> },
  markup: Markup,
  text: string,
): Generator<TreeRow, void> {
  if (watched.nodeCount === 0) return;
  const rules = new Map<number, Range | undefined>();
  const pending = [{ child: watched.root as number | string, depth: 0, rule: undefined as Range | undefined }];
  // A node knows where it begins, so only a terminal after a sibling has to be looked for.
  let at = 0;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { child, depth } = next;
    if (typeof child === 'string') {
      const from = text.indexOf(child, at);
      const stretch = from < 0 ? undefined : { from, to: (at = from + child.length) };
      yield { depth, kind: 'terminal', pieces: [{ text: JSON.stringify(child) }], rule: next.rule, stretch };
      continue;
    }
    const { symbol, rule: label, line, offset, children, instances } = watched.node(child);
    at = Math.max(at, offset);
    if (!rules.has(line)) rules.set(line, ruleAt(markup, line));
    const rule = rules.get(line);
    const attributes = instances.flatMap((instance) => {
      const { name, inherited, implicit } = watched.instance(instance);
      return implicit ? [] : { text: `${inherited ? '↓' : '↑'}${name} = ${values.get(instance) ?? '⊥'}` };
    });
    yield { depth, kind: 'rule', pieces: [{ text: symbol }], note: label && `(${label})`, values: attributes, rule };
    for (const member of children.toReversed()) pending.push({ child: member, depth: depth + 1, rule });
  }
}
