import { Attribution } from './backends/attribution.js';
import type { Job } from './backends/backend.js';
import { demandResults } from './backends/demand.js';
import { type Finding, type Rejection, faultError } from './failures.js';
import { sameOccurrence } from './model/scheme.js';
import { Fault, type Value, causesOf, faultAmong } from './values/value.js';

/** Why the root's attributes make no value, if they do not: each broken condition, or else each undefined result. */
export function diagnosisOf(job: Job, results: readonly Value[]): Rejection | undefined {
  const { grammar, input } = job;
  const causesIn = (values: readonly Value[]): Fault[] => {
    const where = values[grammar.start.where];
    const fault = where instanceof Fault ? where : faultAmong(values);
    return fault === undefined ? [] : causesOf(fault);
  };
  let causes = causesIn(results);
  if (causes.length === 0) return undefined;
  // A backend that keeps no tree cannot say where its faults arose.
  if (causes[0]!.origin === undefined) {
    const attribution = new Attribution({ ...job, work: { ...job.work } });
    causes = causesIn(demandResults(attribution, false).next().value as Value[]);
  }
  const tree = input.tree(grammar);
  const findings = withoutConsequences(causes).map((fault) => {
    const { phrase, blamed } = fault.origin!;
    const offset = input.tokens.offset(tree.start.get(blamed), tree.isEmpty(blamed));
    return { fault, offset, rivals: input.rivals.get(phrase) ?? [] };
  });
  findings.sort(
    (a, b) =>
      a.offset - b.offset || a.fault.origin!.phrase - b.fault.origin!.phrase || a.fault.origin!.at - b.fault.origin!.at,
  );
  // Where several rules are as wrong as each other, the first fault of each says enough.
  const guessed = new Set<number>();
  const isNews = ({ fault, rivals }: Finding): boolean =>
    rivals.length === 0 || guessed.size < guessed.add(fault.origin!.phrase).size;
  return faultError(grammar, input.tokens, findings.filter(isNews));
}

/** Leaves out what is undefined because a condition of the same production, on the same attribute, is broken. */
function withoutConsequences(faults: readonly Fault[]): Fault[] {
  const guards = new Map<number, Fault[]>();
  for (const fault of faults) {
    const { phrase } = fault.origin!;
    if (fault.kind === 'broken') guards.set(phrase, [...(guards.get(phrase) ?? []), fault]);
  }
  const isGuarded = ({ origin }: Fault): boolean =>
    (guards.get(origin!.phrase) ?? []).some((guard) =>
      guard.origin!.reads.some((one) => origin!.reads.some((other) => sameOccurrence(one, other))),
    );
  return faults.filter((fault) => fault.kind === 'broken' || !isGuarded(fault));
}
