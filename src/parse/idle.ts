/* The members that the skeleton alone decides: a context-free part of a text leaves the solver nothing to do. */
import { LEFT, RIGHT, STATE, type Chart } from '../context-free/chart.js';
import { NONE } from '../context-free/dots.js';
import { isTerminal } from '../solve/clause.js';
import type { Link } from '../solve/program.js';
import { tick } from '../source/meter.js';
import { Blueprint, Tally, type Template } from '../unify/term.js';
import type { Nonterminal, Production, Skeleton } from './skeleton.js';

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
export function isUnconditional({ link, parts }: Production): boolean {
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

/** Those that a `%spell` line leaves out of a message, which must see where they end. They are never idle. */
export function fillersOf({ nonterminals, program }: Skeleton): Set<Nonterminal> {
  const procedures = program.grammar.spellings.map(({ pieces, notion }) =>
    pieces.length === 0 ? program.callOf(notion)?.procedure : undefined,
  );
  return new Set(nonterminals.filter(({ procedure }) => procedures.includes(procedure)));
}

/** By id: whether every phrase of a nonterminal is sure to hold. */
export function alwaysHold(skeleton: Skeleton): boolean[] {
  const { nonterminals } = skeleton;
  const callers = nonterminals.map((): Nonterminal[] => []);
  for (const each of nonterminals)
    for (const part of each.productions.flatMap(({ parts }) => parts)) if (part) callers[part.id]!.push(each);
  const fillers = fillersOf(skeleton);
  const bound = new Set(nonterminals.filter((each) => fillers.has(each) || !each.productions.every(isUnconditional)));
  for (const { id } of bound) {
    tick(callers[id]!.length);
    for (const caller of callers[id]!) bound.add(caller);
  }
  return nonterminals.map((each) => !bound.has(each));
}

/** For each call: whether it is a phrase that tells the others nothing. It is idle if it is also sure to hold. */
export function loneMembers({ link, parts }: Production): boolean[] | undefined {
  const lone = link && loneCalls(link, [...link.inputs, ...link.equations.flat()]);
  const members = lone?.map((isLone, at) => isLone && parts[at] !== undefined);
  return members?.includes(true) ? members : undefined;
}

/** By way: whether its first derivation is sure to hold, as that of an array of numbers is in `json`. */
export function sureWays(
  chart: Chart,
  sequences: readonly { readonly isUnconditional: boolean; readonly symbols: readonly number[] }[],
  holds: readonly boolean[],
): Uint8Array {
  const { dots } = chart;
  const sure = new Uint8Array(chart.size);
  for (let way = 0; way < sure.length; way++, tick()) {
    const dot = chart.network.dot[chart.get(way, STATE)]!;
    const { isUnconditional, symbols } = sequences[dots.production[dot]!]!;
    if (!isUnconditional) continue;
    const left = chart.get(way, LEFT);
    const right = chart.get(way, RIGHT);
    let isSure = (left === NONE || sure[left] === 1) && (right < 0 ? holds[dots.next[dot - 1]!]! : sure[right] === 1);
    for (let at = 0; left === NONE && at < dots.place[dot]! - 1; at++) isSure &&= holds[symbols[at]!]!;
    sure[way] = Number(isSure);
  }
  return sure;
}
