// Keeps the findings of `wgram fuzz`: each as a program, with a note beside it.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../src/index.js';
import { shortened, type Finding } from '../../src/internal.js';
import { attempt } from '../exit.js';
import type { CompilerRun } from './compiler.js';

export interface Saved extends Finding<CompilerRun> {
  readonly file: string;
}

const WIDTH = 100;

export class FindingFiles {
  readonly saved: Saved[] = [];

  /** `setting` says how the programs were drawn, and what was run on them. */
  constructor(
    private readonly folder: string,
    private readonly extension: string,
    private readonly setting: string,
  ) {}

  save(finding: Finding<CompilerRun>, isShrunk: boolean): Saved {
    const { folder, extension } = this;
    const file = attempt(`write in ${folder}`, () => {
      mkdirSync(folder, { recursive: true });
      const taken = new Set(readdirSync(folder).map((name) => name.replace(/\..*/s, '')));
      let number = 1;
      while (taken.has(`${finding.outcome.kind}-${number}`)) number++;
      const stem = join(folder, `${finding.outcome.kind}-${number}`);
      writeFileSync(`${stem}.${extension}`, finding.text, { flag: 'wx' });
      writeFileSync(`${stem}.${extension}.log`, this.noteOn(finding, isShrunk), { flag: 'wx' });
      return `${stem}.${extension}`;
    });
    this.saved.push({ ...finding, file });
    return this.saved.at(-1)!;
  }

  /** Like findings together, the shortest first; and the largest group first. */
  groups(): Saved[][] {
    const keys = new Set(this.saved.map(({ group }) => group));
    const groups = Array.from(keys, (key) => this.saved.filter(({ group }) => group === key));
    return groups.map((group) => group.sort((a, b) => a.size - b.size)).sort((a, b) => b.length - a.length);
  }

  private noteOn({ fault, outcome, original, size }: Finding<CompilerRun>, isShrunk: boolean): string {
    const { line, column, message } = fault?.rejection ?? {};
    return [
      this.setting,
      `program: number ${original.number}, ${isShrunk ? 'shrunk' : 'partly shrunk'} from ${original.size} terminals to ${size}`,
      `grammar: ${fault ? `wrong at ${line}:${column}: ${message}` : 'right'}`,
      `outcome: ${outcome.kind}, ${outcome.ending}`,
      `\n--- what the command printed\n${outcome.output}`,
      `--- the program as it was drawn\n${original.text}\n`,
    ].join('\n');
  }
}

/** What is amiss, in one line. */
export function headlineOf({ fault, outcome }: Finding<CompilerRun>): string {
  return printable(shortened(outcome.kind === 'accepted' ? fault!.rejection.message : outcome.reason, WIDTH));
}
