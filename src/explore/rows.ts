import { quoted } from '../derivation/outline.js';
import { spellingOf } from '../derivation/sentence.js';
import { concatenate, formatProtonotion } from '../notion/protonotion.js';
import type { Production } from '../search/program.js';
import { isGround, type Term } from '../search/unify/term.js';
import { longest } from './longest.js';
import { instanceOf, type Instance } from './instance.js';
import { waysOn, type Happening } from './narrator.js';
import type { Application, Node, Tree } from './tree.js';
import { grouped, listed, type Cell, type Values, type Wording } from './wording.js';

/** A line of the derivation so far. Its words are found when it is drawn. */
export interface Row {
  /** The same for the same line in every replay. */
  readonly key: string;
  readonly depth: number;
  readonly kind: 'notion' | 'terminal' | 'elision';
  readonly status: 'open' | 'waiting' | 'begun' | 'derived' | 'vanished' | 'blind alley' | 'cut-off';
  /** Undefined if there is nothing to fold. */
  readonly folded?: boolean | undefined;
  /** The id of its node. */
  readonly node?: number;
  readonly text: () => string;
  /** Its rule, or what it waits for. */
  readonly note: () => string;
  /** It as a member of the rule above. */
  readonly cells?: () => readonly Cell[];
  readonly instance?: (() => Instance | undefined) | undefined;
}

export interface Folding {
  /** By the keys of rows: what the reader has folded, or unfolded. */
  readonly folds: Readonly<Record<string, boolean>>;
  /** What else is folded: only what is large, the predicates too, or all that is off the way to the focus. */
  readonly fold: 'large' | 'predicates' | 'aside';
}

/** Past these sizes, what the reader has not asked to see stays folded. */
const MOST_ROWS = 400;
const HEAVIEST = 100;

/** How many applications of a repeated rule are shown at each end, and the fewest that are worth leaving out. */
const SHOWN = 2;
const FEWEST_ELIDED = 3;
/** How many more an elision shows when it is unfolded. */
const UNFOLDED = 50;
/** How many levels are shown at each end of a very long way down to the focus. */
const LEVELS = 30;

/** For the start of a repetition: how far it was last seen to go. That holds for as long as the node keeps its use. */
const lastSeen = new WeakMap<Node, { node: Node; use: Node['use'] }>();

interface Visit {
  readonly item: Node | string;
  readonly key: string;
  readonly depth: number;
  /** Tells apart the places where a proof is shared. */
  readonly prefix: string;
  /** In a repetition: how many applications are shown before one is left out. */
  readonly before?: number;
}

/** The rows of a tree in preorder. However large the tree, they are few, and hold the way down to the happening. */
export function rowsOf(tree: Tree, happening: Happening, folding: Folding, wording: Wording): Row[] {
  return new Rows(tree, happening, folding, wording).all();
}

class Rows {
  private readonly rows: Row[] = [];
  private readonly values: Values[] = [];
  private readonly pending: Visit[] = [];
  /** The nodes from the root down to that of the happening. */
  private readonly path: readonly Node[];

  constructor(
    private readonly tree: Tree,
    private readonly happening: Happening,
    private readonly folding: Folding,
    private readonly wording: Wording,
  ) {
    this.path = tree.pathTo(happening.node);
  }

  all(): Row[] {
    this.pending.push({ item: this.tree.root, key: '0', depth: 0, prefix: '' });
    for (let visit = this.pending.pop(); visit !== undefined; visit = this.pending.pop()) {
      const { item, key, depth } = visit;
      if (typeof item === 'string')
        this.rows.push({ key, depth, kind: 'terminal', status: 'derived', text: () => quoted(item), note: () => '' });
      else if (!this.elide(item, visit)) this.show(item, visit);
    }
    this.wording.introduce(this.values);
    return this.rows;
  }

  private isOnPath(node: Node): boolean {
    return this.path[node.depth] === node;
  }

  /** The child that is derived by the same rule, unless the way to the happening leaves by another. */
  private repeatOf(node: Node): Node | undefined {
    const { use } = node;
    if (use?.kind !== 'rule') return undefined;
    const repeats = (child: Node | undefined): boolean =>
      child?.use?.kind === 'rule' && child.use.production === use.production && child.use.settled !== 'recalled';
    const onward = this.isOnPath(node) ? this.path[node.depth + 1] : undefined;
    return onward === undefined ? use.children.find(repeats) : repeats(onward) ? onward : undefined;
  }

  /** Where the last few applications of a repetition begin. It must not take a walk down a million for each frame. */
  private resumption(first: Node): Node {
    const { path } = this;
    const known = this.isOnPath(first) ? undefined : lastSeen.get(first);
    let last = known?.node.use === known?.use ? (known?.node ?? first) : first;
    if (this.isOnPath(first)) {
      const isInStreak = (length: number): boolean => path[first.depth + length]!.streak === first.streak + length;
      last = path[first.depth + longest(path.length - 1 - first.depth, isInStreak)]!;
    }
    for (let next = this.repeatOf(last); next !== undefined; next = this.repeatOf(last)) last = next;
    lastSeen.set(first, { node: last, use: last.use });
    for (let shown = 1; shown < SHOWN && last !== first; shown++) last = last.parent!;
    return last;
  }

  /** Puts one row in place of many that would start here, if there are such. */
  private elide(node: Node, visit: Visit): boolean {
    const { use } = node;
    if (use?.kind === 'rounds') {
      const rules = use.productions.filter(({ head }) => head.rule !== undefined);
      return this.skip(visit, use.children[0]!, () => this.repetition(rules, use.count));
    }
    if (visit.before === 0 && this.folding.folds[`${visit.key}⋮`] !== false) {
      const resume = this.resumption(node);
      const count = resume.depth - node.depth;
      if (count >= FEWEST_ELIDED)
        return this.skip(visit, resume, () => this.repetition([use!.production], count), true);
    }
    const count = this.path.length - LEVELS - node.depth;
    if (visit.depth < LEVELS || count < LEVELS || !this.isOnPath(node)) return false;
    return this.skip(visit, this.path[node.depth + count]!, () => `${grouped(count)} more levels`);
  }

  private repetition(productions: readonly Production[], count: number | bigint): string {
    const names = productions.map(({ head }) => this.wording.rule(head));
    const many = new Set(names).size > 1;
    return many ? `${grouped(count)} more rounds of ${listed(names)}` : `${names[0]}, ${grouped(count)} more times`;
  }

  private skip({ key, depth, prefix }: Visit, resume: Node, text: () => string, folded?: true): true {
    this.rows.push({ key: `${key}⋮`, depth, kind: 'elision', status: 'begun', folded, text, note: () => '' });
    this.pending.push({ item: resume, key: `${prefix}${resume.id}`, depth: depth + 1, prefix });
    return true;
  }

  private show(node: Node, visit: Visit): void {
    const { tree, wording } = this;
    const { key, depth } = visit;
    const { member } = node.goal.site;
    const { ways } = node;
    const use = node.use as Application | undefined;
    const own = tree.valuesOfGoal(node);
    const values = use && tree.valuesOf(use.production, use.values);
    this.values.push(own, ...(values ? [values] : []));
    const folded = use?.production.members.length ? this.isFolded(node, use, key) : undefined;
    const implied = use !== undefined && use.production.head.rule === undefined;
    this.rows.push({
      key,
      depth,
      kind: implied && use.production.terminals > 0 ? 'terminal' : 'notion',
      status: this.statusOf(node),
      folded,
      node: node.id,
      text: () => wording.notion(member, own),
      cells: () => wording.cells(member, own),
      note: () => {
        if (use === undefined) return ways === undefined ? '' : waysOn(wording, ways);
        if (implied) return use.production.terminals > 0 ? quoted(spelling(wording, use, values!)) : '';
        return wording.rule(use.production.head) + (use.settled === 'recalled' ? ', as before' : '');
      },
      instance: use && (() => instanceOf(wording, use.production, values!)),
    });
    const { foreseen, tell } = this.happening;
    if (foreseen && node === this.happening.node) {
      const text = (): string => tell(wording);
      this.rows.push({ key: `${key}✗`, depth: depth + 1, kind: 'notion', status: 'blind alley', text, note: () => '' });
    }
    if (folded === false) this.descend(node, use!, visit);
  }

  private descend(node: Node, { production, children, settled }: Application, visit: Visit): void {
    const prefix = settled === 'recalled' ? `${visit.key}/` : visit.prefix;
    const repeat = this.repeatOf(node);
    const before = (visit.before === 0 ? UNFOLDED : (visit.before ?? SHOWN)) - 1;
    let child = children.length;
    for (let at = production.members.length - 1; at >= 0; at--) {
      const member = production.members[at]!;
      const item = typeof member === 'string' ? member : children[--child]!;
      const key = typeof item === 'string' ? `${visit.key}.${at}` : `${prefix}${item.id}`;
      this.pending.push({ item, key, depth: visit.depth + 1, prefix, ...(item === repeat && { before }) });
    }
  }

  private isFolded(node: Node, use: Application, key: string): boolean {
    const { folds, fold } = this.folding;
    const leadsOn = this.isOnPath(node) && node !== this.happening.node;
    if (Object.hasOwn(folds, key)) return folds[key]!;
    if (node.depth === 0 || leadsOn) return false;
    if (fold === 'aside' || (fold === 'predicates' && (node.goal.silent || (node.done && node.vanishes)))) return true;
    if (node === this.happening.node && use.settled !== 'recalled') return false;
    return (
      use.settled === 'recalled' ||
      this.rows.length > MOST_ROWS ||
      (node.done && node.weight > HEAVIEST && node.depth > 1)
    );
  }

  private statusOf(node: Node): Row['status'] {
    const kind = this.happening.foreseen ? 'step' : this.happening.kind;
    if (node === this.happening.node && (kind === 'blind alley' || kind === 'cut-off')) return kind;
    if (node.use === undefined) return node.ways === undefined ? 'open' : 'waiting';
    return !node.done || (kind === 'blind alley' && this.isOnPath(node))
      ? 'begun'
      : node.vanishes
        ? 'vanished'
        : 'derived';
  }
}

/** How a notion that is itself a terminal is spelled. */
export function spelling(wording: Wording, { production }: Application, { terms }: Values): string {
  const { template, kind } = production.head;
  const term: Term = template.flatMap((item) => (typeof item === 'number' ? terms[item]! : [item]));
  if (!isGround(term)) return wording.term(terms[0]!);
  return formatProtonotion(spellingOf({ kind: 'symbol', notion: concatenate(term), declared: kind === 'declared' }));
}
