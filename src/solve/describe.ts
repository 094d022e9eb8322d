/* Goals in the words of the grammar. */
import type { Grammar } from '../grammar/grammar.js';
import { asTyped } from '../meta/as-typed.js';
import { showHypernotion, spaced, spacedFreely } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { isTree, spineOf } from '../unify/kinds.js';
import { piecesOf, protonotionOf } from '../unify/solid.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Variable, resolve, type Tally, type Term } from '../unify/term.js';
import type { Goal } from './goal.js';
import type { Stepper } from './stepper.js';

/** A longer value is not even looked at. */
const MOST_MARKS = 600;
const DEEPEST = 4;

/** The member that a goal is an instance of. Undefined if it is a lemma's own. */
export function memberOf({ call }: Goal): Hypernotion | undefined {
  return call.link.clause.body.filter((member) => member.kind === 'hypernotion')[call.member];
}

/** As its author spaced it, with what is known of its metanotions. One whose value is longer than `width` keeps its name, or is `elided`. */
export function describeGoal(goal: Goal, stepper: Stepper, width: number, elided?: string): string {
  while (memberOf(goal) === undefined) goal = goal.parent!;
  const { grammar } = stepper.program;
  const { link } = goal.call;
  const values = stepper.valuesOf(link, goal.registers);
  return showHypernotion(grammar, memberOf(goal)!, (name) => {
    const at = link.clause.slots.findIndex((slot) => slot.name === name);
    const value = resolve(values[at]!);
    // An unknown may have been narrowed, as KIND to VALUE.
    if (value instanceof Variable)
      return value.sort.star === link.clause.sorts[at]!.star ? undefined : value.sort.name || undefined;
    const text = describeValue(
      link.clause.slots[at]!.metanotion,
      outlineOf(values[at]!, link.clause.sorts[at]!),
      stepper,
    );
    // A type says more than an environment does.
    const sort = link.clause.sorts[at]!;
    const most = isTree(sort) || sort.wide ? 3 * width : width;
    return text !== undefined && (text.length <= most || !text.includes(' ')) ? text : elided;
  });
}

/** A value that stands for a phrase, with an unknown for each environment in it. */
function outlineOf(term: Term, sort: Sort, depth = 0): Term {
  const value = resolve(term);
  if (spineOf(sort).length > 1 && depth > 0) return new Variable(sort);
  if (!(value instanceof Compound) || (sort.cyclic && !sort.wide) || depth > DEEPEST) return value;
  const args = value.args.map((arg, slot) => outlineOf(arg, value.shape.sorts[slot]!, depth + 1));
  return args.every((arg, slot) => arg === value.args[slot]) ? value : new Compound(value.shape, args);
}

/** With names as they were typed. Undefined if nothing is known of it, or if it is very long. */
export function describeValue(metanotion: string, value: Term, { store, program }: Stepper): string | undefined {
  const { grammar } = program;
  const solid = store.solidOf(value);
  const pieces: (string | Tally | Variable)[] = [];
  let length = 0;
  for (const piece of piecesOf(solid ?? value)) {
    pieces.push(piece);
    if ((length += typeof piece === 'string' ? piece.length : 4) > MOST_MARKS) return undefined;
  }
  if (solid) return asTyped(grammar, spaced(grammar, metanotion, protonotionOf(solid)));
  return pieces.length === 1 && pieces[0] instanceof Variable
    ? undefined
    : asTyped(grammar, describePieces(pieces, grammar));
}

function describePieces(pieces: readonly (string | Tally | Variable)[], grammar: Grammar): string {
  const words: string[] = [];
  let marks = '';
  for (const piece of [...pieces, undefined]) {
    if (typeof piece === 'string') marks += piece;
    else {
      if (marks !== '') words.push(spacedFreely(grammar, marks));
      marks = '';
      if (piece instanceof Variable) words.push(piece.sort.name || '…');
      else if (piece)
        words.push(
          piece.solid ? formatProtonotion([piece]) : `{${piece.count === 0 ? '' : `${piece.count}+`}n}${piece.mark}`,
        );
    }
  }
  return words.join(' ');
}
