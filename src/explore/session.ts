import type { Derivation } from '../derivation/derivation.js';
import { printHypernotion } from '../grammar/print.js';
import type { Rejection } from '../solve/search.js';
import { memoryIsShort } from '../source/memory.js';
import { Course, type CourseStep } from './course.js';
import { offersFor, type UserMove, type Offer } from './moves.js';
import type { Happening } from './narrator.js';
import type { Folding } from './rows.js';
import { Pursuit, keyOf, type Quest } from './run.js';
import { sceneOf, type Scene } from './scene.js';
import { Snapshot } from './snapshot.js';

/** Work that may take long. Whoever runs it may pause at each yield, or give it up. */
export type Pausable<T = void> = Generator<void, T, void>;

/** A metanotion that has no value yet, or only a part of one. */
export interface OpenMetanotion {
  readonly node: string;
  readonly where: 'rule' | 'goal';
  readonly name: string;
  /** As declared. */
  readonly metanotion: string;
  readonly known: string;
}

interface Runner {
  readonly run: Pursuit;
  course: Course;
}

export const START: CourseStep = { course: 0, step: 0 };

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
    this.record();
  }

  /** The notion that it starts from. */
  get query(): string {
    return printHypernotion(this.run.query.notion) || 'ε';
  }

  /** The text that is being parsed. */
  get text(): string | undefined {
    return this.run.input?.text;
  }

  /** Where the run is. What follows speaks of that place. */
  get place(): CourseStep {
    return { course: this.runner.course.id, step: this.run.step };
  }

  get happening(): Happening {
    return this.run.happening;
  }

  get solverSteps(): number {
    return this.run.solverSteps;
  }

  /** The number of steps and moves that lead to a place. */
  distanceTo(place: CourseStep): number {
    return this.stagesTo(place).reduce((sum, { step }) => sum + step + 1, -1);
  }

  *reach(place: CourseStep): Pausable {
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
  runUntil(wanted: (happening: Happening) => boolean): Pausable<boolean> {
    return this.advanceUntil((happening) => happening.kind !== 'suspect' && wanted(happening));
  }

  /** As `runUntil`, to the goal that a rejection blames. As that is known beforehand, one pass is enough. */
  *runToBlame(blamed: Rejection): Pausable<boolean> {
    const isDone = yield* this.advanceUntil(
      ({ rejection }) => rejection !== undefined && keyOf(rejection) === keyOf(blamed),
    );
    if (isDone && this.happening.kind === 'suspect') this.runner.course.convict(this.run.step);
    return isDone;
  }

  /** False if the move has no place here. */
  steer(move: UserMove): boolean {
    const { place } = this;
    const same = ({ origin }: Course): boolean =>
      origin?.place.course === place.course && origin.place.step === place.step && sameMove(origin.move, move);
    const course = this.courses.find(same) ?? new Course(this.courses.length, { place, move });
    if (!this.enter(course)) return false;
    this.courses[course.id] = course;
    return true;
  }

  /** Takes the steps and makes the moves that lead to a place of another session. False if one no longer applies. */
  *retrace(other: Session, place: CourseStep): Pausable<boolean> {
    for (const { course, step } of other.stagesTo(place)) {
      const { origin } = other.courses[course]!;
      if (origin !== undefined && !this.steer(origin.move)) return false;
      if (step > 0) yield* this.runUntil(() => this.run.step === step);
    }
    return true;
  }

  scene(folding: Folding): Scene {
    return sceneOf(this.run, folding);
  }

  /** At an answer. */
  derivation(): Derivation {
    return this.run.derivation();
  }

  /** None unless the node is an open goal. */
  offers(key: string, folding: Folding): Offer[] {
    const { tree } = this.run;
    const node = tree.find(key);
    return node && !tree.useOf(node) ? offersFor(tree, node, this.scene(folding).wording) : [];
  }

  /** Those of a node's rule, or of the node itself while it has none. */
  openMetanotions(key: string, folding: Folding): OpenMetanotion[] {
    const { tree } = this.run;
    const node = tree.find(key);
    if (node === undefined) return [];
    const [use, snapshot] = [tree.useOf(node), new Snapshot(tree.stepper.store)];
    const rule = use?.kind === 'rule' && use.clause.rule && !use.setting ? use.proof : undefined;
    if (!rule && !node.registers) return [];
    const { slots, terms } = rule ? snapshot.values(rule.link, rule.registers) : tree.valuesOf(node, snapshot);
    const written = new Set(node.member.parts.map((part) => part.kind !== 'word' && part.name));
    const { wording } = this.scene(folding);
    return slots.flatMap((slot, at) => {
      if (terms[at]!.solid || !(rule || written.has(slot.name))) return [];
      return { ...slot, node: key, where: rule ? 'rule' : 'goal', known: wording.value(slot, terms[at]!) };
    });
  }

  private get run(): Pursuit {
    return this.runner.run;
  }

  private *advanceUntil(wanted: (happening: Happening) => boolean): Pausable<boolean> {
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

  private isShortOfMemory(): boolean {
    return this.run.step % STEPS_BETWEEN_MEMORY_CHECKS === 0 && memoryIsShort();
  }

  private newRunner(): Runner {
    return { run: new Pursuit(this.quest), course: this.courses[0]! };
  }

  private distanceOf({ course, run }: Runner): number {
    return this.distanceTo({ course: course.id, step: run.step });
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
    const { step, happening, tree } = this.run;
    this.runner.course.record(step, happening, tree.size);
  }

  /** Where each course on the way to a place is left, and then the place. */
  private stagesTo(place: CourseStep): CourseStep[] {
    const stages = [];
    for (let stage: CourseStep | undefined = place; stage; stage = this.courses[stage.course]!.origin?.place)
      stages.push(stage);
    return stages.reverse();
  }
}

function sameMove(a: UserMove, b: UserMove): boolean {
  const text = (move: UserMove): string =>
    JSON.stringify(move, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
  return text(a) === text(b);
}
