// A grammar as a front end: MiniJava beside javac.
import { renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileOf, parses } from '../measure.js';
import { minijavaProgram } from '../minijava.js';

const LINES = 10_000;

function compiles(text) {
  const path = fileOf(text);
  renameSync(path, `${path}.java`);
  return { commands: [['javac', '-d', dirname(path), `${path}.java`]], answer: '' };
}

const checks = (lines) => parses('minijava', minijavaProgram(lines));

export const races = [
  {
    name: 'minijava',
    work: '`minijava`, 10,000 lines',
    peer: 'javac, compiling them',
    needs: 'javac',
    goal: { time: 0.5 },
    jobs: (scaled) => [checks(scaled(LINES)), compiles(minijavaProgram(scaled(LINES)))],
  },
];

export const growths = [{ name: 'growth-minijava', work: 'lines of `minijava`', size: 1000, job: checks }];
