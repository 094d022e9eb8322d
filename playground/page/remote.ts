import type { Exchanges, FromWorker, JobName, ToWorker } from '../messages.js';

type Script = 'engine' | 'graphviz';

declare global {
  /** Each worker's script puts its source here. A page that is opened as a file may start a worker only from a blob. */
  var workerSources: Partial<Record<Script, string>> | undefined;
}

/** How long a worker gets to stop by itself, and so to keep its answers. */
const GRACE_MILLISECONDS = 400;

const addresses = new Map<Script, Promise<string>>();

function addressOf(name: Script): Promise<string> {
  if (!addresses.has(name)) addresses.set(name, load(name));
  return addresses.get(name)!;
}

function load(name: Script): Promise<string> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: `${name}.js` });
    script.onload = () => resolve(URL.createObjectURL(new Blob([workerSources![name]!], { type: 'text/javascript' })));
    script.onerror = () => {
      addresses.delete(name);
      reject(new Error(`${name}.js could not be loaded. Is “wgram play” still running?`));
    };
    document.head.append(script);
  });
}

/** How a request ends whose worker was ended. */
export class WorkerStopped extends Error {}

interface Exchange {
  onReply(reply: unknown): void;
  resolve(): void;
  reject(error: Error): void;
}

/** A worker that starts when it is first asked, and again after it has been ended. */
export class Remote {
  /** Another one each time that it starts. */
  worker: Promise<Worker> | undefined;
  private readonly open = new Map<number, Exchange>();
  private count = 0;

  constructor(private readonly script: Script) {}

  get isBusy(): boolean {
    return this.open.size > 0;
  }

  ask<J extends JobName>(
    job: J,
    request: Exchanges[J]['request'],
    onReply: (reply: Exchanges[J]['reply']) => void,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      const id = this.count++;
      this.open.set(id, { onReply, resolve, reject });
      this.send({ id, job, request });
    });
  }

  /** For a job with one reply at most. */
  async askOnce<J extends JobName>(
    job: J,
    request: Exchanges[J]['request'],
  ): Promise<Exchanges[J]['reply'] | undefined> {
    let only: Exchanges[J]['reply'] | undefined;
    await this.ask(job, request, (reply) => (only = reply));
    return only;
  }

  /** Asks the worker to stop, and ends it if it does not. */
  stop(): void {
    const waiting = [...this.open.keys()];
    if (waiting.length === 0) return;
    this.send('stop');
    setTimeout(() => waiting.some((id) => this.open.has(id)) && this.end(), GRACE_MILLISECONDS);
  }

  end(reason: Error = new WorkerStopped()): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => {},
    );
    this.worker = undefined;
    for (const { reject } of this.open.values()) reject(reason);
    this.open.clear();
  }

  private send(message: ToWorker): void {
    (this.worker ??= this.start()).then(
      (worker) => worker.postMessage(message),
      (error: Error) => this.end(error),
    );
  }

  private async start(): Promise<Worker> {
    const worker = new Worker(await addressOf(this.script));
    worker.onerror = ({ message }) => this.end(new Error(message));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      const exchange = this.open.get(data.id);
      if ('reply' in data) return exchange?.onReply(data.reply);
      this.open.delete(data.id);
      if (data.error === undefined) exchange?.resolve();
      else exchange?.reject(new Error(data.error));
    };
    return worker;
  }
}
