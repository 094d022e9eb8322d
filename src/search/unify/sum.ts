import { add, multiply, type Count } from '../../notion/count.js';
import { NO_ADDENDS, Tally, type Addend, type Counter, type Sum } from './term.js';

export function constant(count: Count): Sum {
  return { count, addends: NO_ADDENDS };
}

/** `count + times * counter` */
export function linear(count: Count, counter: Counter, times: Count = 1): Sum {
  return { count, addends: [{ counter, times }] };
}

export function tally(mark: string, { count, addends }: Sum): Tally {
  return new Tally(mark, count, addends);
}

/** `a + factor * b` */
export function combine(a: Sum, b: Sum, factor: Count = 1): Sum {
  const count = add(a.count, factor === 1 ? b.count : multiply(b.count, factor));
  if (b.addends.length === 0 || factor === 0) return { count, addends: a.addends };
  if (a.addends.length === 0 && factor === 1) return { count, addends: b.addends };
  const addends: Addend[] = [];
  let at = 0;
  for (const { counter, times } of b.addends) {
    while (at < a.addends.length && a.addends[at]!.counter.id < counter.id) addends.push(a.addends[at++]!);
    const before = at < a.addends.length && a.addends[at]!.counter === counter ? a.addends[at++]!.times : 0;
    const total = add(before, multiply(times, factor));
    if (total !== 0) addends.push({ counter, times: total });
  }
  while (at < a.addends.length) addends.push(a.addends[at++]!);
  return { count, addends };
}

/** The least value of a resolved sum; -Infinity if it has none. */
export function least(sum: Sum): Count {
  return extreme(sum, -1);
}

/** The greatest value of a resolved sum; Infinity if it has none. */
export function most(sum: Sum): Count {
  return extreme(sum, 1);
}

function extreme({ count, addends }: Sum, direction: 1 | -1): Count {
  for (const { counter, times } of addends) {
    if (times > 0 !== direction > 0) continue;
    if (counter.most === undefined || counter.most === Infinity) return direction * Infinity;
    count = add(count, multiply(times, counter.most));
  }
  return count;
}
