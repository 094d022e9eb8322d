import type { Course, SearchNode, CourseStep } from './course.js';
import type { Happening } from './narrator.js';
import type { Reason } from './reasons.js';
import type { Session } from './session.js';
import { Wording, counted } from './wording.js';

/** A line of the search tree. */
export interface SearchRow {
  readonly kind: Exclude<Happening['kind'], 'suspect'> | 'move' | 'gap';
  readonly depth: number;
  readonly place: CourseStep;
  readonly text: () => string;
  /** Finding a reason takes a moment the first time. Unless `patient`, only one that is known already is given. */
  readonly reason?: ((patient: boolean) => Reason | undefined) | undefined;
}

const reasons = new WeakMap<Happening, Reason>();

/** The reason for a blind alley or a cut-off that has been recorded. */
export function reasonFor({ quest }: Session, happening: Happening): Reason {
  if (!reasons.has(happening)) reasons.set(happening, happening.explain!(new Wording(quest.grammar)));
  return reasons.get(happening)!;
}

/** All that has been tried, by the solver or by hand, in preorder. What was undone is still here. */
export function searchTree(session: Session): SearchRow[] {
  const { courses, quest } = session;
  const rows: SearchRow[] = [];
  const pending: ({ course: Course; depth: number } | SearchRow)[] = [{ course: courses[0]!, depth: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if ('kind' in next) {
      rows.push(next);
      continue;
    }
    const { course, depth } = next;
    const { id, origin, entries, gap } = course;
    const place = { course: id, step: 0 };
    rows.push({ kind: origin ? 'move' : 'start', depth, place, text: () => origin?.move.label ?? session.query });
    // A move is a sibling of the solver's own choices, and is shown after them so as not to part them.
    for (const each of courses.toReversed())
      if (each.origin?.place.course === id) pending.push({ course: each, depth: depth + 1 });
    const rowOf = ({ place, happening }: SearchNode): SearchRow => ({
      kind: happening.kind === 'suspect' ? 'blind alley' : happening.kind,
      depth: depth + 1 + (happening.kind === 'end' ? 0 : happening.depth),
      place,
      text: () => (happening.kind === 'suspect' ? 'to blame: ' : '') + happening.tell(new Wording(quest.grammar)),
      reason: happening.explain && ((patient) => (patient ? reasonFor(session, happening) : reasons.get(happening))),
    });
    for (let at = entries.length - 1; at >= 0; at--) {
      const row = rowOf(entries[at]!);
      pending.push(row);
      if (at === gap.at && gap.size > 0)
        pending.push({
          kind: 'gap',
          depth: depth + 1,
          place: row.place,
          text: () => `${counted(gap.size, 'line')} not kept`,
        });
    }
  }
  return rows;
}
