// How the engine's answers are held against the oracle's. Both may be cut off, so each is asked only for what it claims.
import { expect } from 'vitest';
import { saveDerivation, verify } from '../../src/index.js';
import { plain } from './oracle.js';

/** Steps, so that a run is the same on every machine. The seconds end only analysis, which steps do not count. */
export const BUDGET = { maxSteps: 3000, timeout: 8, limit: 300, derivations: true };

export const keyOf = (bindings) =>
  Object.entries(bindings)
    .map(([name, value]) => `${name}=${plain(value)}`)
    .sort()
    .join(' ');

/** The answers of a search, each of whose derivations has been saved and verified. */
export function verified(grammar, search, sentence = undefined) {
  return Array.from(search, (answer) => {
    const result = verify(grammar, saveDerivation(answer.derivation));
    expect(result.diagnostic?.message).toBeUndefined();
    expect(result.sentence).toBe(sentence ?? answer.text);
    expect(keyOf(result.bindings)).toBe(keyOf(answer.bindings));
    return answer;
  });
}

/** Each side is `{ found, complete }`. One that is complete must have all that the other has. */
export function agree(engine, oracle) {
  if (engine.complete)
    expect(
      [...oracle.found].filter((one) => !engine.found.includes(one)),
      'missed',
    ).toEqual([]);
  if (oracle.complete)
    expect(
      engine.found.filter((one) => !oracle.found.includes(one)),
      'invented',
    ).toEqual([]);
}

/** Counts the cases in which something held, so that a property cannot pass by deciding nothing. */
export class Share {
  held = 0;
  all = 0;

  count(held) {
    this.all++;
    if (held) this.held++;
  }

  expectAbove(share) {
    expect(this.held / this.all).toBeGreaterThan(share);
  }
}
