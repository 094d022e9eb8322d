import { Worker } from 'node:worker_threads';
import type { Finding, Project } from '../../../src/editor/index.js';

type Report = readonly Finding[];

interface Check {
  /** The texts of its files. */
  readonly key: string;
  /** Undefined if the check was given up. */
  readonly report: Promise<Report | undefined>;
  readonly worker: Worker;
}

const keyOf = ({ files }: Project): string => files.map(({ file, text }) => `${file}\0${text}`).join('\0');

/** Runs `check` in a thread for each grammar, and keeps its report until one of its files changes. */
export class Checks {
  private readonly checks = new Map<string, Check>();

  constructor(private readonly onError: (error: Error) => void) {}

  of(project: Project): Promise<Report | undefined> {
    if (project.notation !== 'wg') return Promise.resolve([]);
    const [{ name }, key] = [project, keyOf(project)];
    const last = this.checks.get(name);
    if (last?.key === key) return last.report;
    void last?.worker.terminate();
    const workerData = project.files.map(({ file, text, includes }) => ({ file, text, includes }));
    const worker = new Worker(new URL('check-thread.mjs', import.meta.url), { workerData });
    const report = new Promise<Report | undefined>((resolve) => {
      worker.on('message', resolve).on('error', (error) => {
        this.onError(error);
        resolve([]);
      });
      worker.on('exit', () => resolve(undefined));
    });
    this.checks.set(name, { key, report, worker });
    return report;
  }

  /** Gives up the checks of all other grammars, and of earlier texts. */
  keepOnly(projects: readonly Project[]): void {
    const keys = new Set(projects.map(keyOf));
    for (const [name, { key, worker }] of this.checks) {
      if (keys.has(key)) continue;
      void worker.terminate();
      this.checks.delete(name);
    }
  }
}
