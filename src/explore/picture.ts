import { dotLines, type PictureNode } from '../derivation/picture.js';
import { shortened } from '../source/shortened.js';
import type { Answer } from '../solve/search.js';
import type { Course, SearchNode } from './course.js';
import type { Row } from './rows.js';
import type { Scene } from './scene.js';
import { reasonFor } from './search-tree.js';
import type { Session, Pausable } from './session.js';
import { Wording, grouped } from './wording.js';

const MOST_ALLEYS = 40;

/** DOT for a scene; with the blind alleys and cut-offs of `courses`, each below the last notion that it shares. */
export function pictureOf(session: Session, scene: Scene, courses: readonly Course[], width = 160): Iterable<string> {
  const path: string[] = [];
  const nodes = scene.rows.map((row): PictureNode => {
    const placed = { id: (path[row.depth] = row.key), parent: path[row.depth - 1] };
    if (row.kind === 'elision') return { ...placed, kind: 'elision', text: '⋮', note: row.text() };
    if (row.kind === 'terminal')
      return { ...placed, kind: 'terminal', text: shortened(row.note() || row.text(), width) };
    return { ...placed, text: shortened(row.text(), width), ...looksOf(row, scene) };
  });

  const root = scene.rows[0]!.key;
  const shown = new Set(nodes.map(({ id }) => id));
  const drawn = new Set<string>(scene.reason ? [scene.told] : []);
  let more = 0;
  for (const { happening } of courses.flatMap(({ entries }) => entries)) {
    const { kind } = happening;
    if (kind !== 'blind alley' && kind !== 'cut-off') continue;
    if (drawn.size >= MOST_ALLEYS) {
      more++;
      continue;
    }
    const text = happening.tell(new Wording(session.quest.grammar));
    if (drawn.has(text)) continue;
    drawn.add(text);
    let node = happening.foreseen ? happening.node : happening.node?.parent;
    while (node !== undefined && !shown.has(node.key)) node = node.parent;
    const note = `${kind}: ${reasonFor(session, happening).summary}`;
    nodes.push({ id: `alley ${drawn.size}`, parent: node?.key ?? root, kind, text: shortened(text, width), note });
  }
  if (more > 0)
    nodes.push({ id: 'more', parent: root, kind: 'elision', text: '⋮', note: `${grouped(more)} more are not drawn` });
  return dotLines(nodes);
}

/** DOT for an answer of a search that has been watched, or else for the branch that got furthest, with the blind alleys. */
export function* searchPicture(
  session: Session,
  first: Answer | undefined,
  fold: boolean,
  width?: number,
): Pausable<Iterable<string>> {
  const { entries, guilty, furthest } = session.courses[0]!;
  const isFirst = ({ happening: { answer } }: SearchNode): boolean =>
    answer !== undefined &&
    answer.text === first?.text &&
    JSON.stringify(answer.bindings) === JSON.stringify(first.bindings);
  const entry = entries.find(isFirst) ?? guilty ?? furthest[0];
  if (entry !== undefined) yield* session.reach(entry.place);
  return pictureOf(session, session.scene({ folds: {}, fold: fold ? 'predicates' : 'large' }), session.courses, width);
}

function looksOf(
  { status, folded, note, instance }: Row,
  { reason }: Scene,
): Pick<PictureNode, 'kind' | 'note' | 'values'> {
  if (status === 'blind alley' || status === 'cut-off')
    return { kind: status, note: `${status}: ${reason!().summary}` };
  if (status === 'open' || status === 'waiting') return { kind: 'folded', note: 'still to be derived' };
  return {
    kind: status === 'vanished' ? status : folded ? 'folded' : 'notion',
    note: note() === '' ? undefined : `[${note()}]`,
    values: folded ? [] : instance?.()?.substitution.map(({ name, value }) => `${name} = ${shortened(value, 40)}`),
  };
}
