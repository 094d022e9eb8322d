// A grammar as a front end: MiniJava beside javac, with faults, with its tree, and in the editor.
import { renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { accepts, fileOf, node, parses, search } from '../measure.js';
import { minijavaProgram } from '../minijava.js';

const LINES = 10_000;
const FAULTS = 20;
const EDITS = 20;

function compiles(text) {
  const path = fileOf(text);
  renameSync(path, `${path}.java`);
  return { commands: [['javac', '-d', dirname(path), `${path}.java`]], answer: '' };
}

const checks = (lines) => parses('minijava', minijavaProgram(lines));

const findsFaults = (lines) => ({
  commands: [search('parse', 'minijava', fileOf(minijavaProgram(lines, FAULTS)), '--json')],
  answer: (printed) => JSON.parse(printed).rejections.length === FAULTS,
  exit: 1,
});

const inLibrary = (lines, ...more) =>
  accepts(node('bench/tree.js', 'wgrammars/minijava.wg', fileOf(minijavaProgram(lines)), ...more));

export const races = [
  {
    name: 'minijava',
    work: '`minijava`, 10,000 lines',
    peer: 'javac, compiling them',
    needs: 'javac',
    goal: { time: 0.5 },
    inProcessor: true,
    jobs: (scaled) => [checks(scaled(LINES)), compiles(minijavaProgram(scaled(LINES)))],
  },
  {
    name: 'minijava-faults',
    work: `the same with ${FAULTS} faults`,
    peer: 'the right program',
    goal: { time: 3 },
    jobs: (scaled) => [findsFaults(scaled(LINES)), checks(scaled(LINES))],
  },
  {
    name: 'minijava-tree',
    work: 'the same in the library, with a visit to each node of the tree',
    peer: 'the verdict alone',
    goal: { time: 2, memory: 2 },
    jobs: (scaled) => [inLibrary(scaled(LINES), 'tree'), inLibrary(scaled(LINES))],
  },
  {
    name: 'minijava-editor',
    work: `the faults of 1,000 lines after each of ${EDITS} edits, in \`lsp --language\``,
    peer: '`node -e 0`, as many times',
    goal: { time: 5 },
    jobs: (scaled) => [
      { commands: [node('bench/typing.js', 'minijava', fileOf(minijavaProgram(scaled(1000), 3)), EDITS)], answer: '3' },
      { commands: Array(EDITS).fill(node('-e', '0')), answer: '' },
    ],
  },
];

export const growths = [{ name: 'growth-minijava', work: 'lines of `minijava`', size: 1000, job: checks }];
