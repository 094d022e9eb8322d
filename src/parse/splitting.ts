/*
 * The skeleton, split by the values that are known from the left (Watt and Madsen, 1983). Where the skeleton has one
 * `block at MARGIN`, this network has one for each margin that the text shows, and a line goes on only its own block.
 *
 * A value is known only if it is ground, and a step fails only if unification or the rules refute it. So whatever is
 * forgotten costs time, and every derivation of the grammar stays in the chart.
 */
import { NONE, type Dots, type Network } from '../context-free/dots.js';
import { Effort } from '../solve/effort.js';
import { Goal } from '../solve/goal.js';
import type { Call, Link } from '../solve/program.js';
import { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run } from '../solve/work.js';
import type { Registers } from '../unify/bindings.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import type { Solid, Template, Term } from '../unify/term.js';
import { registersIn } from './idle.js';
import type { Lexicon } from './lexicon.js';

/** Margins, depths and delimiters have few values. Of names and environments, only the first so many are known. */
const MOST_VALUES = 256;
/** A predicate that needs more steps is left to the search. */
const MOST_STEPS = 2000;
/** How deep an empty phrase is looked into, which is done on the host's stack. */
const DEEPEST = 64;

/** By slot or register: its value, if that is known. */
type Values = readonly (Solid | undefined)[];

interface State {
  /** The symbol that its production was sought as. */
  readonly call: number;
  readonly registers: Values;
  /** A loose state seeks its symbol with no values, and goes on even if they do not fit. */
  readonly isLoose: boolean;
  /** By what is found, or by NONE for an empty phrase. */
  readonly steps: Map<number, number>;
}

export class Splitting implements Network {
  readonly dots: Dots;
  readonly dot: number[] = [];
  readonly next: number[] = [];
  readonly head: number[] = [];
  /** Terminals and words are sought by their plain numbers. */
  readonly sought: number[];
  readonly plain: number[];
  /** It is found as it is sought, whatever its values. */
  readonly start: number;
  private readonly states: State[] = [];
  private readonly values: Values[] = [];
  /** The symbols and states, by their keys. */
  private readonly numbers = new Map<string, number>();
  private readonly starts: (readonly number[] | undefined)[] = [];
  private readonly empties = new Map<number, number>();
  private readonly texts: Map<string, number>[] = [];
  private readonly stock = new Map<Sort, Set<number>>();
  private readonly verdicts = new Map<string, Values | undefined>();
  /** It has no lemma, so that nothing here rests on an assumption that the answer would not name. */
  private readonly stepper: Stepper;
  private readonly store: Store;
  private depth = 0;

  constructor(private readonly lexicon: Lexicon) {
    const { dots, skeleton } = lexicon.syntax;
    [this.dots, this.sought, this.plain] = [dots, [...dots.plain], [...dots.plain]];
    this.stepper = new Stepper(skeleton.program, [], 'nothing');
    this.store = this.stepper.store;
    this.start = this.symbolOf('start', skeleton.start.id, []);
  }

  startsOf(call: number): readonly number[] {
    return (this.starts[call] ??= this.dots
      .startsOf(this.plain[call]!)
      .map((dot) => this.enter(dot, { call, registers: [] }, false))
      .filter((state) => state !== NONE));
  }

  step(state: number, found: number): number {
    const { steps, isLoose } = this.states[state]!;
    if (!steps.has(found)) steps.set(found, this.pass(state, found, isLoose, false));
    return steps.get(found)!;
  }

  skip(state: number): number {
    const { steps, isLoose } = this.states[state]!;
    if (!steps.has(NONE)) {
      const found = this.emptyOf(this.next[state]!);
      steps.set(NONE, found === NONE ? NONE : this.pass(state, found, isLoose, isLoose));
    }
    return steps.get(NONE)!;
  }

  /** A step that cannot fail, to a loose state. It gets a faulty text past its fault. */
  readonly forgive: Network['step'] = (state, found) => this.pass(state, found, true, true);

  /** What a terminal is found as, with the value that it spells. */
  readonly foundIn = (symbol: number, from: number, end: number): number => {
    const { syntax, folded } = this.lexicon;
    const terminal = syntax.terminalOf(symbol);
    if (terminal?.valuesOf === undefined) return symbol;
    const [known, text] = [(this.texts[symbol] ??= new Map()), folded.slice(from, end)];
    if (!known.has(text) && known.size < MOST_VALUES) {
      const values = terminal.valuesOf(text, this.store) as Solid[];
      known.set(text, values.length === 1 ? this.symbolOf('found', symbol, values) : symbol);
    }
    return known.get(text) ?? symbol;
  };

  private pass(state: number, found: number, forgives: boolean, loosens: boolean): number {
    const [dot, before] = [this.dot[state]! + 1, this.states[state]!];
    const next = this.enter(dot, before, loosens, this.values[found]);
    return next === NONE && forgives ? this.enter(dot, before, loosens) : next;
  }

  /** The state at a dot, after a member that was found with some values. NONE if they are refuted. */
  private enter(dot: number, before: Pick<State, 'call' | 'registers'>, isLoose: boolean, found: Values = []): number {
    const { store, dots } = this;
    const { syntax } = this.lexicon;
    const { production, parts } = syntax.sequences[dots.production[dot]!]!;
    const [{ call }, { link }, place, symbol] = [before, production, dots.place[dot]!, dots.next[dot]!];
    if (link === undefined) return this.stateOf(dot, call, [], isLoose, symbol, call);

    const [mark, registers] = [store.mark(), [...before.registers] as Registers];
    const build = (template: Template): Term => store.build(template, registers, link.sorts);
    const agree = (templates: readonly Template[], values: Values): boolean =>
      values.every((value, slot) => value === undefined || store.unify(build(templates[slot]!), value));
    const known = (templates: readonly Template[], sorts: readonly Sort[]): Values =>
      templates.map((template, slot) => this.stocked(build(template), sorts[slot]!));
    const predicates = link.calls.filter(({ settled, member }) => !settled && !production.parts[member]);
    const holds =
      agree(link.inputs, this.values[call]!) &&
      agree(link.calls[parts[place - 1]!]?.args ?? link.values, found) &&
      link.equations.every(([left, right]) => store.unify(build(left), build(right))) &&
      store.takeWaiting().every(({ left, right }) => store.unify(left, right)) &&
      predicates.every((each) => {
        const values = this.verdictOn(each, known(each.args, each.procedure.shape.sorts));
        return values !== undefined && agree(each.args, values);
      });
    let state = NONE;
    if (holds && symbol === NONE) {
      const { sorts } = syntax.skeleton.nonterminals[dots.head[dot]!]!.procedure.shape;
      const head = call === this.start ? call : this.symbolOf('found', call, known(link.inputs, sorts));
      state = this.stateOf(dot, call, [], false, NONE, head);
    } else if (holds) {
      const member = syntax.outside.isScanned(symbol) ? undefined : link.calls[parts[place]!]!;
      let values = member && !isLoose ? known(member.args, member.procedure.shape.sorts) : [];
      // A rule that begins with itself, on a larger value, would be predicted for ever.
      if (place === 0 && symbol === dots.head[dot])
        values = values.map((value, slot) =>
          value && value.size <= (this.values[call]![slot]?.size ?? -1) ? value : undefined,
        );
      const later = parts.slice(place).flatMap((part) => link.calls[part] ?? []);
      const live = liveIn(link, [...predicates, ...later]);
      const kept = link.sorts.map((sort, at) => (live.has(at) ? this.stocked(build(at), sort) : undefined));
      state = this.stateOf(dot, call, kept, isLoose, member ? this.symbolOf('sought', symbol, values) : symbol, call);
    }
    store.takeWaiting();
    store.undoTo(mark);
    return state;
  }

  /** What a symbol is found as if it is empty, or NONE if it cannot be. */
  private emptyOf(call: number): number {
    const { dots, empties } = this;
    if (!dots.nullable[this.plain[call]!]) return NONE;
    if (empties.has(call) || call === this.plain[call] || this.depth === DEEPEST) return empties.get(call) ?? call;
    // The call itself tells nothing, and so is always right: in a circle too.
    empties.set(call, call);
    this.depth++;
    const heads = new Set<number>();
    for (let state of this.startsOf(call)) {
      const { body } = dots.productions[dots.production[this.dot[state]!]!]!;
      if (!body.every((symbol) => dots.nullable[symbol])) continue;
      while (state !== NONE && this.next[state] !== NONE) state = this.skip(state);
      if (state !== NONE) heads.add(this.head[state]!);
    }
    this.depth--;
    if (heads.size < 2) empties.set(call, [...heads][0] ?? NONE);
    return empties.get(call)!;
  }

  /** The values that a predicate must have, if it has these. Undefined if it cannot hold. */
  private verdictOn(call: Call, values: Values): Values | undefined {
    const { store, verdicts } = this;
    const unknowns = values.filter((value) => value === undefined).length;
    if (unknowns > 1 || unknowns === values.length) return values;
    const { id, sorts } = call.procedure.shape;
    const key = `${id} ${this.keyOf(values)}`;
    if (verdicts.has(key)) return verdicts.get(key);
    store.takeWaiting();
    const [mark, args] = [store.mark(), sorts.map((sort, slot) => values[slot] ?? store.fresh(sort))];
    const solver = new Solver(this.stepper, new Effort(-1, MOST_STEPS), { reads: true });
    const goal = new Goal(call, [], call.procedure, args, undefined, undefined, undefined);
    const work = run(solver.settle(solver.agendaOf([goal])));
    let result = work.next();
    while (!result.done && solver.steps < MOST_STEPS) result = work.next();
    verdicts.set(key, !result.done ? values : result.value ? args.map((arg) => store.solidOf(arg)) : undefined);
    store.undoTo(mark);
    return verdicts.get(key);
  }

  /** A term's value, if it is ground and among the first of its sort. */
  private stocked(term: Term, sort: Sort): Solid | undefined {
    const solid = this.store.solidOf(term);
    if (solid === undefined) return undefined;
    const [stock, identity] = [this.stock.get(sort) ?? new Set<number>(), this.store.identities.of(solid)];
    if (stock.size < MOST_VALUES) this.stock.set(sort, stock.add(identity));
    return stock.has(identity) ? solid : undefined;
  }

  private keyOf(values: Values): string {
    return values.map((value) => value && this.store.identities.of(value)).join();
  }

  /** A plain symbol as it is sought with some values; or a sought one as it is found. */
  private symbolOf(kind: 'start' | 'sought' | 'found', of: number, values: Values): number {
    const key = `${kind} ${of} ${this.keyOf(values)}`;
    if (!this.numbers.has(key)) {
      const symbol = this.plain.push(this.plain[of]!) - 1;
      this.sought.push(kind === 'found' ? of : symbol);
      this.values[symbol] = values;
      this.numbers.set(key, symbol);
    }
    return this.numbers.get(key)!;
  }

  private stateOf(dot: number, call: number, registers: Values, isLoose: boolean, next: number, head: number): number {
    const key = `${dot} ${call} ${next} ${head} ${isLoose} ${this.keyOf(registers)}`;
    if (!this.numbers.has(key)) {
      this.numbers.set(key, this.states.push({ call, registers, isLoose, steps: new Map() }) - 1);
      this.dot.push(dot);
      this.next.push(next);
      this.head.push(head);
    }
    return this.numbers.get(key)!;
  }
}

/** The registers that still matter, if only some calls are to come. */
function liveIn({ inputs, equations }: Link, calls: readonly Call[]): Set<number> {
  return new Set([...inputs, ...equations.flat(), ...calls.flatMap(({ args }) => args)].flatMap(registersIn));
}
