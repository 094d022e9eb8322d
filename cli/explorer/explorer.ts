import { unwatchFile, watchFile } from 'node:fs';
import { SourceError, formatDiagnostic } from '../../src/index.js';
import { Desk, linesOf, type Hint, type Subject } from './desk.js';
import { drawDialog, hintsFor, pressInDialog } from './dialogs.js';
import { arrowOf } from './keys.js';
import type { Band, Pane, Size } from './layout.js';
import type { Request } from './request.js';
import { Start } from './start.js';
import { STYLES, atMost, clipped, dim, padded, span, widthOf, wrapped, type Line } from './text.js';
import { helpLines } from './views/help.js';

const SMALLEST: Size = { width: 40, height: 12 };
/** Keys that come during a run wait for its end. More than these are dropped, as they come from a key held down. */
const MOST_QUEUED = 64;
const URGENT = ['escape', 'q', 'ctrl-c', 'ctrl-z'];
const POLL_MILLISECONDS = 200;

/** The explorer without its terminal: it takes keys, and says what the screen holds. */
export class Explorer {
  readonly desk: Desk;
  /** Changes whenever the screen may have. */
  version = 0;
  onQuit: () => void = () => {};
  onSuspend: () => void = () => {};
  private subject: Subject | undefined;
  private readonly start: Start;
  private readonly listeners = new Set<() => void>();
  private queued: string[] = [];
  private width = 80;
  private watched: readonly string[] = [];

  /** Throws, as the other commands do, if the grammar or the query is wrong. */
  constructor(request: Partial<Request>) {
    this.desk = new Desk(
      () => this.changed(),
      () => this.pressQueued(),
    );
    this.start = new Start(this.desk, (subject) => this.show(subject));
    this.start.from(request);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  close(): void {
    this.listeners.clear();
    this.desk.stop();
    this.watch(undefined);
  }

  press(key: string): void {
    // Most tasks are short, and what is typed ahead of one is meant for its result.
    if (this.desk.hasJustBegun && !URGENT.includes(key)) this.enqueue(key);
    else this.handle(key);
  }

  screen({ width, height }: Size): Band[] {
    const { desk, subject } = this;
    this.width = width;
    const plain = (lines: readonly Line[]): Pane => ({ lines, width, height: lines.length });
    if (width < SMALLEST.width || height < SMALLEST.height) {
      const plea = `The explorer needs ${SMALLEST.width} columns and ${SMALLEST.height + 1} lines. q quits.`;
      return [[[plain(wrapped([span(plea)], width).slice(0, height))]]];
    }
    const dialog = desk.state.dialogs.at(-1);
    const footer = [...this.problemPanes(width), plain([...this.status(width), this.keyLine(width)])];
    const room = height - 1 - heightOf(footer);
    desk.page = Math.max(1, room >> 1);
    const fills = subject === undefined || dialog?.kind === 'pager' || room < 14;
    const panes = dialog
      ? drawDialog(desk, dialog, { width, height: fills ? room : Math.max(10, Math.floor(room * 0.65)) }, fills)
      : [];
    const left = room - heightOf(panes);
    const body = subject && left > 0 ? subject.draw({ width, height: left }) : [];
    return [[[plain([this.header(width)])]], ...body, [[...panes, ...footer]]];
  }

  private handle(key: string): void {
    const { desk, subject } = this;
    const dialog = desk.state.dialogs.at(-1);
    const isTyping = dialog?.kind === 'prompt' || (dialog?.kind === 'menu' && dialog.onType !== undefined);
    if (key === 'ctrl-c' || (key === 'q' && !isTyping && dialog?.kind !== 'pager')) return this.onQuit();
    if (key === 'ctrl-z') return this.onSuspend();
    desk.update((draft) => (draft.notice = undefined));
    desk.guarded(() => {
      if (key === '?' && !isTyping && dialog?.kind !== 'pager') {
        const lines = (width: number): Line[] => helpLines(subject?.views[0] === 'Attributes', width);
        desk.open({ kind: 'pager', title: 'Help', lines, cursor: 0 });
      } else if (dialog === undefined) this.pressInSubject(subject!, key);
      else pressInDialog(desk, dialog, key, this.width);
      if (this.subject === undefined && desk.state.dialogs.length === 0) this.start.chooseGrammar();
    });
  }

  private pressInSubject(subject: Subject, key: string): void {
    const { desk } = this;
    const { views } = subject;
    const turn = { tab: 1, 'shift-tab': views.length - 1 }[key];
    const view = views[turn ? (views.indexOf(desk.state.view) + turn) % views.length : '123456789'.indexOf(key)];
    if (key === 'escape') {
      this.queued = [];
      if (desk.busy === undefined) return desk.follow();
      desk.stop();
      desk.notify('Stopped.', 'warn');
    } else if (view !== undefined) desk.update((draft) => (draft.view = view));
    else if (this.queued.length === 0 && subject.look(arrowOf(key))) return;
    else if (desk.busy !== undefined) this.enqueue(key);
    else if (key === 'n') this.start.chooseQuery(subject.path);
    else if (key === 'o') this.start.chooseGrammar();
    else subject.act(key === 'ctrl-r' ? 'U' : key);
  }

  private enqueue(key: string): void {
    if (this.queued.length < MOST_QUEUED) this.queued.push(key);
  }

  private pressQueued(): void {
    if (!this.desk.hasJustBegun) for (const key of this.queued.splice(0)) this.press(key);
  }

  private show(subject: Subject): void {
    this.subject = subject;
    this.desk.clear(subject.views[0]!);
    this.watch(subject);
    this.changed();
  }

  private watch(subject: Subject | undefined): void {
    const files = subject ? (subject.files ?? [subject.path]) : [];
    for (const file of this.watched) if (!files.includes(file)) unwatchFile(file, this.reload);
    // Polling survives the editors that save by renaming another file.
    for (const file of files)
      if (!this.watched.includes(file))
        watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, this.reload);
    this.watched = files;
  }

  private readonly reload = (): void => {
    try {
      this.subject!.reload();
      this.watch(this.subject);
      this.desk.update((draft) => (draft.problems = []));
    } catch (error) {
      const problems = error instanceof SourceError ? [...error.diagnostics] : linesOf(error);
      this.desk.update((draft) => (draft.problems = problems));
    }
  };

  private changed(): void {
    this.version++;
    for (const listener of this.listeners) listener();
  }

  private header(width: number): Line {
    const { subject, desk } = this;
    if (subject === undefined)
      return [
        span(' wgram explore ', STYLES.chosen),
        dim('  watch a derivation, steer it, and walk into blind alleys'),
      ];
    const tabs = subject.views.map((view, at) =>
      view === desk.state.view ? span(`[${at + 1} ${view}]`, STYLES.key) : dim(` ${at + 1} ${view} `),
    );
    const room = width - widthOf(tabs) - 1;
    const name = /[^/\\]*$/.exec(subject.path)![0];
    const corner = [`${name} · ${subject.where()}`, subject.where(), ''].find((text) => widthOf(text) <= room) ?? '';
    return [...padded(tabs, width - widthOf(corner)), dim(corner)];
  }

  private status(width: number): Line[] {
    const { notice, dialogs } = this.desk.state;
    const { busy } = this.desk;
    if (notice === undefined && dialogs.length > 0) return [];
    const line = notice
      ? [span(notice.text, notice.tone && STYLES[notice.tone])]
      : busy
        ? [span(busy, STYLES.warn)]
        : this.subject!.status();
    return wrapped(clipped(line, 2 * width - 20), width, 0, 2);
  }

  /** As many hints as fit, and always the last two. */
  private keyLine(width: number): Line {
    const { desk, subject } = this;
    const dialog = desk.state.dialogs.at(-1);
    const busy: Hint[] = [
      ['esc', 'stop'],
      ['tab', 'view'],
    ];
    const hints = dialog
      ? hintsFor(dialog).slice(0, subject || desk.state.dialogs.length > 1 ? undefined : -1)
      : desk.busy
        ? busy
        : subject!.hints();
    const always: Hint[] =
      dialog && (subject || dialog.kind !== 'menu')
        ? []
        : [
            ['?', 'help'],
            ['q', 'quit'],
          ];
    const line = (count: number): Line =>
      [...hints.slice(0, count), ...always].flatMap(([key, action], at) => [
        span(at > 0 ? `  ${key}` : key, STYLES.key),
        dim(` ${action}`),
      ]);
    let count = hints.length;
    while (count > 0 && widthOf(line(count)) > width) count--;
    return line(count);
  }

  private problemPanes(width: number): Pane[] {
    const { problems } = this.desk.state;
    const [first] = problems;
    if (first === undefined) return [];
    const texts =
      typeof first === 'string'
        ? [first]
        : formatDiagnostic({ ...first, file: first.file.replace(/.*[/\\]/, '') }).split('\n');
    const lines = atMost(
      texts.flatMap((text, at) => (at === 0 ? wrapped([span(text)], width) : [[span(text)]])),
      4,
    );
    const errors = problems.length === 1 ? 'an error' : `${problems.length} errors`;
    return [
      {
        title: [span(`The file now has ${errors}; the grammar above is as it was`, STYLES.bad)],
        lines,
        width,
        height: lines.length + 1,
      },
    ];
  }
}

const heightOf = (panes: readonly Pane[]): number => panes.reduce((sum, { height }) => sum + height, 0);
