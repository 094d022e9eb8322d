import { Stopped } from '../src/internal.js';
import { UsageError } from './exit.js';
import { timeLimited } from './supervise.js';

/** Lays out a DOT graph. */
export type Draw = (dot: Iterable<string>) => string;

/** Graphviz is a megabyte of WebAssembly, so it is loaded only here. */
export async function graphviz(): Promise<Draw> {
  const { instance } = await import('@viz-js/viz');
  const viz = await instance();
  return (lines) => {
    const dot = [...lines].join('\n');
    try {
      return timeLimited(() => viz.renderString(dot, { format: 'svg' })).trimEnd();
    } catch (error) {
      if (error instanceof Stopped) throw error;
      // Graphviz recurses, on a small stack, and fails in many ways when that is full.
      throw new UsageError('this picture is too large or too deep to lay out; show it as dot or as a tree');
    }
  };
}

export async function svgOf(dot: string): Promise<string> {
  return `${(await graphviz())([dot])}\n`;
}
