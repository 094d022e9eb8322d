import { add, gcd, multiply, negate, quotient, remainder, type Count } from '../../notion/count.js';
import { balance, type Balance } from './constraint.js';
import type { Store } from './store.js';
import { combine, constant, least, linear, most } from './sum.js';
import { Counter, type Addend, type Sum } from './term.js';

/** Solves a linear equation over the natural numbers, as far as it has one most general solution. */
export function reduceBalance(store: Store, { mark, sum: given }: Balance): boolean {
  const resolved = store.resolveSum(given);
  if (resolved.addends.length === 0) return resolved.count === 0;
  const sum = inLowestTerms(resolved);
  if (sum === undefined || least(sum) > 0 || most(sum) < 0) return false;

  // The youngest first: older counters are more likely to be watched.
  for (let at = sum.addends.length - 1; at >= 0; at--) {
    const { counter, times } = sum.addends[at]!;
    if ((times !== 1 && times !== -1) || (counter.most !== undefined && sum.addends.length > 1)) continue;
    const value = solvedFor(sum, at);
    if (least(value) < 0) continue;
    store.bindCounter(counter, value);
    return true;
  }
  for (const [at, { counter, times }] of sum.addends.entries()) {
    if (counter.most !== undefined) continue;
    const size = times < 0 ? negate(times) : times;
    const multiple = solvedFor(sum, at);
    const floor = least(multiple);
    if (most(multiple) < size) store.bindCounter(counter, constant(0));
    else if (floor > 0) store.bindCounter(counter, linear(ceiling(floor, size), new Counter(counter.name)));
    else continue;
    store.post(balance(mark, sum));
    return true;
  }
  store.hold(balance(mark, sum));
  return true;
}

/** Undefined if the common factor of the addends does not divide the count. */
function inLowestTerms(sum: Sum): Sum | undefined {
  let factor: Count = 0;
  for (const { times } of sum.addends) {
    if (times === 1 || times === -1) return sum;
    factor = gcd(factor, times);
  }
  if (remainder(sum.count, factor) !== 0) return undefined;
  const addends = sum.addends.map(({ counter, times }): Addend => ({ counter, times: quotient(times, factor) }));
  return { count: quotient(sum.count, factor), addends };
}

/** What the addend at `at`, taken as positive, must equal. */
function solvedFor({ count, addends }: Sum, at: number): Sum {
  const rest = { count, addends: addends.toSpliced(at, 1) };
  return addends[at]!.times < 0 ? rest : combine(constant(0), rest, -1);
}

function ceiling(dividend: Count, divisor: Count): Count {
  const whole = quotient(dividend, divisor);
  return multiply(whole, divisor) === dividend ? whole : add(whole, 1);
}
