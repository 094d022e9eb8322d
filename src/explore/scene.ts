import { hasLayout } from '../derivation/layout.js';
import { isTerminal } from '../solve/clause.js';
import { Goal } from '../solve/goal.js';
import { waysOn, type Happening } from './narrator.js';
import { statementOf, type Reason } from './reasons.js';
import { membersOf, rowsOf, spelling, type Folding, type Moment, type Row } from './rows.js';
import type { Pursuit } from './run.js';
import { Snapshot } from './snapshot.js';
import type { Node } from './tree.js';
import { Wording } from './wording.js';

/** What a run looks like at one step. It is small, and stays as it is when the run moves on. */
export interface Scene {
  readonly kind: Exclude<Happening['kind'], 'suspect'>;
  readonly foreseen: boolean;
  /** See `Happening.tell`. */
  readonly told: string;
  readonly reason: (() => Reason) | undefined;
  readonly rows: readonly Row[];
  /** The row that the happening is about. */
  readonly focus: number;
  /** Some of the goals that are open, those that wait first; and how many there are. */
  readonly goals: readonly { readonly text: () => string; readonly ways: (() => string) | undefined }[];
  readonly goalCount: number;
  readonly equations: readonly (() => string)[];
  /** The terminals so far, in stretches. Undefined stands for those that are still to come, or left out. */
  readonly terminals: readonly (string | undefined)[];
  readonly steerable: boolean;
  /** Calls unknowns as the scene does. */
  readonly wording: Wording;
}

const MOST_GOALS = 40;
const MOST_NODES_READ = 4000;

export function sceneOf(run: Pursuit, folding: Folding): Scene {
  const { tree, happening } = run;
  const { kind, explain, foreseen = false } = happening;
  const tasks = run.isInquiring ? [] : [...tree.open];
  const open: Node[] = [];
  for (const node of tree.walk()) if (tree.useOf(node) === undefined) open.push(node);
  const unfinished = new Set<Node>();
  for (let node of [...open, ...tasks.map((task) => tree.nodeOf(task))])
    for (; node !== undefined && !unfinished.has(node); node = node.parent) unfinished.add(node);

  const [snapshot, wording] = [new Snapshot(tree.stepper.store), new Wording(run.quest.grammar)];
  const moment = { tree, happening, snapshot, unfinished };
  const rows = rowsOf(moment, folding, wording);
  const alley = rows.findIndex(({ status }) => status === 'blind alley');
  let reason: Reason | undefined;
  return {
    kind: kind === 'suspect' ? 'blind alley' : kind,
    foreseen,
    told: happening.tell(wording),
    reason: explain && (() => (reason ??= explain(wording))),
    rows,
    focus: alley < 0 ? focusIn(rows, happening.node) : alley,
    goals: open
      .toSorted((a, b) => Number(b.ways !== undefined) - Number(a.ways !== undefined))
      .slice(0, MOST_GOALS)
      .map((node) => {
        const [values, { ways }] = [tree.valuesOf(node, snapshot), node];
        return { text: () => wording.notion(node.member, values), ways: ways && (() => waysOn(wording, ways)) };
      }),
    goalCount: open.length,
    equations: tasks.flatMap((task) => {
      const statement = task instanceof Goal || task.kind === 'value' ? undefined : statementOf(task, snapshot);
      return statement ? () => statement(wording) : [];
    }),
    terminals: run.input ? [] : terminalsOf(moment, wording),
    steerable: run.steerable,
    wording,
  };
}

/** The row of a node, or of the nearest above it that is shown. */
function focusIn(rows: readonly Row[], focus: Node | undefined): number {
  const places = new Map(rows.map(({ key }, at) => [key, at]));
  for (let node = focus; node !== undefined; node = node.parent) if (places.has(node.key)) return places.get(node.key)!;
  return 0;
}

function terminalsOf({ tree, snapshot }: Moment, wording: Wording): Scene['terminals'] {
  const stretches: (string | undefined)[] = [];
  let latest = '';
  const add = (text: string | undefined): void => {
    const last = stretches.length - 1;
    // Letters that rules spell one by one stay together, and words stand apart.
    const space =
      hasLayout(wording.grammar) && (latest.length > 1 || (text ?? '').length > 1 || wording.grammar.words.length === 0)
        ? ' '
        : '';
    if (last < 0 || typeof stretches[last] !== typeof text) stretches.push(text);
    else if (text !== undefined) stretches[last] += space + text;
    latest = text ?? '';
  };
  const pending: (Node | string | undefined)[] = [tree.root];
  for (let read = 0; pending.length > 0 && read < MOST_NODES_READ; read++) {
    const item = pending.pop();
    const use = typeof item === 'object' ? tree.useOf(item) : undefined;
    if (typeof item !== 'object') add(item);
    else if (item.isPredicate) continue;
    else if (use === undefined) add(undefined);
    else if (use.kind === 'rule' && isTerminal(use.clause))
      add(spelling(wording, use.clause, snapshot.values(use.proof.link, use.proof.registers)));
    else pending.push(...membersOf(use).toReversed(), ...(use.kind === 'rounds' ? [undefined] : []));
  }
  if (pending.length > 0) add(undefined);
  return stretches;
}
