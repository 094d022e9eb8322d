import { dirname, resolve } from 'node:path';
import type { Include } from '../../src/editor/project.js';
import { includesOf } from '../includes.js';

/** Finds includes as the other commands do, but an open document stands for its file, saved or not. */
export function includeAmong(texts: ReadonlyMap<string, string>, own: string): Include {
  const onDisk = includesOf(own);
  return (path, from) => {
    const beside = resolve(dirname(from ?? own), path);
    const found = texts.has(beside) ? { name: beside, content: '' } : onDisk(path, from);
    return found && { name: found.name, content: texts.get(found.name) ?? found.content };
  };
}
