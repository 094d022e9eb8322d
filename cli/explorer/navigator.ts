import {
  START,
  Session,
  counted,
  type Folding,
  type Happening,
  type UserMove,
  type CourseStep,
  type Quest,
  type Scene,
  type Pausable,
} from '../../src/explore/index.js';
import type { Desk } from './desk.js';
import { HISTORY } from './store.js';

/** How many steps the search may take to say whether a branch can succeed. */
const VERDICT_STEPS = 50_000;

const BEYOND_ANSWER = 500;

const SEARCHING = 'Searching…';

const keyOf = ({ course, step }: CourseStep): string => `${course} ${step}`;

/** Moves through one search. The state says where the reader is; the engine follows only when it is needed. */
export class Navigator {
  session: Session;
  /** The scenes last shown, so that undo need not wait for a replay. Oldest first. */
  private readonly scenes = new Map<string, { scene: Scene; folding: Folding }>();
  private shown: Scene | undefined;
  /** Whether the screen follows the engine, as it does during a run. */
  private live = false;

  constructor(
    private readonly desk: Desk,
    quest: Quest,
  ) {
    this.session = new Session(quest);
  }

  get place(): CourseStep {
    return this.live ? this.session.place : this.desk.state.place;
  }

  get folding(): Folding {
    const { folds, foldsPredicates } = this.desk.state;
    return { folds, fold: foldsPredicates ? 'predicates' : 'large' };
  }

  get scene(): Scene {
    return this.capture();
  }

  /** The scene at the reader's place, which is kept. While the engine is elsewhere and none was kept, the last shown. */
  private capture(): Scene {
    const { place, folding, scenes } = this;
    const key = keyOf(place);
    let kept = scenes.get(key);
    const fits = kept?.folding.folds === folding.folds && kept.folding.fold === folding.fold;
    if (!fits && key === keyOf(this.session.place)) kept = { scene: this.session.scene(folding), folding };
    if (kept === undefined) return this.shown!;
    scenes.delete(key);
    if (!this.live) scenes.set(key, kept);
    if (scenes.size > HISTORY) scenes.delete(scenes.keys().next().value!);
    return (this.shown = kept.scene);
  }

  /** Brings the engine to the reader's place, and then does something there. */
  here(then: () => void = () => {}): void {
    const { session, place } = this;
    const work = function* (): Pausable {
      yield* session.reach(place);
      then();
    };
    this.capture();
    this.desk.run('Replaying the search…', work());
  }

  /** After undo or redo. */
  refresh(): void {
    const { place, folding } = this;
    const kept = this.scenes.get(keyOf(place));
    if (kept?.folding.folds !== folding.folds || kept.folding.fold !== folding.fold) this.here();
  }

  step(): void {
    if (this.scene.kind === 'end')
      return this.desk.notify('The search is over. b goes to its first blind alley, and u undoes.');
    const { course, step } = this.place;
    const { foldsPredicates } = this.desk.state;
    const next = { course, step: step + 1 };
    if (!foldsPredicates && this.scenes.has(keyOf(next))) {
      this.desk.goTo(next);
      return this.refresh();
    }
    const isHidden = ({ node }: Happening): boolean =>
      foldsPredicates && node?.parent?.parent !== undefined && node.parent.isPredicate;
    this.run(SEARCHING, () => this.advance((happening) => happening.kind !== 'pause' && !isHidden(happening)));
  }

  toAnswer(): void {
    this.run(SEARCHING, () => this.advanceToAnswer());
  }

  toBlindAlley(): void {
    const { kind } = this.scene;
    const course = this.session.courses[this.place.course]!;
    const firstAlley = course.firstAlley ?? course.guilty;
    if ((kind === 'answer' || kind === 'end') && firstAlley !== undefined && firstAlley.place.step < this.place.step)
      return this.jump(firstAlley.place);
    if (kind === 'end') return this.desk.notify('This search met no blind alley.');
    if (kind === 'answer') return this.run(SEARCHING, () => this.lookBeyondAnswer());
    const { desk, session } = this;
    const search = this.advance(({ kind }) => kind === 'blind alley' || kind === 'answer');
    const blame = this.returnToGuilty();
    this.run(SEARCHING, function* () {
      yield* search;
      // The search for faults goes on past each one, so its last tree looks like an answer.
      if (session.happening.kind === 'end' && session.courses[session.place.course]!.guilty) return yield* blame;
      if (session.happening.kind === 'answer' && session.courses[session.place.course]!.firstAlley === undefined)
        desk.notify('There was no blind alley on the way to this answer. b looks further on.');
    });
  }

  jump(place: CourseStep): void {
    const { desk, session } = this;
    const work = function* (arrive: () => void): Pausable {
      yield* session.reach(place);
      arrive();
    };
    desk.run(
      'Replaying the search…',
      work(() => this.arrive()),
    );
  }

  steer(move: UserMove): void {
    this.here(() => {
      this.session.steer(move);
      this.arrive();
    });
  }

  /** Keeps this branch, and runs to an answer that lies on it. */
  finish(): void {
    const { session } = this;
    const search = this.advanceToAnswer();
    this.run(SEARCHING, function* () {
      if (session.place.step > 0)
        session.steer({ kind: 'keep', label: `finish from step ${session.distanceTo(session.place)}` });
      yield* search;
    });
  }

  /** As `finish`, but the reader stays. */
  judge(): void {
    const { desk, session } = this;
    this.run('Asking whether this branch can succeed…', function* () {
      session.steer({ kind: 'keep', label: `finish from step ${session.distanceTo(session.place)}` });
      yield* session.runUntil(({ kind }) => kind === 'answer' || session.place.step >= VERDICT_STEPS);
      const { kind, exhausted } = session.happening;
      const steps = counted(session.place.step, 'step');
      if (kind === 'answer') desk.notify(`Yes, this branch can succeed: f finishes it, in ${steps}.`, 'good');
      else if (exhausted) desk.notify('No: every way from here ends in a blind alley. f shows where.', 'bad');
      else desk.notify(`Undecided after ${steps}. f searches on.`, 'warn');
    });
  }

  /** Goes to what the search finds with no move of the reader's. */
  unsteered(): void {
    const { session } = this;
    const search = this.advanceToAnswer();
    this.run(SEARCHING, function* () {
      yield* session.reach(START);
      yield* search;
    });
  }

  /** Starts again, and goes the same way as far as that can be done. */
  restart(quest: Quest): void {
    const { desk } = this;
    const session = new Session(quest);
    desk.stop();
    const [old, place] = [this.session, this.place];
    this.session = session;
    this.scenes.clear();
    desk.store.forget();
    desk.update((draft) => Object.assign(draft, { place: START, folds: {}, dialogs: [] }));
    const retrace = this.watching(session.retrace(old, place));
    const work = function* (): Pausable {
      const whole = yield* retrace;
      desk.notify(
        `The grammar was reloaded${whole ? '' : '; one of your moves no longer applies'}.`,
        whole ? 'good' : 'warn',
      );
    };
    desk.run('Reloading…', work());
  }

  private run(label: string, then: () => Pausable): void {
    const { session, place } = this;
    // The scene is kept before the engine leaves it.
    this.capture();
    const work = function* (): Pausable {
      yield* session.reach(place);
      yield* then();
    };
    this.desk.run(label, work());
  }

  private *advance(wanted: (happening: Happening) => boolean): Pausable {
    if (!(yield* this.watching(this.session.runUntil(wanted))))
      this.desk.notify('Stopped: the memory limit was reached.', 'warn');
  }

  /** Some searches never meet a blind alley, so this one is not left to run for ever. */
  private *lookBeyondAnswer(): Pausable {
    const { session, desk } = this;
    const last = session.place.step + BEYOND_ANSWER;
    yield* session.runUntil(({ kind }) => kind === 'blind alley' || session.place.step >= last);
    if (session.happening.kind === 'blind alley') return this.arrive();
    const far =
      session.happening.kind === 'end' ? 'at all' : `before this answer, or in ${counted(BEYOND_ANSWER, 'step')} more`;
    desk.notify(`The engine meets no blind alley ${far}. To walk into one, undo, and guess a value with v.`);
  }

  /** A search that ends with no answer is left at the blind alley that got furthest. */
  private *advanceToAnswer(): Pausable {
    yield* this.advance(({ kind }) => kind === 'answer');
    yield* this.returnToGuilty();
  }

  private *returnToGuilty(): Pausable {
    const { session, desk } = this;
    const { counts, furthest, guilty } = session.courses[session.place.course]!;
    const alley = guilty ?? furthest[0];
    if (!session.happening.exhausted || counts.answer > 0 || alley === undefined) return;
    const { assumed = '' } = session.happening;
    yield* session.reach(alley.place);
    this.capture();
    desk.store.amend(({ place }) => Object.assign(place, session.place));
    const others = guilty
      ? 'in a blind alley, and this goal is to blame'
      : `in a blind alley. Of ${counts['blind alley']}, this one got furthest`;
    const which = counts['blind alley'] === 1 ? 'here' : others;
    desk.notify(
      `No answer${session.place.course > 0 ? ' after your move' : ''}: every way ends ${which}.${assumed}`,
      'bad',
    );
  }

  /** The screen follows the work, and the reader is left wherever it ends or is stopped. */
  private *watching<T>(work: Pausable<T>): Pausable<T> {
    this.live = true;
    this.desk.follow();
    try {
      return yield* work;
    } finally {
      this.live = false;
      this.arrive();
    }
  }

  private arrive(): void {
    this.desk.goTo(this.session.place);
    this.capture();
  }
}
