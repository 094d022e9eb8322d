import type { Option } from '../search/choice.js';
import type { SearchEvent } from '../search/events.js';
import type { Goal } from '../search/goal.js';
import type { Production } from '../search/program.js';
import type { Reading } from '../search/reading.js';
import type { Mark } from '../search/unify/store.js';
import { guessOf } from './guess.js';
import { CUT_OFFS, PLAIN_REASONS, clash, misread, noWay, type Explanation, type Failure } from './reasons.js';
import type { SteerableBranch } from './steerable-branch.js';
import type { Node, Tree } from './tree.js';
import { counted, grouped, listed, type Wording } from './wording.js';

/** Something that a search has done. Its words are found only when they are wanted, and stay true for good. */
export interface Happening {
  /** `pause`: the solver has taken many steps with nothing to show for them yet. */
  readonly kind: 'start' | 'step' | 'pause' | 'choice' | 'round' | 'blind alley' | 'cut-off' | 'answer' | 'end';
  readonly node: Node | undefined;
  /** How many choices lie above it in the search tree. */
  readonly depth: number;
  /** For a step, a sentence; for a choice, what was chosen; for an answer, that; for a branch that ends, its goal. */
  readonly tell: (wording: Wording) => string;
  readonly explain?: Explanation;
  /** For a blind alley that the solver saw by looking ahead, and did not enter. It lies below the node. */
  readonly foreseen?: boolean;
  /** At the end: whether every branch has closed. */
  readonly exhausted?: boolean;
}

type Tell = Happening['tell'];

/** Constraints beyond these are left out of an explanation. */
const MOST_CONSTRAINTS = 24;

/** Follows the solver's events: keeps the tree in step with them, and says what they mean. */
export class Narrator {
  /** What has happened in this step. */
  news: Happening[] = [];
  latest: Happening;
  private depth = 0;
  private answers = 0;
  /** The way that was last tried, and why it would fail. */
  private tried: { goal: Goal; mark: Mark; explanation: Explanation } | undefined;
  /** What one step of the solver has brought beyond what one step of a run may tell. */
  private backlog: Happening[] = [];

  constructor(
    private readonly branch: SteerableBranch,
    private readonly tree: Tree,
    private readonly reading: Reading | undefined,
  ) {
    this.latest = { kind: 'start', node: tree.root, depth: 0, tell: () => 'Nothing has been derived yet.' };
  }

  /** Starts a step. It may have news at once. */
  begin(): void {
    [this.news, this.backlog, this.tried] = [this.backlog, [], undefined];
  }

  /** Ends a step. A blind alley that was foreseen takes one of its own, so that it can be visited. */
  finish(): void {
    if (this.news[0]!.foreseen) this.backlog = this.news.splice(1);
    this.latest = this.news.at(-1)!;
  }

  /** For a search that starts afresh. */
  restart(): void {
    [this.news, this.backlog] = [[], []];
    this.depth = this.answers = 0;
  }

  hear(event: SearchEvent): void {
    const { tree } = this;
    switch (event.kind) {
      case 'expand': {
        const { production } = event.expansion;
        const node = tree.expand(event.goal, event.expansion);
        const chosen = this.news[0]?.kind === 'choice' ? this.news[0] : undefined;
        // What the head has made of the goal says more than the goal did.
        if (chosen?.node === node) this.news[0] = { ...chosen, tell: this.wayOf(node, production) };
        return this.say('step', node, (wording) => {
          const { kind } = production.head;
          if (kind !== 'rule') return kind === 'empty' ? 'The member is empty.' : 'The notion is a terminal.';
          const name = wording.production(production);
          return chosen
            ? `No goal has just one way on, so the search tries ${name}.`
            : `${name} is the only way on from this goal.`;
        });
      }
      case 'induce': {
        const { node, productions } = tree.induce(event.goal, event.induction);
        const rules = (wording: Wording): string => listed(productions.map(({ head }) => wording.rule(head)));
        const { rounds } = event.induction;
        return this.say(
          'step',
          node,
          (wording) => `${rules(wording)}: ${counted(rounds, 'round')} go alike, so all are done at once.`,
        );
      }
      case 'wait': {
        const { ways } = event;
        const node = tree.open.get(event.goal)!;
        const isNews = node.ways === undefined;
        tree.wait(node, ways);
        if (isNews)
          this.say('step', node, (wording) => `The goal waits until more is known. It has ${waysOn(wording, ways)}.`);
        return;
      }
      case 'sift':
        return this.ruleOut(event);
      case 'try':
        return this.choose(event.option);
      case 'prove':
        return void tree.prove(event.goal);
      case 'recall':
        return this.say('step', tree.recall(event.goal), () => 'This predicate has been proved before.');
      case 'blind alley':
        return this.stop('blind alley', event.goal && tree.nodeOf(event.goal), this.explanationOf(event));
      case 'misread': {
        const { text, offset } = this.reading!;
        const node = event.goal ? tree.nodeOf(event.goal) : tree.root;
        return this.stop('blind alley', node, misread(text, offset, event));
      }
      case 'cut-off':
        return this.stop('cut-off', event.goal && tree.open.get(event.goal), CUT_OFFS[event.reason]);
      case 'round':
        this.depth = 0;
        return this.say('round', undefined, () => `round ${grouped(event.number + 1)}`);
    }
  }

  say(kind: Happening['kind'], node: Node | undefined, tell: Tell, more?: Partial<Happening>): void {
    this.news.push((this.latest = { kind, node, depth: this.depth, tell, ...more }));
  }

  stop(kind: 'blind alley' | 'cut-off', node: Node | undefined, explain: Explanation): void {
    const choice = this.news.find((each) => each.kind === 'choice');
    this.say(kind, node, node ? this.notionOf(node) : (choice?.tell ?? (() => 'this branch')), { explain });
  }

  answer(tell: Tell): void {
    this.answers++;
    this.say('answer', this.tree.root, tell);
  }

  end(exhausted: boolean): void {
    const failure = this.tree.root.goal.silent ? 'The predicate does not vanish' : 'There is no answer';
    const closed = this.answers > 0 ? 'There is no other answer.' : `${failure}: every way ends in a blind alley.`;
    const text = exhausted ? closed : 'Undecided: this search can go no further, but has not ruled everything out.';
    this.say('end', undefined, () => text, { exhausted });
  }

  failureOf(goal: Goal): Failure {
    const constraints = this.branch.constraints(false).slice(0, MOST_CONSTRAINTS);
    return { term: this.branch.termOf(goal), silent: goal.silent, constraints };
  }

  private explanationOf({ goal, reason }: SearchEvent & { kind: 'blind alley' }): Explanation {
    if (reason === 'no way') return noWay(this.branch.program, this.failureOf(goal!));
    if (reason !== 'clash') return PLAIN_REASONS[reason];
    if (goal === undefined) return this.branch.store.clash ? clash(this.branch.store) : PLAIN_REASONS.clash;
    if (this.tried?.goal !== goal) return PLAIN_REASONS.clash;
    // The failed unification has left bindings that mean nothing. The solver is about to undo them too.
    this.branch.store.undoTo(this.tried.mark);
    return this.tried.explanation;
  }

  private ruleOut({ goal, ways, left }: SearchEvent & { kind: 'sift' }): void {
    if (left.length === ways.length) return;
    const node = this.tree.open.get(goal)!;
    const productions = ways
      .map(({ production }) => production)
      .filter((each) => !left.some((way) => way.production === each));
    const notion = this.notionOf(node);
    const tell: Tell = (wording) =>
      `${notion(wording)}  ${productions.length === 1 ? wording.by(productions[0]!) : `in ${productions.length} ways`}`;
    const explain = noWay(this.branch.program, this.failureOf(goal), productions);
    this.say('blind alley', node, tell, { explain, foreseen: true });
  }

  private choose(option: Option): void {
    const node = option.kind === 'way' ? this.tree.open.get(option.wait.goal) : undefined;
    this.say(
      'choice',
      node,
      option.kind === 'way' ? this.wayOf(node!, option.way.production) : guessOf(option, this.branch.store),
    );
    const before = this.depth++;
    this.branch.store.trail.onUndo(() => (this.depth = before));
    if (option.kind === 'way') {
      const { goal } = option.wait;
      this.tried = {
        goal,
        mark: this.branch.store.mark(),
        explanation: noWay(this.branch.program, this.failureOf(goal), [option.way.production]),
      };
    }
  }

  private wayOf(node: Node, production: Production): Tell {
    const notion = this.notionOf(node);
    return (wording) => `${notion(wording)}  ${wording.by(production)}`;
  }

  private notionOf(node: Node): Tell {
    const values = this.tree.valuesOfGoal(node);
    return (wording) => wording.notion(node.goal.site.member, values);
  }
}

/** "3 ways on: H3, H4, H13" */
export function waysOn(wording: Wording, ways: NonNullable<Node['ways']>): string {
  const count = ways.reduce((sum, { fits }) => sum + (fits || 1), 0);
  return `${counted(count, 'way')} on: ${listed(ways.map(({ production }) => wording.rule(production.head)))}`;
}
