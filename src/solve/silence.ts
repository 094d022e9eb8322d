import { isVague, type Procedure, type Program } from './program.js';
import { tick } from '../source/meter.js';

const verdicts = new WeakMap<Procedure, boolean>();

/** Whether no goal of a procedure can make a terminal. Such a goal is a predicate, and is no part of the skeleton. */
export function isSilent(root: Procedure, program: Program): boolean {
  const callers = new Map<Procedure, Procedure | undefined>([[root, undefined]]);
  for (const procedure of callers.keys()) {
    tick();
    if (verdicts.has(root)) break;
    const speaks = procedure.candidates.some(({ terminals }) => terminals > 0);
    const callees = speaks ? [] : calleesOf(procedure, program);
    if (speaks || callees.some((each) => verdicts.get(each) === false))
      for (let each: Procedure | undefined = procedure; each; each = callers.get(each)) verdicts.set(each, false);
    for (const callee of callees) if (!callers.has(callee) && !verdicts.has(callee)) callers.set(callee, procedure);
  }
  if (!verdicts.has(root)) for (const procedure of callers.keys()) verdicts.set(procedure, true);
  return verdicts.get(root)!;
}

/** Members as they are written will do, which saves making links, unless they are vague. */
function calleesOf({ shape, candidates }: Procedure, program: Program): Procedure[] {
  const vague = candidates.filter(({ members }) => members.some((member) => isVague(member.shape)));
  return [
    ...candidates.flatMap((clause) =>
      vague.includes(clause) ? [] : clause.members.map((each) => program.procedureOf(each.shape)),
    ),
    ...program.linksOf(shape, vague).flatMap(({ calls }) => calls.map(({ procedure }) => procedure)),
  ];
}
