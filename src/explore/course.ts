import type { UserMove } from './moves.js';
import type { Happening } from './narrator.js';

/** A moment of an exploration: so many steps into one course. */
export interface CourseStep {
  readonly course: number;
  readonly step: number;
}

/** A node of the search tree. */
export interface SearchNode {
  readonly place: CourseStep;
  readonly happening: Happening;
}

/** A blind alley, and how far the search had got. */
export interface Alley extends SearchNode {
  readonly progress: number;
}

/** A long search keeps its first entries and its latest. */
const FIRST_KEPT = 1000;
const LATEST_KEPT = 2000;
const FURTHEST_KEPT = 12;
const MOST_ALIKE = 3;

/** What the solver does from the start, or after one move by hand. It is the same in every replay. */
export class Course {
  /** Its choices and the ends of its branches, in preorder. */
  readonly entries: SearchNode[] = [];
  /** How many entries have been dropped, and before which. */
  readonly gap: { readonly at: number; size: number } = { at: FIRST_KEPT, size: 0 };
  /** Furthest first. */
  readonly furthest: Alley[] = [];
  readonly counts: Record<'answer' | 'blind alley' | 'cut-off', number> = { answer: 0, 'blind alley': 0, 'cut-off': 0 };
  firstAlley: SearchNode | undefined;
  /** Of a text that is rejected: the goal that `parse` blames. */
  guilty: SearchNode | undefined;
  private readonly suspects = new Map<number, SearchNode>();
  /** The last step that has been recorded. */
  private frontier = -1;

  constructor(
    readonly id: number,
    readonly origin?: { readonly place: CourseStep; readonly move: UserMove },
  ) {}

  record(step: number, happening: Happening, progress: number): void {
    if (step <= this.frontier) return;
    this.frontier = step;
    const { kind, guilty, secondary } = happening;
    if (kind === 'step' || kind === 'pause' || kind === 'start') return;
    const entry = { place: { course: this.id, step }, happening };
    if (kind === 'suspect') return void this.suspects.set(step, entry);
    if (guilty !== undefined) this.convict(guilty);
    this.entries.push(entry);
    if (kind !== 'choice' && kind !== 'round' && kind !== 'end') this.counts[kind]++;
    if (kind === 'blind alley') {
      this.firstAlley ??= entry;
      this.rank({ ...entry, progress: secondary ? -1 / (1 + progress) : progress });
    }
    if (this.entries.length > FIRST_KEPT + 2 * LATEST_KEPT)
      this.gap.size += this.entries.splice(FIRST_KEPT, LATEST_KEPT).length;
  }

  /** Takes the suspect of this step as the guilty one. */
  convict(step: number): void {
    this.entries.push((this.guilty = this.suspects.get(step)!));
  }

  private rank(alley: Alley): void {
    const { furthest } = this;
    furthest.splice(furthest.findLastIndex(({ progress }) => progress >= alley.progress) + 1, 0, alley);
    // One member of one rule must not crowd out the others.
    const alike = furthest.filter(({ happening }) => happening.node?.member === alley.happening.node?.member);
    if (alike.length > MOST_ALIKE) furthest.splice(furthest.indexOf(alike.at(-1)!), 1);
    if (furthest.length > FURTHEST_KEPT) furthest.pop();
  }
}
