/** The part of the old generation that work may fill. The rest is for the collector, and for the verdict. */
const USABLE = 0.7;

const MB = 2 ** 20;
/** The largest young generation that a release of Node takes of its own accord. */
const LARGEST_YOUNG = 192 * MB;

let ceiling: number | undefined;

/**
 * All that is young may have to move to the old generation at once, so it counts. So do typed arrays, which lie
 * outside the heap. False where the host cannot tell, as in a browser.
 */
export function memoryIsShort(): boolean {
  const heap = globalThis.process?.getBuiltinModule?.('v8').getHeapStatistics();
  if (heap === undefined) return false;
  ceiling ??= USABLE * oldGeneration(heap.heap_size_limit);
  return heap.used_heap_size + heap.external_memory > ceiling;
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
