import type { Derivation } from '../derivation/derivation.js';
import { printHypernotion } from '../grammar/print.js';
import { Parsing } from '../search/chart/parsing.js';
import { memoryIsShort } from '../source/memory.js';
import { prepare } from '../search/queries.js';
import type { Rejection } from '../solve/search.js';
import { Source } from '../source/source.js';
import { isGround } from '../search/unify/term.js';
import { Course, type Place } from './course.js';
import { offersFor, type Move, type Offer } from './moves.js';
import type { Happening } from './narrator.js';
import { rowsOf, type Folding } from './rows.js';
import { Run, type Quest } from './run.js';
import { sceneOf, type Scene } from './scene.js';
import { Wording } from './wording.js';

/** Work that may take long. Whoever runs it may pause at each yield, or give it up. */
export type Work<T = void> = Generator<void, T, void>;

/** A metanotion that has no value yet, or only a part of one. */
export interface OpenMetanotion {
  readonly node: number;
  readonly where: 'rule' | 'goal';
  readonly name: string;
  /** As declared. */
  readonly metanotion: string;
  readonly known: string;
}

interface Runner {
  readonly run: Run;
  course: Course;
}

export const START: Place = { course: 0, step: 0 };

const STEPS_BETWEEN_MEMORY_CHECKS = 1024;

/**
 * One query, explored. A run only goes forward. The search is deterministic, so an
 * earlier place is reached by running it again, and all that need be kept is the moves and the search tree.
 */
export class Session {
  readonly courses: Course[] = [new Course(0)];
  private runner: Runner;
  /** One that had got further, kept in case the reader returns there. */
  private spare: Runner | undefined;

  /** Throws a `SourceError` for a bad query. */
  constructor(readonly quest: Quest) {
    this.runner = this.newRunner();
  }

  /** The notion that it starts from. */
  get query(): string {
    return printHypernotion(this.run.branch.program.root.member) || 'ε';
  }

  /** Where the run is. What follows speaks of that place. */
  get place(): Place {
    return { course: this.runner.course.id, step: this.run.step };
  }

  get happening(): Happening {
    return this.run.happening;
  }

  get solverSteps(): number {
    return this.run.solverSteps;
  }

  /** The number of steps and moves that lead to a place. */
  distanceTo(place: Place): number {
    return this.stagesTo(place).reduce((sum, { step }) => sum + step + 1, -1);
  }

  *reach(place: Place): Work {
    const stages = this.stagesTo(place);
    const stageOf = ({ course, run }: Runner): number =>
      stages.findIndex((stage) => stage.course === course.id && stage.step >= run.step);
    const [further, nearer] = [this.runner, this.spare ?? this.runner].sort(
      (a, b) => this.distanceOf(b) - this.distanceOf(a),
    ) as [Runner, Runner];
    this.runner = [further, nearer].find((runner) => stageOf(runner) >= 0) ?? this.newRunner();
    this.spare = this.runner === further ? undefined : further;
    const at = stageOf(this.runner);
    for (const { course, step } of stages.slice(at)) {
      if (course !== this.runner.course.id) this.enter(this.courses[course]!);
      while (this.run.step < step) {
        this.advance();
        if (this.isShortOfMemory()) this.spare = undefined;
        yield;
      }
    }
  }

  /** Takes steps until one is `wanted`, or is the end. False if it had to stop for want of memory. */
  *runUntil(wanted: (happening: Happening) => boolean): Work<boolean> {
    while (this.happening.kind !== 'end') {
      this.advance();
      if (wanted(this.happening)) break;
      if (this.isShortOfMemory()) {
        if (this.spare === undefined) return false;
        this.spare = undefined;
      }
      yield;
    }
    return true;
  }

  /** False if the move has no place here. */
  steer(move: Move): boolean {
    const { place } = this;
    const same = ({ origin }: Course): boolean =>
      origin?.place.course === place.course && origin.place.step === place.step && sameMove(origin.move, move);
    const course = this.courses.find(same) ?? new Course(this.courses.length, { place, move });
    if (!this.enter(course)) return false;
    this.courses[course.id] = course;
    return true;
  }

  /** Takes the steps and makes the moves that lead to a place of another session. False if one no longer applies. */
  *retrace(other: Session, place: Place): Work<boolean> {
    for (const { course, step } of other.stagesTo(place)) {
      const { origin } = other.courses[course]!;
      if (origin !== undefined && !this.steer(origin.move)) return false;
      if (step > 0) yield* this.runUntil(() => this.run.step === step);
    }
    return true;
  }

  /** Parses the text as `parse` does, and gives the move that follows its derivation from the start; or why there is none. */
  *parse(): Work<Move | Rejection | undefined> {
    const { grammar, notion, text } = this.quest;
    const parsing = new Parsing(prepare(grammar, notion).program, new Source('text', text!), {
      limit: 1,
      derivations: true,
    });
    const answers = parsing.run(Infinity);
    for (let [next, slices] = [answers.next(), 1]; !next.done; next = answers.next(), slices++) {
      if (next.value)
        return { kind: 'follow', derivation: next.value.derivation!, label: 'the chart parser’s derivation' };
      if (slices % STEPS_BETWEEN_MEMORY_CHECKS === 0 && memoryIsShort()) return undefined;
      yield;
    }
    return parsing.exhausted ? parsing.rejection : undefined;
  }

  scene(folding: Folding): Scene {
    return sceneOf(this.run, folding);
  }

  /** At an answer. */
  derivation(): Derivation {
    return this.run.derivation();
  }

  /** None unless the node is an open goal. */
  offers(id: number, folding: Folding): Offer[] {
    const node = this.run.tree.find(id);
    return node && !node.use ? offersFor(this.run.branch, this.run.tree, node, this.wording(folding)) : [];
  }

  /** Those of a node's rule, or of the node itself while it has none. */
  openMetanotions(id: number, folding: Folding): OpenMetanotion[] {
    const { tree } = this.run;
    const node = tree.find(id);
    const use = node?.use;
    if (node === undefined || use?.kind === 'rounds' || use?.settled) return [];
    const own = use?.production.head.rule === undefined;
    const { slots, terms } = own ? tree.valuesOfGoal(node) : tree.valuesOf(use.production, use.values);
    const wording = this.wording(folding);
    return slots.flatMap((slot, at) => {
      const term = terms[at];
      if (term === undefined || isGround(term)) return [];
      const { name, language } = slot;
      return {
        node: id,
        where: own ? 'goal' : 'rule',
        name,
        metanotion: language.name,
        known: wording.value(slot, term),
      };
    });
  }

  private get run(): Run {
    return this.runner.run;
  }

  private isShortOfMemory(): boolean {
    return this.run.step % STEPS_BETWEEN_MEMORY_CHECKS === 0 && memoryIsShort();
  }

  private newRunner(): Runner {
    return { run: new Run(this.quest), course: this.courses[0]! };
  }

  private distanceOf({ course, run }: Runner): number {
    return this.distanceTo({ course: course.id, step: run.step });
  }

  /** Calls unknowns as the scene does. */
  private wording(folding: Folding): Wording {
    const wording = new Wording(this.quest.grammar);
    rowsOf(this.run.tree, this.happening, folding, wording);
    return wording;
  }

  private advance(): void {
    this.run.advance();
    this.record();
  }

  private enter(course: Course): boolean {
    if (!this.run.steer(course.origin!.move)) return false;
    this.runner.course = course;
    this.record();
    return true;
  }

  private record(): void {
    const { step, narrator, progress } = this.run;
    this.runner.course.record(step, narrator.news, progress);
  }

  /** Where each course on the way to a place is left, and then the place. */
  private stagesTo(place: Place): Place[] {
    const stages = [];
    for (let stage: Place | undefined = place; stage; stage = this.courses[stage.course]!.origin?.place)
      stages.push(stage);
    return stages.reverse();
  }
}

function sameMove(a: Move, b: Move): boolean {
  if (a.kind === 'follow' || b.kind === 'follow') return a.kind === b.kind;
  const text = (move: Move): string =>
    JSON.stringify(move, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
  return text(a) === text(b);
}
