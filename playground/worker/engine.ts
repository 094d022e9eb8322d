import { loadAttributeGrammar } from '../../src/attribute/index.js';
import { Project } from '../../src/editor/project.js';
import { grouped } from '../../src/explore/index.js';
import type { Budget } from '../../src/index.js';
import { includedName, type Sheet } from '../sheet.js';
import { runEvaluation, runSentences } from './attribute.js';
import { coloursOf } from './colours.js';
import { serve } from './serve.js';
import { runTwoLevel } from './two-level.js';
import { pictureOf, treeOf, type Views } from './views.js';

/** Of the last run's answers. */
let views: Views[] = [];

/** An include is one of the sheet's files; a shipped grammar is there too, and may be named without its ending. */
function projectOf({ name: own, grammar, files }: Sheet): Project {
  const texts = new Map(Object.entries(files)).set(own, grammar);
  return new Project(own, grammar, (path, from) => {
    const name = [includedName(path, from ?? own), path, `${path}.wg`].find((name) => texts.has(name));
    return name === undefined ? undefined : { name, content: texts.get(name)! };
  });
}

serve({
  inspect({ sheet }, reply) {
    const project = projectOf(sheet);
    reply({ spans: project.files[0]!.spans, colours: coloursOf(project.files) });
    const errors = project.errors();
    reply({ findings: errors.length > 0 ? errors : project.check() });
  },

  gather({ sheet }, reply) {
    const [, ...included] = projectOf(sheet).files;
    reply(Object.fromEntries(included.map(({ file, text }) => [file, text])));
  },

  async run({ sheet }, reply, signal) {
    const { name, grammar, query } = sheet;
    const project = projectOf(sheet);
    views = [];
    const error = project.errors().find(({ severity }) => severity === 'error');
    if (error) throw new Error(`The grammar cannot run. ${error.file}:${error.line}: ${error.message}`);
    reply({ kind: 'start', colours: coloursOf(project.files) });
    const onProgress: Budget['onProgress'] = ({ steps, workingOn }) =>
      reply({ kind: 'progress', text: `Running: ${grouped(steps)} steps. ${workingOn}` });
    if (project.grammar) return runTwoLevel(project.grammar, query, { signal, onProgress }, reply, views);
    const [loaded, markup] = [loadAttributeGrammar(grammar, name), project.files[0]!];
    if (query.command === 'eval') runEvaluation(loaded, markup, query.text, reply, views);
    else runSentences(loaded, markup, query, reply, views);
  },

  tree: ({ answer }, reply) => views[answer] && reply(treeOf(views[answer])),
  picture: ({ answer }, reply) => views[answer] && reply(pictureOf(views[answer])),
});
