// All that the commands write goes through here. Files and pipes are written directly: that waits for a slow
// reader where `process.stdout` would queue without bound, and it spares loading Node's streams.
import { constants, fstatSync, openSync } from 'node:fs';
import { tick } from '../src/internal.js';
import { formatDiagnostic, printable, type Diagnostic } from '../src/index.js';
import { EXIT, codeOf, patiently, writeAll } from './exit.js';

const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 };
const CLEAR_LINE = '\r\x1b[K';
const BATCH = 2 ** 16;
/** No pipe holds less. */
const PIPE_ROOM = 4096;

/** How many milliseconds a reader that takes nothing is waited for. */
let patience = Infinity;

class Channel {
  private terminal: boolean | undefined;
  /** Where the bytes go, once that is known; null once nobody reads them. */
  private outlet: number | null | undefined;
  private written = 0;

  constructor(
    private readonly descriptor: number,
    private readonly name: 'stdout' | 'stderr',
  ) {}

  get isTerminal(): boolean {
    return (this.terminal ??= fstatSync(this.descriptor).isCharacterDevice() && process[this.name].isTTY === true);
  }

  get hasColour(): boolean {
    const { NO_COLOR, NODE_DISABLE_COLORS, FORCE_COLOR, TERM } = process.env;
    const refused = NO_COLOR || NODE_DISABLE_COLORS || FORCE_COLOR === '0' || FORCE_COLOR === 'false';
    return this.isTerminal && !refused && TERM !== 'dumb';
  }

  /** A line of text, made safe for a terminal and styled there. */
  styled(style: keyof typeof STYLES | undefined, line: string): string {
    if (!this.isTerminal) return line;
    const safe = line.split('\t').map(printable).join('\t');
    return style && this.hasColour ? `\x1b[${STYLES[style]}m${safe}\x1b[0m` : safe;
  }

  write(text: string): void {
    if (this.isTerminal) return void patiently(() => Number(process[this.name].write(text)));
    if (this.outlet === null) return;
    try {
      writeAll(this.outletFor(text), text, patience);
    } catch (error) {
      this.outlet = null;
      if (this.name === 'stderr' || codeOf(error) === 'EAGAIN') return;
      if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ECONNRESET') {
        tell(`wgram: cannot write the output: ${(error as Error).message}`);
        process.exit(EXIT.error);
      }
      // A reader that has had enough, such as `head`, is no error. But until the verdict is yes, the work goes on.
      if (process.exitCode === EXIT.yes && patience === Infinity) process.exit();
    }
  }

  /** Ctrl-C cannot break a write that blocks, so a pipe is written without blocking. */
  private outletFor(text: string): number {
    const { descriptor } = this;
    if (this.outlet === undefined && process.platform === 'linux' && fstatSync(descriptor).isFIFO()) {
      try {
        this.outlet = openSync(`/proc/self/fd/${descriptor}`, constants.O_WRONLY | constants.O_NONBLOCK);
      } catch {
        // It has no reader left, or is another user's.
      }
    }
    this.outlet ??= descriptor;
    // Node's stream has that effect on any pipe or socket, but takes longer to load than a short command to run.
    this.written += Buffer.byteLength(text);
    if (this.outlet === descriptor && (this.written > PIPE_ROOM || patience < Infinity)) void process[this.name];
    return this.outlet;
  }
}

const out = new Channel(1, 'stdout');
const err = new Channel(2, 'stderr');
let statusShown = false;
let jsonPrinted = false;

/** After Ctrl-C, a reader that has stalled is not waited for. */
export function hurry(): void {
  patience = 200;
}

/** Writes to standard output or standard error, and adds nothing. */
export function write(descriptor: 1 | 2, text: string): void {
  (descriptor === 1 ? out : err).write(text);
}

export function outputIsTerminal(): boolean {
  return out.isTerminal;
}

function writeLines(channel: Channel, text: string, style?: keyof typeof STYLES): void {
  showStatus(undefined);
  const lines = channel.isTerminal ? text.split('\n').map((line) => channel.styled(style, line)) : [text];
  channel.write(`${lines.join('\n')}\n`);
}

/** Writes a line, or several, to standard output. Control characters never reach a terminal. */
export function print(text: string, style?: keyof typeof STYLES): void {
  writeLines(out, text, style);
}

/** As `print`, to standard error: for all that is not an answer. */
export function tell(text: string, style?: keyof typeof STYLES): void {
  writeLines(err, text, style);
}

/** Prints any number of lines, in batches. */
export function printLines(lines: Iterable<string>): void {
  let batch = '';
  for (const line of lines) {
    tick(line.length);
    batch += `${line}\n`;
    if (batch.length < BATCH) continue;
    print(batch.slice(0, -1));
    batch = '';
  }
  if (batch !== '') print(batch.slice(0, -1));
}

/** On one line. JSON lets the characters that are escaped here stand raw, but they can steer a terminal. */
export function jsonOf(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped);
}

/** A command prints one object: if it is stopped while it does, no second follows. */
export function printJson(value: unknown): void {
  if (jsonPrinted) return;
  const text = jsonOf(value);
  jsonPrinted = true;
  print(text);
}

/** Lets one more object be printed, for the next file. */
export function expectJson(): void {
  jsonPrinted = false;
}

/** To standard error. */
export function printDiagnostics(diagnostics: Iterable<Diagnostic>): void {
  for (const diagnostic of diagnostics) {
    const [heading, excerpt, caret] = formatDiagnostic(diagnostic).split('\n');
    tell(heading!, ({ error: 'bold', warning: 'yellow', note: undefined } as const)[diagnostic.severity]);
    if (excerpt !== undefined) tell(excerpt);
    if (caret !== undefined) tell(caret, 'red');
  }
}

/** One line on a terminal that the next replaces, and that any other output wipes. */
export function showStatus(status: string | undefined): void {
  if (status === undefined ? !statusShown : !err.isTerminal || process.env.TERM === 'dumb') return;
  statusShown = status !== undefined;
  // With wrapping off, a long line cannot spill onto a second that would not be wiped.
  const line = status?.slice(0, (process.stderr.columns || 80) - 1);
  err.write(line === undefined ? CLEAR_LINE : `${CLEAR_LINE}\x1b[?7l${err.styled('dim', line)}\x1b[?7h`);
}
