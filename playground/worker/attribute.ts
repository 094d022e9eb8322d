import {
  SourceError,
  evaluate,
  sentences,
  trace,
  type AttributeGrammar,
  type Diagnostic,
  type Trace,
} from '../../src/attribute/index.js';
import { findingsIn, type Markup, type Place, type TreeRow } from '../../src/editor/index.js';
import { NO } from '../../src/internal.js';
import type { QueryFault, RunReply } from '../messages.js';
import type { SheetQuery } from '../sheet.js';
import { endingOf } from './ending.js';
import type { Views } from './views.js';

/** No grammar has this name, as it has no ending. */
const INPUT = 'text';

/** Runs the grammar backwards. `views` gets the attributed tree of each sentence. */
export function runSentences(
  grammar: AttributeGrammar,
  markup: Markup,
  query: SheetQuery,
  reply: (reply: RunReply) => void,
  views: Views[],
): void {
  const { command, limit, seed, size, wrong } = query;
  const search = sentences(grammar, { limit, random: command === 'random' ? { seed, size, wrong } : undefined });
  for (const { text, rejection } of search.answers()) {
    views.push(viewsOf(grammar, markup, text));
    // Only the evaluation tells which rule has failed.
    const fault = rejection && faultsOf(evaluate(grammar, text, { name: INPUT }).diagnostics, markup, text)[0];
    reply({ kind: 'answer', text, bindings: [], fault });
  }
  reply({
    kind: 'end',
    verdict: search.verdict,
    text: endingOf(search, query, views.length, NO.sentences),
    faults: [],
  });
}

/** Evaluates a text. `views` gets its attributed tree, which a text that breaks a condition has too. */
export function runEvaluation(
  grammar: AttributeGrammar,
  markup: Markup,
  text: string,
  reply: (reply: RunReply) => void,
  views: Views[],
): void {
  try {
    const { verdict, diagnostics, text: value } = evaluate(grammar, text, { name: INPUT });
    views.push(viewsOf(grammar, markup, text));
    if (verdict === 'yes') reply({ kind: 'answer', text: value || undefined, bindings: [] });
    const faults = verdict === 'no' ? faultsOf(diagnostics, markup, text) : [];
    const endings = {
      yes: 'Yes: the text has a value.',
      no: 'No: the text has no value.',
      undecided: `Undecided: ${diagnostics[0]?.message.replace(/^undecided: /, '')}`,
    };
    reply({ kind: 'end', verdict, text: endings[verdict], faults });
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const faults = faultsOf(error.diagnostics, markup, text);
    reply({ kind: 'end', verdict: 'error', text: 'The grammar cannot evaluate this text.', faults });
  }
}

/** A note in the grammar that follows a fault in the text names the rule that failed. */
function faultsOf(diagnostics: readonly Diagnostic[], markup: Markup, text: string): QueryFault[] {
  const inText = findingsIn({ file: INPUT, text }, diagnostics).values();
  const faults: QueryFault[] = [];
  for (const diagnostic of diagnostics) {
    const last = faults.at(-1);
    if (diagnostic.file === INPUT) faults.push({ ...inText.next().value!, within: 'text' });
    else if (last?.within === 'text' && !last.rule && diagnostic.severity === 'note')
      faults[faults.length - 1] = { ...last, rule: ruleAt(markup, diagnostic.line) };
    else faults.push(...findingsIn(markup, [diagnostic]).map((one) => ({ ...one, within: 'grammar' as const })));
  }
  return faults;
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
function ruleAt({ file, text, entries }: Markup, line: number): Place | undefined {
  const lineEnds = Array.from(`${text}\n`.matchAll(/\n/g), ({ index }) => index);
  const [start, end] = [(lineEnds[line - 2] ?? -1) + 1, lineEnds[line - 1] ?? text.length];
  const entry = entries.find(({ from, to }) => from <= end && start < to);
  if (entry === undefined) return undefined;
  const alternative = text.slice(end, entry.to).search(/\n\s*(?:\(\w+\)\s*)?\|/);
  return { file, from: Math.max(start, entry.from), to: alternative < 0 ? entry.to : end + alternative };
}

function* rowsOf(
  { watched, values }: { watched: Trace; values: ReadonlyMap<number, string> },
  markup: Markup,
  text: string,
): Generator<TreeRow, void> {
  if (watched.nodeCount === 0) return;
  const rules = new Map<number, Place | undefined>();
  const pending = [{ child: watched.root as number | string, depth: 0, rule: undefined as Place | undefined }];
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
