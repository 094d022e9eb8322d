import { shortened } from '../../source/shortened.js';
import type { Source } from '../../source/source.js';
import { keyOf, sizeOf, variablesOf, type Term } from '../unify/term.js';
import { Branch } from '../branch.js';
import { bindingsOf } from '../certificate.js';
import { describeGoal } from '../describe.js';
import type { Program } from '../program.js';
import type { Answer, Rejection, Task } from '../../solve/search.js';
import { Solver } from '../solver.js';
import { STEPS_PER_SLICE, shownBindings, wantedIn } from '../solving.js';
import { fresh } from '../template.js';
import { Chart } from './chart.js';
import { adopt, type Effort } from './conditions.js';
import type { Completion } from './items.js';
import { rejectionOf } from './rejection.js';
import { Repetitions } from './repetitions.js';
import { Replay } from './replay.js';
import { signatureOf, skeletonsOf } from './skeleton.js';
import { Transitions } from './transitions.js';
import { termAt, type Instance } from './variant.js';

export interface ParsingOptions {
  readonly limit?: number | undefined;
  readonly derivations?: boolean | undefined;
  readonly induction?: boolean | undefined;
}

/** Work that gives answers, and `undefined` between them. It returns whether it has given all that it stands for. */
type Work = Generator<Answer | undefined, boolean>;

interface Pass {
  readonly thorough: boolean;
  readonly transitions: Transitions;
  /** As for a chart. The quick pass turns to it for good once its calls have been too many. */
  general: boolean;
}

/** From this level on the thorough parse takes its turn, even if the quick one is still meeting its bounds. */
const THOROUGH_LEVEL = 3;

/** How many turns the readings of a chart have before the next chart begins. */
const HEAD_START = 10_000;

/** `parse`: charts of rising level, each followed by the solver on the conditions of its readings. */
export class Parsing implements Task {
  exhausted = false;
  private furthest: Rejection | undefined;
  private readonly effort: Effort;
  private readonly given = new Set<string>();
  /** Readings take turns, with each other and with the charts, as the conditions of one may never be decided. */
  private readonly turns: Work[] = [];
  private complete = true;
  private droppedLinks = false;

  constructor(
    private readonly program: Program,
    private readonly input: Source,
    private readonly options: ParsingOptions,
  ) {
    this.effort = { steps: 0, focus: undefined, table: new Map(), induction: options.induction ?? true };
  }

  get steps(): number {
    return this.effort.steps;
  }

  get rejection(): Rejection | undefined {
    const { furthest } = this;
    return this.exhausted || furthest === undefined
      ? furthest
      : { ...furthest, message: `the furthest reading so far stops here: ${furthest.message}` };
  }

  *run(maxSteps: number): Iterator<Answer | undefined, void> {
    const { turns } = this;
    turns.push(this.readCharts());
    for (let work = turns.shift(); work !== undefined; work = turns.shift()) {
      while (this.steps >= maxSteps) yield;
      const next = work.next();
      if (next.done) this.complete &&= next.value;
      else {
        turns.push(work);
        yield next.value;
      }
    }
    this.exhausted = this.complete && !(this.droppedLinks && this.given.size > 0);
  }

  workingOn(): string {
    const focus = this.effort.focus ?? this.query();
    return shortened(describeGoal(new Branch(this.program, false), focus), 160);
  }

  private query(): Instance {
    const site = this.program.root;
    return { site, values: site.production.head.slots.map(fresh) };
  }

  private *readCharts(): Work {
    const { program, effort } = this;
    let passes = [false, true].map((thorough): Pass => ({
      thorough,
      general: false,
      transitions: new Transitions(program, thorough, effort),
    }));
    for (let level = 0; ; level++) {
      for (const pass of passes) {
        const { thorough, transitions } = pass;
        if (thorough && passes.length > 1 && level < THOROUGH_LEVEL) continue;
        let chart = yield* this.readChart(pass, level);
        if (chart.crowded && !thorough && !pass.general) {
          pass.general = transitions.conditions.isHurried = true;
          chart = yield* this.readChart(pass, level);
        }
        if (chart.bounded) continue;
        if (thorough || (!transitions.skipped && transitions.predicates.isSound)) return !transitions.lost;
        passes = passes.slice(1);
      }
    }
  }

  private *readChart({ transitions, general }: Pass, level: number): Generator<undefined, Chart> {
    const { limit = Infinity, derivations } = this.options;
    const { text } = this.input;
    const links = limit > 1 ? limit : Number(derivations ?? false);
    const { effort } = this;
    const shortcut = links === 0 && effort.induction ? new Repetitions(text, transitions, effort) : undefined;
    const chart = new Chart(text, transitions.variants.call(this.query()), transitions, effort, {
      level,
      general,
      links,
      shortcut,
    });
    yield* chart.read();
    const size = ({ reply }: Completion): number => sizeOf(reply.results.flat());
    const readings = chart.position === text.length ? chart.readings.toSorted((a, b) => size(a) - size(b)) : [];
    if (readings.length > 0 && chart.droppedLinks) this.droppedLinks = true;
    for (const reading of readings) this.turns.push(this.answersFrom(reading, transitions, links > 0));
    // Most readings are answers at once, and then there is no need to explain or to look further.
    for (let turn = 0; turn < HEAD_START && this.turns.length > 0; turn++) yield;
    if (this.given.size > 0) return chart;
    const rejection = yield* rejectionOf(chart, transitions, this.input);
    this.furthest = rejection;
    return chart;
  }

  /** Solves the conditions of a reading. Each solution, with each skeleton, is an answer. */
  private *answersFrom(reading: Completion, { predicates }: Transitions, hasSkeletons: boolean): Work {
    const { program, effort } = this;
    const branch = new Branch(program, false, predicates);
    const { store } = branch;
    const query = this.query();
    const conditions = adopt(store, variablesOf(termAt(store, query)), reading.reply);
    if (!store.propagate()) return true;
    branch.schedule(conditions.map(({ site, values }) => branch.goalAt(site, values, true)));
    const wanted = wantedIn(query);
    const identify = (): string | undefined =>
      branch.unknownsShown(wanted).size > 0 ? undefined : keyOf(store.resolve(wanted));
    const solver = new Solver(branch, {
      table: effort.table,
      induction: effort.induction,
      wanted,
      identify,
      ownsBranch: true,
    });
    const replay = new Replay(program, predicates, effort);
    let complete = hasSkeletons;
    let found = false;
    for (let status = solver.step(); status !== 'end'; status = solver.step()) {
      if (++effort.steps % STEPS_PER_SLICE === 0) yield;
      if (status !== 'answer') continue;
      found = true;
      const answer = { text: this.input.text, bindings: shownBindings(program, bindingsOf(branch, query.values)) };
      const notion = query.site.used.map((slot): Term => store.resolve([query.values[slot]!]));
      for (const skeleton of hasSkeletons ? skeletonsOf(reading) : [undefined]) {
        const identity = `${identify()} ${skeleton && this.options.limit !== 1 ? signatureOf(skeleton) : ''}`;
        effort.steps++;
        if (this.given.has(identity)) yield;
        else if (skeleton === undefined || !this.options.derivations) yield this.give(identity, answer);
        else {
          const derivation = yield* replay.derive(skeleton, notion);
          complete &&= derivation !== undefined;
          yield derivation && this.give(identity, { ...answer, derivation });
        }
      }
    }
    return solver.exhausted && (complete || !found);
  }

  private give(identity: string, answer: Answer): Answer | undefined {
    if (this.given.has(identity)) return undefined;
    this.given.add(identity);
    return answer;
  }
}
