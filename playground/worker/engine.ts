import { loadAttributeGrammar } from '../../src/attribute/index.js';
import { findingsIn, type Finding, type Project } from '../../src/editor/index.js';
import { grouped } from '../../src/explore/index.js';
import { SourceError, type Budget } from '../../src/index.js';
import type { QueryFault, RunReply } from '../messages.js';
import type { SheetQuery } from '../sheet.js';
import { runEvaluation, runSentences } from './attribute.js';
import { coloursOf } from './colours.js';
import { asEdited, load } from './includes.js';
import { serve } from './serve.js';
import { runTwoLevel } from './two-level.js';
import { pictureOf, treeOf, type Views } from './views.js';

/** Of the last run's answers. */
let views: Views[] = [];

/** Whether a grammar has only blanks and comments. That is no fault while it is being typed. */
function isUnwritten({ files: [own] }: Project): boolean {
  const { text, spans } = own!;
  const gaps = [...spans, { from: text.length }].map(({ from }, at) => text.slice(spans[at - 1]?.to ?? 0, from));
  return spans.every(({ role }) => role === 'comment') && gaps.join('').trim() === '';
}

function faultsWithin(within: QueryFault['within'], findings: readonly Finding[]): QueryFault[] {
  return findings.map((finding) => ({ ...finding, within }));
}

async function run(
  project: Project,
  query: SheetQuery,
  reply: (reply: RunReply) => void,
  signal: AbortSignal,
): Promise<void> {
  reply({ kind: 'start', colours: coloursOf(project.files) });
  const onProgress: Budget['onProgress'] = ({ steps, workingOn }) =>
    reply({ kind: 'progress', text: `Running: ${grouped(steps)} steps. ${workingOn}` });
  if (project.grammar) return runTwoLevel(project.grammar, query, { signal, onProgress }, reply, views);
  const markup = project.files[0]!;
  const grammar = loadAttributeGrammar(markup.text, markup.file);
  if (query.command === 'eval') runEvaluation(grammar, markup, query.text, reply, views);
  else runSentences(grammar, markup, query, reply, views);
}

serve({
  inspect(sources, reply) {
    const { project, included } = load(sources);
    const spans = new Map(project.files.map(({ file, spans }) => [file, spans]));
    reply({ included, spans, colours: coloursOf(project.files) });
    if (isUnwritten(project)) return reply({ findings: undefined });
    const errors = project.errors();
    reply({ findings: errors.length > 0 ? errors : project.check() });
  },

  gather: (sources, reply) => reply(load(sources).included),

  async run(sources, reply, signal) {
    const { project } = load(sources);
    const { query } = sources.sheet;
    const refuse = (text: string, faults: QueryFault[]): void => reply({ kind: 'end', verdict: 'error', text, faults });
    views = [];
    if (isUnwritten(project)) return reply({ kind: 'end', verdict: 'idle', text: 'Write a rule first.', faults: [] });
    const errors = project.errors().filter(({ severity }) => severity === 'error');
    if (errors.length > 0) return refuse('The grammar cannot run.', faultsWithin('grammar', errors));
    try {
      await run(project, { ...query, text: asEdited(query.text) }, reply, signal);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const { diagnostics } = error;
      const { file } = diagnostics[0]!;
      const within = project.file(file) ? 'grammar' : file === 'input' ? 'text' : 'notion';
      const markup = project.file(file) ?? { file, text: within === 'text' ? asEdited(query.text) : query.notion };
      refuse('The query cannot run.', faultsWithin(within, findingsIn(markup, diagnostics)));
    }
  },

  tree: ({ answer }, reply) => views[answer] && reply(treeOf(views[answer])),
  picture: ({ answer }, reply) => views[answer] && reply(pictureOf(views[answer])),
});
