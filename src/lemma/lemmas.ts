import type { Program } from '../solve/program.js';
import type { Lemma } from '../solve/stepper.js';
import { isWorded } from '../solve/worded.js';
import { Assumptions } from './assumption.js';
import { Comparisons } from './comparison.js';
import { Containments } from './containment.js';
import { Frames } from './frames.js';
import { Inductions } from './induction.js';
import { Lookups } from './lookup.js';

/** All lemmas, in the order in which they are tried. Before any link is made, since equalities become part of links. */
export function lemmasOf(program: Program, without: readonly string[]): Lemma[] {
  const assumptions = new Assumptions(program);
  const comparisons = new Comparisons(program, new Frames(program));
  if (!without.includes('comparison')) {
    program.equality = (notion, store) => {
      const comparison = comparisons.comparisonOf(notion.shape, true);
      // A predicate with a `%message` stays a goal, so that it can be blamed.
      return comparison?.positive && !isWorded(notion.shape, program) ? comparison.equation(notion, store) : undefined;
    };
  }
  return [
    assumptions,
    comparisons,
    new Containments(program, comparisons),
    new Lookups(program, comparisons),
    new Inductions(),
  ];
}
