/* The lemma that a predicate has no rule that ends: whichever is taken, some member is of the same kind. */
import type { Procedure } from '../solve/program.js';
import type { Lemma, Shortcut } from '../solve/stepper.js';
import { tick } from '../source/meter.js';

/** It is looked for only below this depth, and among so many procedures. */
const DEEP = 32;
const MOST_PROCEDURES = 24;

export class Barrenness implements Lemma {
  readonly name = 'barrenness';

  shortcutFor(procedure: Procedure): Shortcut {
    let known: boolean | undefined;
    const waysOf: Shortcut['waysOf'] = ({ depth, phrase }) =>
      depth >= DEEP && phrase === undefined && (known ??= isBarren(procedure)) ? [] : undefined;
    return { isTest: false, waysOf };
  }
}

function isBarren(root: Procedure): boolean {
  const barren = new Set([root]);
  for (const { silentLinks } of barren) {
    if (silentLinks.some(({ calls }) => calls.length === 0)) continue;
    for (const { procedure } of silentLinks.flatMap(({ calls }) => calls))
      if (barren.size < MOST_PROCEDURES) barren.add(procedure);
  }
  const ends = ({ silentLinks }: Procedure): boolean =>
    silentLinks.some(({ calls }) => !calls.some(({ procedure }) => barren.has(procedure)));
  for (let each; (each = [...barren].find(ends)); tick(barren.size)) barren.delete(each);
  return barren.has(root);
}
