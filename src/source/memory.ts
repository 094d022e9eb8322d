/**
 * The parts of the old generation that work may fill: with its garbage, and once that is collected. The rest is for the
 * collector, and for the verdict. The gap between the two keeps collections apart.
 */
const [WITH_GARBAGE, LIVE] = [0.7, 0.6];

const MB = 2 ** 20;
/** The largest young generation that a release of Node takes of its own accord. */
const LARGEST_YOUNG = 192 * MB;

let capacity: number | undefined;

/**
 * All that is young may have to move to the old generation at once, so it counts. So do typed arrays, which lie
 * outside the heap, but for those that `work` found there when it first asked. Garbage does not, as it may be that of an earlier search. False where the host cannot tell.
 */
export function memoryIsShort(work?: { outside?: number }): boolean {
  const v8 = globalThis.process?.getBuiltinModule?.('v8');
  if (v8 === undefined) return false;
  const isAbove = (share: number): boolean => {
    const heap = v8.getHeapStatistics();
    const outside = heap.external_memory - (work ? (work.outside ??= heap.external_memory) : 0);
    return heap.used_heap_size + Math.max(outside, 0) > share * (capacity ??= oldGeneration(heap.heap_size_limit));
  };
  if (!isAbove(WITH_GARBAGE)) return false;
  v8.setFlagsFromString('--expose-gc');
  (process.getBuiltinModule('vm').runInNewContext('gc') as () => void)();
  return isAbove(LIVE);
}

/** V8 tells only the limit of both generations together. The young one is three semi-spaces. */
function oldGeneration(limit: number): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const option = (name: string): number =>
    MB * Number([...options.matchAll(new RegExp(`--${name}[= ]"?(\\d+)`, 'g'))].at(-1)?.[1] ?? 0);
  const [old, semiSpace] = [option('max-old-space-size'), option('max-semi-space-size')];
  if (old > 0 && old < limit) return old;
  return limit - (semiSpace > 0 ? 3 * 2 ** Math.ceil(Math.log2(semiSpace)) : Math.min(LARGEST_YOUNG, limit / 2));
}
