// Runs the command under test. It has no shell, and a program reaches it only in a file.
import { spawn, type ChildProcess } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Outcome } from '../../src/internal.js';
import { UsageError, attempt, codeOf } from '../exit.js';

export interface CompilerRun extends Outcome {
  /** Such as "exit code 1". */
  readonly ending: string;
  /** Both its streams, as they came. */
  readonly output: string;
}

export const PLACEHOLDER = '{}';

/** In bytes. The rest is read and dropped. */
const MOST_OUTPUT = 2 ** 16;
/** A shell gives 128 and its number, for a program that a signal has ended. These are the signals of a crash. */
const CRASH_CODES = new Set([4, 5, 6, 7, 8, 9, 11].map((signal) => 128 + signal));

export class Compiler {
  private readonly folder = attempt('make a temporary folder', () => mkdtempSync(join(tmpdir(), 'wgram-fuzz-')));
  private child: ChildProcess | undefined;

  constructor(
    private readonly command: readonly string[],
    private readonly extension: string,
    private readonly seconds: number,
  ) {
    process.once('exit', () => {
      this.kill();
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  /** Ends the command, and all that it has started. */
  kill(): void {
    const { child } = this;
    if (child?.pid === undefined) return;
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group is gone, or the system has no groups.
      child.kill('SIGKILL');
    }
  }

  run(text: string): Promise<CompilerRun> {
    // What a compiler writes beside one program must not be there for the next.
    const own = join(this.folder, 'run');
    const file = join(own, `program.${this.extension}`);
    attempt(`write ${file}`, () => {
      rmSync(own, { recursive: true, force: true });
      mkdirSync(own);
      writeFileSync(file, text);
    });
    const [program, ...args] = this.command.map((word) => word.split(PLACEHOLDER).join(file));
    const child = (this.child = spawn(program!, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true }));
    const chunks: Buffer[] = [];
    let [bytes, hasExited, hasHung] = [0, false, false];
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk: Buffer) => {
        if (bytes < MOST_OUTPUT) chunks.push(chunk);
        bytes += chunk.length;
      });
    const timer = setTimeout(
      () => {
        hasHung = !hasExited;
        this.kill();
        // A process that has left the group may still hold the pipes.
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
      },
      Math.min(1000 * this.seconds, 2 ** 31 - 1),
    );
    child.on('exit', () => {
      hasExited = true;
      this.kill();
    });
    return new Promise<CompilerRun>((resolve, reject) => {
      child.on('error', (error) => {
        const reasons: Record<string, string> = {
          ENOENT: 'there is no such command',
          EACCES: 'it may not be executed',
        };
        reject(new UsageError(`cannot run ${this.command[0]}: ${reasons[codeOf(error)!] ?? error.message}`));
      });
      child.on('close', (code, signal) => {
        const whole = Buffer.concat(chunks).subarray(0, MOST_OUTPUT).toString();
        const output = stripVTControlCharacters(whole).replaceAll(file, `program.${this.extension}`);
        const isCrash = signal !== null || CRASH_CODES.has(code!);
        const kind = hasHung ? 'hung' : isCrash ? 'crashed' : code === 0 ? 'accepted' : 'refused';
        const ending = hasHung ? `no end in ${this.seconds} s` : signal ? `ended by ${signal}` : `exit code ${code}`;
        const lines = output.split('\n').filter((line) => line.trim() !== '');
        const reason = lines.find((line) => /error|exception|panic|fatal|assert/i.test(line)) ?? lines[0] ?? ending;
        resolve({ kind, reason: reason.trim(), ending, output });
      });
    }).finally(() => {
      clearTimeout(timer);
      this.child = undefined;
    });
  }
}
