import { Stopped } from '../src/internal.js';
import { UsageError } from './exit.js';
import { timeLimited } from './supervise.js';

/** Lays out a DOT graph. */
export type Draw = (dot: Iterable<string>) => string;

/** Graphviz recurses on a small stack, and fails in many ways when that is full. */
const MOST_LEVELS = 5000;
const CURE = 'show it as dot or as a tree';

/** Graphviz is a megabyte of WebAssembly, so it is loaded only here. */
export async function graphviz(): Promise<Draw> {
  const { instance } = await import('@viz-js/viz');
  const viz = await instance();
  return (lines) => {
    const dot = [...lines].join('\n');
    if (levelsOf(dot) > MOST_LEVELS)
      throw new UsageError(`this picture is too deep to lay out, with over ${MOST_LEVELS} levels; ${CURE}`);
    try {
      return timeLimited(() => viz.renderString(dot, { format: 'svg' })).trimEnd();
    } catch (error) {
      if (error instanceof Stopped) throw error;
      throw new UsageError(`this picture is too large or too deep to lay out; ${CURE}`);
    }
  };
}

export async function svgOf(dot: string): Promise<string> {
  return `${(await graphviz())([dot])}\n`;
}

/** Of a tree whose edges are written from the top down. */
function levelsOf(dot: string): number {
  const levels = new Map<string, number>();
  let most = 0;
  for (const [, from, to] of dot.matchAll(/^ *(\S+) -> ([^\s;]+)/gm)) {
    levels.set(to!, (levels.get(from!) ?? 1) + 1);
    most = Math.max(most, levels.get(to!)!);
  }
  return most;
}
