/* Tells the faults of a text from the failures that only follow from them. */
import type { Listener } from '../solve/events.js';
import { Goal } from '../solve/goal.js';
import type { Procedure } from '../solve/program.js';
import type { Solver } from '../solve/solver.js';
import { valueAt } from '../solve/values.js';
import type { Work } from '../solve/work.js';
import { areEqual } from '../unify/solid.js';
import type { Sort } from '../unify/sort.js';
import { Blueprint, Variable, type Solid, type Template, type Term } from '../unify/term.js';
import { variantOf } from '../unify/variant.js';
import { askerOf, memberAbove, type Fault } from './fault.js';
import type { Holes } from './holes.js';
import { environmentsOf, isEnvironment, nameIn, subjectsOf } from './roles.js';
import { solved, type Trials } from './trial.js';
import { typesOf } from './types.js';

export class Consequences {
  /** The places of the faults so far, and the phrases whose type one of them is at odds with. */
  private readonly places = new Set<string>();
  private readonly mistyped = new Set<string>();

  constructor(
    /** In the order of the text. */
    private readonly faults: readonly Fault[],
    private readonly holes: Holes,
    private readonly trials: Trials,
    private readonly text: string,
  ) {}

  /** To be asked of each failure once, in the order of the text. */
  *follows(fault: Fault): Work<boolean> {
    const { goal, place, name } = fault;
    if (this.holes.bearOn(goal, name) || (yield* this.isMirrored(fault))) return true;
    const { key } = variantOf([nameIn(goal) ?? []].flat(), this.trials.store);
    if (!isNew(this.places, `${place.from} ${place.to} ${name ? '' : key}`)) return true;
    const cause = goal.phrase ? yield* this.causeIn(goal) : yield* this.causeOf(fault);
    if (cause !== 'type') return cause === 'hole';
    if (!goal.phrase && this.holes.isContested(goal)) return true;
    // Where a truth value is needed, `1 + 2` is one fault and not three.
    const { sorts } = typesOf(this.trials.stepper.program);
    const owners = goal.shape.sorts.flatMap((sort, slot) => (sorts.has(sort) ? (ownerOf(goal, slot) ?? []) : []));
    return owners.length > 0 && owners.every(({ phrase }) => !isNew(this.mistyped, `${phrase!.from} ${phrase!.to}`));
  }

  /** Whether it is the first of some declarations that each fail for the others. The earliest is taken to be right. */
  private *isMirrored(fault: Fault): Work<boolean> {
    const { store } = this.trials;
    const [member, asker] = [memberAbove(fault.goal), askerOf(fault.goal)];
    const wordOf = ({ place }: Fault): string => this.text.slice(place.from, place.to);
    const scopeOf = ({ goal }: Fault): Solid | undefined => {
      const [environment] = environmentsOf(askerOf(goal));
      return environment && store.solidOf(environment);
    };
    const scope = scopeOf(fault);
    const isAlike = (other: Fault): boolean =>
      memberAbove(other.goal).call.link.clause === member.call.link.clause &&
      wordOf(other) === wordOf(fault) &&
      scopeOf(other)?.at === scope!.at &&
      areEqual(scopeOf(other)!, scope!);
    const [first, second] = scope && !member.phrase ? this.faults.filter(isAlike) : [];
    if (first !== fault || !second || askerOf(second.goal).phrase!.from === asker.phrase!.from) return false;
    // Two uses of a name that is not declared are alike too, but they would fail with no declaration at all.
    const { sorts } = member.shape;
    const alone = member.args.map((arg, slot) =>
      isEnvironment(sorts[slot]!) ? valueAt(sorts[slot]!, 0, store)! : arg,
    );
    return (yield* this.trials.verdictOn(member.with(alone))) === 'yes';
  }

  /** A phrase that is coerced fails as a whole, though a look-up inside it may have found a hole. */
  private *causeIn(goal: Goal): Work<'hole' | 'type'> {
    const { holes } = this;
    let metHole = false;
    const listener: Listener = (event) => {
      if (event.kind === 'step' && event.task instanceof Goal && environmentsOf(event.task).length > 0)
        metHole ||= holes.hasStandIn(subjectsOf(event.task));
    };
    if (holes.hasAny) yield* this.trials.verdictOn(goal, listener);
    return metHole ? 'hole' : 'type';
  }

  /** Asks a predicate again for any type, to see whether it comes upon a hole. */
  private *causeOf({ goal, name }: Fault): Work<'hole' | 'type' | undefined> {
    const { holes, trials } = this;
    const { program, store } = trials.stepper;
    const types = typesOf(program);
    const { shape, args } = types.widened(goal, store);
    const isOpen = (arg: Term, sort: Sort): boolean =>
      !isEnvironment(sort) && (holes.touch([arg], name) || (types.sorts.has(sort) && environmentsOf(goal).length > 0));
    const open = args.map((arg, slot) => (isOpen(arg, shape.sorts[slot]!) ? new Variable(shape.sorts[slot]!) : arg));
    const isInDoubt = holes.touch(subjectsOf(goal), name);
    const loose = goal.with(open, program.procedureOf(shape));
    let metHole = false;
    const listener: Listener = (event) => {
      if (event.kind !== 'blind alley') return;
      // A name in doubt counts where it is looked up, and not where a look-up passes it.
      for (let each = event.task instanceof Goal ? event.task : event.task.parent; each?.depth; each = each.parent)
        metHole ||= environmentsOf(each).length > 0 ? holes.touch(subjectsOf(each), name) : holes.hasStandIn(each.args);
    };
    const forAnyType = function* (solver: Solver): Work<'hole' | 'type' | undefined> {
      if (yield* solved(solver, [loose])) return isInDoubt || holes.touch(subjectsOf(loose), name) ? 'hole' : 'type';
      return undefined;
    };
    const cause = open.some((arg, slot) => arg !== args[slot]) ? yield* trials.attempt(forAnyType) : undefined;
    if (cause !== 'hole') yield* trials.verdictOn(isInDoubt ? loose : goal, listener);
    return metHole ? 'hole' : cause;
  }
}

function isNew(set: Set<string>, key: string): boolean {
  return !set.has(key) && set.add(key).has(key);
}

/** The largest phrase that has the value in a goal's slot for its own type, and has handed it down. */
function ownerOf(goal: Goal, slot: number): Goal | undefined {
  for (let { parent } = goal; parent?.phrase !== undefined; { parent } = goal = parent) {
    const register = goal.call.args[slot];
    slot = typeof register === 'number' ? goal.call.link.inputs.indexOf(register) : -1;
    if (slot < 0 || isContext(parent.procedure, slot)) break;
  }
  return goal.phrase && goal;
}

/** Whether some rule has no use for a slot, as an assignment has none for the type that its function returns. */
function isContext({ links }: Procedure, slot: number): boolean {
  return links.some(({ inputs, calls, equations }) => {
    const input = inputs[slot];
    const uses = (each: Template): boolean => each === input || (each instanceof Blueprint && each.args.some(uses));
    return typeof input === 'number' && ![...calls.flatMap(({ args }) => args), ...equations.flat()].some(uses);
  });
}
