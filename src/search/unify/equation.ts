import { anyMarks } from '../../meta/languages.js';
import { align, halves, type Cut } from './alignment.js';
import { balance, equation, type Equation } from './constraint.js';
import { BACK, FRONT, stripEnd } from './ends.js';
import { includes } from './entailment.js';
import type { Store } from './store.js';
import { combine, linear, tally } from './sum.js';
import { Counter, Tally, Unknown, sizeOf, type Term } from './term.js';

/** Simplifies an equation: strips equal ends, binds a lone unknown, splits where it must, and holds what is left. */
export function reduceEquation(store: Store, { left: givenLeft, right: givenRight, origin }: Equation): boolean {
  const [front, back] = [[...store.resolve(givenLeft)], [...store.resolve(givenRight)]];
  if (!stripEnd(store, front, back, BACK) || !stripEnd(store, front.reverse(), back.reverse(), FRONT)) return false;
  const [left, right] = [front.reverse(), back.reverse()];
  if (left.length === 0 || right.length === 0) return vanish(store, left.length === 0 ? right : left);

  const [a, b] = [loneUnknown(left), loneUnknown(right)];
  if (a !== undefined && b !== undefined) {
    // The wider language gives way, and else the younger unknown.
    const [young, old] = a.id > b.id ? [a, b] : [b, a];
    if (includes(young.language, old.language)) store.bind(young, [old], true);
    else if (includes(old.language, young.language)) store.bind(old, [young], true);
    else store.bind(young, [old]);
    return true;
  }
  if (a !== undefined) return bindLone(store, a, right);
  if (b !== undefined) return bindLone(store, b, left);

  // Stripping may have left a short run as a tally, which alignment would treat less exactly than marks.
  const [wholeLeft, wholeRight] = [store.resolve(left), store.resolve(right)];
  // Only runs of different marks can still stand alone on both sides.
  if (wholeLeft.length === 1 && wholeRight.length === 1) return vanish(store, [...wholeLeft, ...wholeRight]);
  store.work +=
    (wholeLeft.length + wholeRight.length) ** 2 +
    ((sizeOf(wholeLeft) + sizeOf(wholeRight)) * Math.min(wholeLeft.length, wholeRight.length)) / 16;
  const alignment = align(wholeLeft, wholeRight);
  if (alignment === undefined) return false;
  if ('pieces' in alignment) for (const [l, r] of alignment.pieces) store.post(equation(l, r, origin));
  else store.hold({ ...equation(wholeLeft, wholeRight, origin), split: alignment });
  return true;
}

function loneUnknown(term: Term): Unknown | undefined {
  return term.length === 1 && term[0] instanceof Unknown ? term[0] : undefined;
}

function bindLone(store: Store, unknown: Unknown, term: Term): boolean {
  const at = term.indexOf(unknown);
  if (at >= 0) return vanish(store, term.toSpliced(at, 1));
  store.bind(unknown, term);
  return true;
}

function vanish(store: Store, term: Term): boolean {
  for (const item of term) {
    if (typeof item === 'string') return false;
    if (item instanceof Tally) store.post(balance(item.mark, item));
    else if (item.language.shortest > 0) return false;
    else if (item.value === undefined) store.bind(item, [], true);
  }
  return true;
}

/** Chooses one of the cuts of an equation that waits. */
export function takeCut(store: Store, held: Equation, cut: Cut): boolean {
  const { before, after, other, swapped } = held.split!;
  store.release(held);
  const [front, back] = halves(other, cut);
  const cutItem = cut.inside ? other[cut.item] : undefined;
  if (cutItem instanceof Tally) {
    const [first, second] = [0, 1].map(() => tally(cutItem.mark, linear(1, new Counter(''))));
    store.post(balance(cutItem.mark, combine(combine(first!, second!), cutItem, -1)));
    front.push(first!);
    back[0] = second!;
  } else if (cutItem instanceof Unknown) {
    const fragments = anyMarks(cutItem.language.alphabet, 1);
    const [first, second] = [new Unknown(`${cutItem.name}′`, fragments), new Unknown(`${cutItem.name}″`, fragments)];
    store.bind(cutItem, [first, second]);
    front.push(first);
    back[0] = second;
  }
  const post = (own: Term, facing: Term): void =>
    store.post(swapped ? equation(facing, own, held.origin) : equation(own, facing, held.origin));
  post(before, front);
  post(after, back);
  return store.propagate();
}
