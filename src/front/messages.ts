/* A fault in the words of the grammar's author: its `%message` lines. */
import type { Message } from '../grammar/grammar.js';
import { QUOTATION, tokenText, quote } from '../notion/token-mark.js';
import { recognise } from '../parse/recognition.js';
import { describeValue } from '../solve/describe.js';
import { Goal, type Phrase, type Task } from '../solve/goal.js';
import { termOf, type Link, type Program } from '../solve/program.js';
import { isSilent } from '../solve/silence.js';
import type { Solver } from '../solve/solver.js';
import type { Work } from '../solve/work.js';
import { analysing, tick } from '../source/meter.js';
import { Source } from '../source/source.js';
import type { Registers } from '../unify/bindings.js';
import { piecesOf } from '../unify/solid.js';
import { compare } from '../unify/solutions.js';
import type { Store } from '../unify/store.js';
import { Tally, Variable, clock, resolve, type Term } from '../unify/term.js';
import { excusing, type Excuse } from './excuses.js';
import { stretchOf, type Fault, type Stretch } from './fault.js';
import { excerptOf } from './reasons.js';
import { Spellings } from './spellings.js';
import { solved, type Trials } from './trial.js';
import { typedToken } from './values.js';

/** The calls of its link are its notion and its condition. */
interface Line {
  readonly message: Message;
  readonly link: Link;
}

/** How far a failed predicate is followed into its members. */
const DEEPEST = 8;

export class Messages {
  private readonly lines: readonly Line[];
  readonly spellings: Spellings;
  /** How often the condition of a line has run out of time. It gets half as much at each later fault. */
  private readonly overruns = new Map<Line, number>();

  constructor(
    private readonly trials: Trials,
    private readonly text: string,
  ) {
    const { program } = trials.stepper;
    this.lines = analysing(() => program.grammar.messages.flatMap((message) => lineOf(message, program)));
    this.spellings = new Spellings(program.grammar.spellings, trials.store);
  }

  /** Undefined if no line fits. A condition that is a phrase is read without the `others`, the text's other faults. */
  *wordsFor(fault: Fault, others: readonly Excuse[]): Work<string | undefined> {
    if (this.lines.length === 0) return undefined;
    const inner = yield* this.trials.attempt((solver) => this.inside(fault.goal, fault, others, solver, DEEPEST));
    if (inner !== undefined) return inner;
    const seen = new Set<unknown>();
    for (let goal: Goal | undefined = fault.goal; goal !== undefined; goal = goal.parent, tick()) {
      // A list of phrases stands above a fault many times over.
      const words = seen.has(goal.call) ? undefined : yield* this.forGoal(goal, fault, others);
      if (words !== undefined) return words;
      seen.add(goal.call);
    }
    return undefined;
  }

  /** A predicate with just one rule fails because one of its members does. A walk along a list is left whole. */
  private *inside(
    goal: Goal,
    fault: Fault,
    others: readonly Excuse[],
    solver: Solver,
    depth: number,
  ): Work<string | undefined> {
    const { stepper, store } = solver;
    const ways = (goal.phrase || depth === 0 ? [] : stepper.rulesFor(goal)).filter((way) => {
      const mark = store.mark();
      const fits = stepper.take(goal, way, []);
      store.undoTo(mark);
      return fits;
    });
    const members: Task[] = [];
    if (ways.length !== 1 || !stepper.take(goal, ways[0]!, members)) return undefined;
    const rule = members.find((each) => each instanceof Goal)?.call.link.clause;
    if (members.some((each) => each instanceof Goal && each.procedure.candidates.includes(rule!))) return undefined;
    for (const member of members) {
      const mark = store.mark();
      if (yield* solver.settle(solver.agendaOf([member]))) continue;
      store.undoTo(mark);
      if (!(member instanceof Goal)) break;
      return (
        (yield* this.inside(member, fault, others, solver, depth - 1)) ?? (yield* this.forGoal(member, fault, others))
      );
    }
    return undefined;
  }

  private *forGoal(goal: Goal, fault: Fault, others: readonly Excuse[]): Work<string | undefined> {
    const { trials, overruns } = this;
    const { planner } = trials.store;
    for (const line of this.lines) {
      if (!analysing(() => planner.meets(goal.shape.form, line.link.calls[0]!.procedure.shape.form))) continue;
      const times = overruns.get(line) ?? 0;
      const work = (solver: Solver): Work<string | false> => this.filled(line, goal, fault, others, solver);
      const words = yield* trials.attempt(work, undefined, trials.looks / 2 ** times);
      if (words === undefined) overruns.set(line, times + 1);
      else if (words !== false) return words;
    }
    return undefined;
  }

  /** False if the line does not fit. */
  private *filled(
    { message, link }: Line,
    goal: Goal,
    fault: Fault,
    others: readonly Excuse[],
    solver: Solver,
  ): Work<string | false> {
    const { stepper, store } = solver;
    const registers: Registers = [];
    const [notion, condition] = link.calls.map((call) => {
      const args = store.buildAll(call.args, registers, link.sorts);
      return new Goal(call, registers, call.procedure, args, undefined, undefined, undefined);
    }) as [Goal, Goal?];
    const stretch = goal.phrase ? stretchOf(goal.phrase) : fault.phrase;
    const tasks: Task[] = [];
    const equate = (one: Goal, other: Goal): boolean =>
      stepper.take(
        notion,
        { name: 'message', take: () => store.unify(termOf(one, store), termOf(other, store)) },
        tasks,
      );
    if (!equate(notion, goal)) return false;
    if (condition && analysing(() => isSilent(condition.procedure, stepper.program))) tasks.push(condition);
    else if (condition) {
      const isLike = goal.phrase !== undefined && isInstance(condition, goal, store);
      const phrase = isLike ? goal.phrase : yield* this.read(condition, stretch);
      const like = isLike ? goal.with(goal.shape.sorts.map((sort) => store.fresh(sort))) : condition;
      if (phrase === undefined || !equate(like, condition)) return false;
      const { call, procedure, args } = like;
      tasks.push(new Goal(call, registers, procedure, args, excusing(phrase, others), undefined, undefined));
    }
    if (!(yield* solved(solver, tasks))) return false;
    const values = stepper.valuesOf(link, registers);
    const pieces = message.pieces.map((piece) => {
      if (piece.kind !== 'metanotion')
        return piece.kind === 'words' ? piece.words : excerptOf(this.text, this.spellings.trimmed(stretch, this.text));
      const at = link.clause.slots.findIndex(({ name }) => name === piece.name);
      return this.spellings.of(link.clause.slots[at]!.metanotion, values[at]!, (...part) =>
        this.spelled(...part, fault),
      );
    });
    return pieces.join('');
  }

  private *read({ call }: Goal, { from, to }: Stretch): Work<Phrase | undefined> {
    const reading = recognise(call, new Source('', this.text.slice(0, to)), this.trials.stepper, { from });
    for (; ; yield 'pause') {
      const next = reading.next();
      if (next.done) return 'message' in next.value ? undefined : next.value;
    }
  }

  /** A value with its names as the program spells them. */
  private spelled(metanotion: string, term: Term, { name, place }: Fault): string {
    const { text, trials } = this;
    const value = resolve(term);
    if (value instanceof Variable) return value.sort.name || metanotion;
    if (name && compare(trials.store, value, name) === 'same') return excerptOf(text, place, LONGEST_NAME);
    const described = describeValue(metanotion, value, trials.stepper);
    if (described === undefined) return '…';
    const tokens = new Map<string, string>();
    for (const piece of piecesOf(value)) {
      if (!(piece instanceof Tally && piece.sort.symbols)) continue;
      tokens.set(quote(tokenText(piece.mark)), typedToken(piece, text));
    }
    return described.replace(new RegExp(QUOTATION, 'gu'), (quoted) => tokens.get(quoted) ?? quoted);
  }
}

const LONGEST_NAME = 120;

/** None if a metanotion of it has no protonotion. */
function lineOf(message: Message, program: Program): Line[] {
  const [call] = program.callsOf([message.notion, ...(message.condition ? [message.condition] : [])]);
  return call ? [{ message, link: call.link }] : [];
}

/** Whether a notion has the shape of a goal, so that the goal's phrase has all its readings. */
function isInstance(notion: Goal, { shape }: Goal, store: Store): boolean {
  const [term, time] = [termOf(notion, store), clock.now];
  return compare(store, store.instance(shape), term, time) === 'same';
}
