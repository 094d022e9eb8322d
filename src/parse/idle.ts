/* The members that the skeleton alone decides: a context-free part of a grammar leaves the solver nothing to do. */
import { isTerminal } from '../solve/clause.js';
import type { Link } from '../solve/program.js';
import { tick } from '../source/meter.js';
import { Blueprint, Tally, type Template } from '../unify/term.js';
import type { Nonterminal, Production } from './skeleton.js';

export const registersIn = (template: Template): number[] =>
  typeof template === 'number' ? [template] : template instanceof Blueprint ? template.args.flatMap(registersIn) : [];

const hasTally = (template: Template): boolean =>
  template instanceof Tally ||
  (typeof template !== 'number' &&
    (('tally' in template && !!template.tally) || template.args.some((arg) => hasTally(arg as Template))));

/** For each call: whether it has a different unknown in each slot, which no other call has, nor any of `others`. */
function loneCalls({ calls, sorts }: Link, others: readonly Template[]): boolean[] {
  const used = [...others, ...calls.flatMap(({ args, settled }) => (settled ? [] : args))].flatMap(registersIn);
  return calls.map(({ args, procedure }) =>
    args.every(
      (arg, slot) =>
        typeof arg === 'number' &&
        sorts[arg] === procedure.shape.sorts[slot] &&
        used.indexOf(arg) === used.lastIndexOf(arg),
    ),
  );
}

/** Whether a goal of unknowns is sure to fit a production, and to hold if its phrases do. */
function isUnconditional({ link, parts }: Production): boolean {
  if (link === undefined) return true;
  const { clause, equations, calls, values, sorts } = link;
  if (clause.kind === 'token') return equations.length === 0 && sorts[values[0] as number] === clause.sorts[0];
  if (equations.length > 0 || clause.kind === 'different') return false;
  if (isTerminal(clause)) {
    // The scanner checks no counts, nor an unknown that stands twice.
    const registers = registersIn(values[0]!);
    return !hasTally(values[0]!) && new Set(registers).size === registers.length;
  }
  return loneCalls(link, []).every((isLone, at) => calls[at]!.settled || (isLone && parts[at] !== undefined));
}

export function idleMembers(nonterminals: readonly Nonterminal[]): (production: Production) => boolean[] | undefined {
  const callers = nonterminals.map((): Nonterminal[] => []);
  for (const each of nonterminals)
    for (const part of each.productions.flatMap(({ parts }) => parts)) if (part) callers[part.id]!.push(each);
  const bound = new Set(nonterminals.filter(({ productions }) => !productions.every(isUnconditional)));
  for (const { id } of bound) {
    tick(callers[id]!.length);
    for (const caller of callers[id]!) bound.add(caller);
  }
  return ({ link, parts }) => {
    if (link === undefined || parts.every((part) => part === undefined || bound.has(part))) return undefined;
    const lone = loneCalls(link, [...link.inputs, ...link.equations.flat()]);
    return parts.map((part, at) => part !== undefined && !bound.has(part) && lone[at]!);
  };
}
