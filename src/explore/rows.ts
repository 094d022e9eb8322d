import { quoted } from '../derivation/outline.js';
import { spellingOf } from '../derivation/sentence.js';
import { SYMBOL } from '../grammar/spelling.js';
import { formatProtonotion, concatenate } from '../notion/protonotion.js';
import { isTerminal, type Clause } from '../solve/clause.js';
import type { Phrase } from '../solve/goal.js';
import { tick } from '../source/meter.js';
import { lengthOfSolid, protonotionOf } from '../unify/solid.js';
import { instanceOf, type Instance } from './instance.js';
import { waysOn, type Happening } from './narrator.js';
import type { Snapshot, RuleValues } from './snapshot.js';
import { clausesOfRound, type Node, type Tree, type Use } from './tree.js';
import { grouped, listed, type Cell, type Wording } from './wording.js';

/** A line of the derivation so far. Its words are found when it is drawn. */
export interface Row {
  /** The same for the same line in every replay. */
  readonly key: string;
  readonly depth: number;
  readonly kind: 'notion' | 'terminal' | 'elision';
  readonly status: 'open' | 'waiting' | 'begun' | 'derived' | 'vanished' | 'blind alley' | 'cut-off';
  /** Undefined if there is nothing to fold. */
  readonly folded?: boolean | undefined;
  /** The key of its node. */
  readonly node?: string;
  /** In a parse: the text that it produces, or that of the phrase which asks for it. */
  readonly stretch?: Pick<Phrase, 'from' | 'to'> | undefined;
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

interface Visit {
  readonly item: Node | string;
  readonly key: string;
  readonly depth: number;
  readonly stretch: Row['stretch'];
  /** In a repetition: how many applications are shown before one is left out. */
  readonly before?: number;
}

/** A branch at one moment. */
export interface Moment {
  readonly tree: Tree;
  readonly happening: Happening;
  readonly snapshot: Snapshot;
  /** The nodes that are still to be derived, or have such a one below them. */
  readonly unfinished: ReadonlySet<Node>;
}

/** The rows of a tree in preorder. However large the tree, they are few, and hold the way down to the happening. */
export function rowsOf(moment: Moment, folding: Folding, wording: Wording): Row[] {
  return new Rows(moment, folding, wording).all();
}

class Rows {
  private readonly rows: Row[] = [];
  private readonly values: RuleValues[] = [];
  private readonly pending: Visit[] = [];
  private readonly tree: Tree;
  /** The nodes from the root down to that of the happening. */
  private readonly path: Node[] = [];

  constructor(
    private readonly moment: Moment,
    private readonly folding: Folding,
    private readonly wording: Wording,
  ) {
    const { tree, happening } = moment;
    this.tree = tree;
    for (let node = happening.failed ?? happening.node; node !== undefined; node = node.parent) this.path.push(node);
    this.path.reverse();
  }

  all(): Row[] {
    const { root } = this.tree;
    this.pending.push({ item: root, key: root.key, depth: 0, stretch: undefined });
    for (let visit = this.pending.pop(); visit !== undefined; visit = this.pending.pop()) {
      const { item, key, depth, stretch } = visit;
      if (typeof item === 'string')
        this.rows.push({
          key,
          depth,
          kind: 'terminal',
          status: 'derived',
          stretch,
          text: () => quoted(item),
          note: () => '',
        });
      else if (!this.elide(item, visit)) this.show(item, visit);
    }
    this.wording.introduce(this.values);
    return this.rows;
  }

  private isOnPath(node: Node): boolean {
    return this.path[node.depth] === node;
  }

  private clauseOf(node: Node): Clause | undefined {
    const use = this.tree.useOf(node);
    return use?.kind === 'rule' ? use.clause : undefined;
  }

  /** The child that is derived by the same rule, unless the way to the happening leaves by another. */
  private repeatOf(node: Node): Node | undefined {
    const clause = this.clauseOf(node);
    if (clause === undefined) return undefined;
    const onward = this.isOnPath(node) ? this.path[node.depth + 1] : undefined;
    return (onward ? [onward] : this.tree.useOf(node)!.children).find((child) => this.clauseOf(child) === clause);
  }

  /** Where the last few applications of a repetition begin. */
  private resumption(first: Node): Node {
    let last = first;
    for (let next; (next = this.repeatOf(last)) !== undefined; tick()) last = next;
    for (let shown = 1; shown < SHOWN && last !== first; shown++) last = last.parent!;
    return last;
  }

  /** Puts one row in place of many that would start here, if there are such. */
  private elide(node: Node, visit: Visit): boolean {
    const use = this.tree.useOf(node);
    if (use?.kind === 'rounds') {
      const [clauses, more] = [clausesOfRound(use.proof), this.moment.snapshot.term(use.proof.more, use.setting).solid];
      return this.skip(visit, use.children[0]!, () =>
        this.repetition(clauses, more ? grouped(lengthOfSolid(more)) : 'some'),
      );
    }
    if (visit.before === 0 && this.folding.folds[`${visit.key}⋮`] !== false) {
      const [resume, clause] = [this.resumption(node), this.clauseOf(node)!];
      const count = resume.depth - node.depth;
      if (count >= FEWEST_ELIDED)
        return this.skip(visit, resume, () => this.repetition([clause], grouped(count)), true);
    }
    const count = this.path.length - LEVELS - node.depth;
    if (visit.depth < LEVELS || count < LEVELS || !this.isOnPath(node)) return false;
    return this.skip(visit, this.path[node.depth + count]!, () => `${grouped(count)} more levels`);
  }

  private repetition(clauses: readonly Clause[], count: string): string {
    const names = clauses.map((clause) => this.wording.rule(clause));
    return new Set(names).size > 1 ? `${count} more rounds of ${listed(names)}` : `${names[0]}, ${count} more times`;
  }

  private skip({ key, depth, stretch }: Visit, resume: Node, text: () => string, folded?: true): true {
    this.rows.push({ key: `${key}⋮`, depth, kind: 'elision', status: 'begun', folded, stretch, text, note: () => '' });
    this.pending.push({ item: resume, key: resume.key, depth: depth + 1, stretch });
    return true;
  }

  private show(node: Node, visit: Visit): void {
    const { tree, wording } = this;
    const { snapshot, happening } = this.moment;
    const { key, depth } = visit;
    const { member, ways, goal } = node;
    const use = tree.useOf(node);
    const rule = use?.kind === 'rule' ? use : undefined;
    const own = tree.valuesOf(node, snapshot);
    const values = rule && snapshot.values(rule.proof.link, rule.proof.registers, rule.setting);
    this.values.push(own, ...(values ? [values] : []));
    const folded = (rule?.clause.body ?? use?.children)?.length ? this.isFolded(node, key) : undefined;
    // An answer that is recalled may have been found for the same words in another place.
    const isRead = goal.phrase !== undefined && goal.phrase.from >= 0 && !node.setting;
    const stretch = isRead ? goal.phrase : visit.stretch;
    this.rows.push({
      key,
      depth,
      kind: rule && isTerminal(rule.clause) ? 'terminal' : 'notion',
      status: this.statusOf(node),
      folded,
      node: node.key,
      stretch,
      text: () => wording.notion(member, own),
      cells: () => wording.cells(member, own),
      note: () => {
        if (use?.kind === 'lemma') return NOTES[use.lemma] ?? `by ${use.lemma}`;
        if (rule === undefined) return ways === undefined ? '' : waysOn(wording, ways);
        if (isTerminal(rule.clause)) {
          const text = values!.terms[0]!.solid ? quoted(spelling(wording, rule.clause, values!)) : '';
          // A token's mark is written as its text.
          return text === wording.notion(member, own) ? '' : text;
        }
        return rule.clause.kind === 'empty' ? '' : wording.rule(rule.clause);
      },
      instance: rule && (() => instanceOf(wording, rule.clause, values!)),
    });
    if (happening.foreseen && node === happening.node) {
      const text = (): string => happening.tell(wording);
      this.rows.push({ key: `${key}✗`, depth: depth + 1, kind: 'notion', status: 'blind alley', text, note: () => '' });
    }
    if (folded === false) this.descend(node, use!, { ...visit, stretch });
  }

  private descend(node: Node, use: Use, visit: Visit): void {
    const repeat = this.repeatOf(node);
    const before = (visit.before === 0 ? UNFOLDED : (visit.before ?? SHOWN)) - 1;
    for (const [at, item] of [...membersOf(use).entries()].reverse()) {
      const key = typeof item === 'string' ? `${visit.key}.${at}` : item.key;
      this.pending.push({
        item,
        key,
        depth: visit.depth + 1,
        stretch: visit.stretch,
        ...(item === repeat && { before }),
      });
    }
  }

  private isFolded(node: Node, key: string): boolean {
    const { folds, fold } = this.folding;
    const isLast = node === this.path.at(-1);
    if (Object.hasOwn(folds, key)) return folds[key]!;
    if (node.depth === 0 || (this.isOnPath(node) && !isLast)) return false;
    if (isLast && fold === 'aside') return false;
    const isDone = !this.moment.unfinished.has(node);
    if (fold === 'aside' || (fold === 'predicates' && (node.isPredicate || (isDone && this.vanishes(node)))))
      return true;
    if (isLast) return false;
    return this.rows.length > MOST_ROWS || (isDone && node.depth > 1 && this.below(node).length > HEAVIEST);
  }

  /** Some of the nodes below one: all, unless it is heavy. */
  private below(node: Node): Node[] {
    const nodes = [node];
    for (let at = 0; at < nodes.length && nodes.length <= HEAVIEST; at++)
      nodes.push(...(this.tree.useOf(nodes[at]!)?.children ?? []));
    return nodes;
  }

  private vanishes(node: Node): boolean {
    const { phrase } = node.goal;
    if (phrase === undefined || phrase.from >= 0) return phrase?.from === phrase?.to;
    return phrase.least === 0 && this.below(node).every((each) => !this.clauseOf(each)?.terminals);
  }

  private statusOf(node: Node): Row['status'] {
    const { happening, unfinished } = this.moment;
    const kind = happening.foreseen ? 'step' : happening.kind === 'suspect' ? 'blind alley' : happening.kind;
    if ((node === happening.node || node === happening.failed) && (kind === 'blind alley' || kind === 'cut-off'))
      return kind;
    if (this.tree.useOf(node) === undefined) return node.ways === undefined ? 'open' : 'waiting';
    if (unfinished.has(node) || (kind === 'blind alley' && this.isOnPath(node))) return 'begun';
    return this.vanishes(node) ? 'vanished' : 'derived';
  }
}

const NOTES: Readonly<Record<string, string>> = {
  equality: 'both sides are the same',
  comparison: 'by comparing',
  'look-up': 'other names are passed over',
};

/** The children of a node, with the quoted members in their places. */
export function membersOf(use: Use): readonly (Node | string)[] {
  let child = 0;
  if (use.kind !== 'rule') return use.children;
  return use.clause.body.map((member) => (member.kind === 'quoted' ? member.spelling : use.children[child++]!));
}

/** How a notion that is itself a terminal is spelled. */
export function spelling(wording: Wording, { kind }: Clause, { terms: [term] }: RuleValues): string {
  if (!term!.solid) return wording.term(term!);
  const notion = concatenate([...protonotionOf(term!.solid), ...(kind === 'symbol' ? [SYMBOL] : [])]);
  return formatProtonotion(spellingOf({ kind: 'symbol', notion, declared: kind === 'declared' }));
}
