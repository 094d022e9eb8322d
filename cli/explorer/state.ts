import type { CourseStep } from '../../src/explore/index.js';
import type { Diagnostic } from '../../src/index.js';
import type { Line, STYLES } from './text.js';

export type View = 'Derivation' | 'Search' | 'Attributes' | 'Grammar' | 'Metanotions';

export interface Notice {
  readonly text: string;
  readonly tone?: keyof typeof STYLES | undefined;
}

export interface ListItem {
  readonly label: Line;
  /** Shown below the list while the item is selected. */
  readonly detail?: (width: number, height: number) => readonly Line[];
  readonly choose: () => void;
}

export interface Menu {
  readonly kind: 'menu';
  readonly title: string;
  /** Gives at least `count` items, if there are so many. */
  readonly items: (count: number) => readonly ListItem[];
  /** Is given what the user starts to type. The keys that move are not. */
  readonly onType?: (text: string) => void;
  readonly cursor: number;
}

export interface Prompt {
  readonly kind: 'prompt';
  readonly title: string;
  readonly hint: string;
  /** What it throws is shown, and the prompt stays. */
  readonly submit: (text: string) => void;
  readonly text: string;
  /** In characters. */
  readonly cursor: number;
  readonly error?: readonly string[] | undefined;
}

export interface Pager {
  readonly kind: 'pager';
  readonly title: string;
  readonly lines: (width: number) => readonly Line[];
  /** The first line that is shown. */
  readonly cursor: number;
}

export type Dialog = Menu | Prompt | Pager;

/** The engine's own state is not here: `place` says how to reach it. */
export interface ExplorerState {
  /** What undo and redo change. */
  readonly place: CourseStep;
  readonly view: View;
  /** A view with no cursor follows the search. */
  readonly cursors: Readonly<Partial<Record<View | 'Protonotions', number>>>;
  readonly folds: Readonly<Record<string, boolean>>;
  readonly foldsPredicates: boolean;
  /** The last is on top. */
  readonly dialogs: readonly Dialog[];
  /** Stands in the status line until the next key. */
  readonly notice: Notice | undefined;
  /** Why the file, as it is now, cannot be loaded. */
  readonly problems: readonly (Diagnostic | string)[];
}

export const INITIAL: ExplorerState = {
  place: { course: 0, step: 0 },
  view: 'Derivation',
  cursors: {},
  folds: {},
  foldsPredicates: false,
  dialogs: [],
  notice: undefined,
  problems: [],
};
