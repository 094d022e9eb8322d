import type { Draft } from 'immer';
import { START, type CourseStep, type Pausable } from '../../src/explore/index.js';
import { SourceError, formatDiagnostic } from '../../src/index.js';
import { UsageError } from '../exit.js';
import { Viewports, type Band, type Size } from './layout.js';
import {
  INITIAL,
  type Dialog,
  type ListItem,
  type Notice,
  type Prompt,
  type ExplorerState,
  type View,
} from './state.js';
import { StateStore } from './store.js';
import type { Line } from './text.js';

export type Hint = readonly [key: string, action: string];

/** A grammar and a query on the screen. */
export interface Subject {
  readonly path: string;
  /** All that the grammar is read from, if that may be more than its own file. */
  readonly files?: readonly string[];
  readonly views: readonly View[];
  /** For the corner of the screen. */
  where(): string;
  draw(size: Size): Band[];
  status(): Line;
  /** The most useful first. */
  hints(): Hint[];
  /** For the keys that only move or fold, which work during a run too. False for any other. */
  look(key: string): boolean;
  act(key: string): void;
  /** Reads the file again. If it throws, nothing has changed. */
  reload(): void;
}

interface Job {
  readonly label: string;
  readonly work: Pausable;
  readonly began: number;
}

/** In milliseconds: how long work goes on before keys get a turn, how often it is drawn, and when it counts as long. */
const SLICE = 10;
const REDRAW = 150;
const MOMENT = 300;

/** What every part of the explorer works with: the state, the dialogs, and the one job that runs in slices. */
export class Desk {
  readonly store: StateStore<ExplorerState>;
  viewports: Viewports = new Viewports();
  /** How many lines a page key moves. */
  page = 10;
  private job: Job | undefined;

  constructor(
    readonly redraw: () => void,
    /** Called after each slice that was not run at once. */
    private readonly onTurn: () => void,
  ) {
    this.store = new StateStore(INITIAL, redraw);
  }

  get state(): ExplorerState {
    return this.store.state;
  }

  /** What is being done, if anything. */
  get busy(): string | undefined {
    return this.job?.label;
  }

  get hasJustBegun(): boolean {
    return this.job !== undefined && performance.now() - this.job.began < MOMENT;
  }

  update(recipe: (draft: Draft<ExplorerState>) => void): void {
    this.store.update(recipe);
  }

  /** For a new subject. */
  clear(view: View): void {
    this.stop();
    this.store.forget();
    this.viewports = new Viewports();
    this.update((draft) => Object.assign(draft, INITIAL, { view, place: START }));
  }

  /** A move that can be undone. Every view then follows the search again. */
  goTo({ course, step }: CourseStep): void {
    this.store.commit(({ place }) => Object.assign(place, { course, step }));
    this.follow();
  }

  follow(): void {
    this.update(({ cursors }) => {
      for (const view of ['Derivation', 'Search', 'Attributes', 'Grammar'] as const) cursors[view] = undefined;
    });
  }

  notify(text: string, tone?: Notice['tone']): void {
    this.update((draft) => (draft.notice = { text, tone }));
  }

  open(dialog: Dialog): void {
    this.update(({ dialogs }) => dialogs.push(dialog as Draft<Dialog>));
  }

  menu(title: string, items: readonly ListItem[]): void {
    this.open({ kind: 'menu', title, items: () => items, cursor: 0 });
  }

  prompt(title: string, hint: string, text: string, submit: Prompt['submit']): void {
    this.open({ kind: 'prompt', title, hint, text, submit, cursor: [...text].length });
  }

  closeDialogs(): void {
    this.update((draft) => (draft.dialogs = []));
  }

  /** Starts work at once. If one slice is not enough, the rest follows between keys. */
  run(label: string, work: Pausable): void {
    this.stop();
    const job = (this.job = { label, work, began: performance.now() });
    let drawn = job.began - REDRAW / 2;
    const slice = (first: boolean): void => {
      if (this.job !== job) return;
      const deadline = performance.now() + SLICE;
      let done = true;
      this.guarded(() => {
        while (!work.next().done) if (performance.now() > deadline) return void (done = false);
      });
      if (done) this.job = undefined;
      else setImmediate(slice, false);
      if (done || performance.now() - drawn > REDRAW) {
        this.redraw();
        drawn = performance.now();
      }
      if (!first) this.onTurn();
    };
    slice(true);
  }

  /** The work's `finally` blocks run, so it can keep what it has got. */
  stop(): void {
    const { job } = this;
    this.job = undefined;
    job?.work.return();
  }

  /** Whatever goes wrong is told in the status line, and the screen stays. */
  guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.notify(linesOf(error)[0]!, 'bad');
    }
  }
}

export function linesOf(error: unknown): string[] {
  if (error instanceof SourceError) return formatDiagnostic(error.diagnostics[0]!).split('\n');
  const message = error instanceof Error ? error.message : String(error);
  return [error instanceof UsageError ? message : `internal error: ${message}`];
}
