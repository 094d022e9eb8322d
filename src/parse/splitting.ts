/*
 * The skeleton, split by the values that are known from the left (Watt and Madsen, 1983). Where the skeleton has one
 * `block at MARGIN`, this network has one for each margin that the text shows, and a line goes on only its own block.
 *
 * A step fails only if unification or the rules refute it. So whatever is forgotten costs time, and every derivation of
 * the grammar stays in the chart.
 */
import { NONE, type Dots, type Network } from '../context-free/dots.js';
import { RegularParts } from '../context-free/regular.js';
import { Effort } from '../solve/effort.js';
import { Goal } from '../solve/goal.js';
import type { Call, Link } from '../solve/program.js';
import { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run } from '../solve/work.js';
import type { Registers } from '../unify/bindings.js';
import { isTree, spineOf } from '../unify/kinds.js';
import { protonotionOf } from '../unify/solid.js';
import { eachSolution } from '../unify/solutions.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, Variable, loneShape, type Template, type Term } from '../unify/term.js';
import { copy, variantOf } from '../unify/variant.js';
import { registersIn } from './idle.js';
import type { Lexicon } from './lexicon.js';

/** Margins, depths and delimiters have few values. Of names, only the first so many are known. */
const MOST_VALUES = 256;
const LONGEST_VALUE = 4096;
/** A predicate or an equation that needs more is left to the search. */
const MOST_STEPS = 2000;
const MOST_GUESSES = 8;
/** How deep an empty phrase is looked into, which is done on the host's stack. */
const DEEPEST = 64;

/** By slot or register: its value, if that is known. Only one that is sought may have unknowns, as `MARGIN MORE` has. */
type Values = readonly (Term | undefined)[];

interface State {
  /** The symbol that its production was sought as. */
  readonly call: number;
  readonly registers: Values;
  /**
   * A loose state goes on even if values do not fit. It seeks a regular symbol, such as a margin, with no values; and
   * any other as a loose one, whose productions begin in loose states.
   */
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
  /** It is found as it is sought, whatever its values. It is loose, as a sweep cannot go back before its first set. */
  readonly start: number;
  private readonly states: State[] = [];
  private readonly values: Values[] = [];
  /** The symbols and states, by their keys. */
  private readonly numbers = new Map<string, number>();
  private readonly starts: (readonly number[] | undefined)[] = [];
  private readonly empties = new Map<number, number>();
  private readonly texts: Map<string, number>[] = [];
  private readonly stock = new Map<number, Map<string, Term>>();
  private readonly loose = new Set<number>();
  private readonly regular: RegularParts;
  private readonly verdicts = new Map<string, Values | undefined>();
  /** It has no lemma, so that nothing here rests on an assumption that the answer would not name. */
  private readonly stepper: Stepper;
  private readonly store: Store;
  private readonly kept = new Map<Sort, boolean>();
  private depth = 0;

  /** It knows only values of some sorts, and of those within them or around them. */
  constructor(
    private readonly lexicon: Lexicon,
    private readonly sorts: readonly Sort[],
  ) {
    const { dots, skeleton } = lexicon.syntax;
    [this.dots, this.sought, this.plain] = [dots, [...dots.plain], [...dots.plain]];
    this.stepper = new Stepper(skeleton.program, [], 'nothing');
    this.store = this.stepper.store;
    this.regular = new RegularParts(dots, () => true);
    this.start = this.symbolOf('start', skeleton.start.id, []);
  }

  startsOf(call: number): readonly number[] {
    return (this.starts[call] ??= this.dots
      .startsOf(this.plain[call]!)
      .map((dot) => this.enter(dot, { call, registers: [] }, this.loose.has(call)))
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
      const values = terminal.valuesOf(text, this.store);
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
    const { head, production, parts } = syntax.sequences[dots.production[dot]!]!;
    const [{ call }, { link }, place, symbol] = [before, production, dots.place[dot]!, dots.next[dot]!];
    if (!link || !(link.sorts.some((sort) => this.keeps(sort)) || [head, ...link.calls].some(this.hasKept))) {
      const kind = isLoose ? 'loose' : 'sought';
      const next = symbol === NONE || syntax.outside.isScanned(symbol) ? symbol : this.symbolOf(kind, symbol, []);
      return this.stateOf(dot, call, [], isLoose && symbol !== NONE, next, call);
    }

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
      this.solveEquations(link.sorts.map((_, at) => build(at))) &&
      predicates.every((each) => {
        const values = this.verdictOn(each, known(each.args, each.procedure.shape.sorts));
        return values !== undefined && agree(each.args, values);
      });
    let state = NONE;
    if (holds && symbol === NONE) {
      const values = known(link.inputs, head.procedure.shape.sorts);
      state = this.stateOf(
        dot,
        call,
        [],
        false,
        NONE,
        call === this.start ? call : this.symbolOf('found', call, values),
      );
    } else if (holds) {
      const member = syntax.outside.isScanned(symbol) ? undefined : link.calls[parts[place]!]!;
      const next = member ? this.soughtAt(dot, call, member, member.args.map(build), isLoose) : symbol;
      const later = parts.slice(place).flatMap((part) => link.calls[part] ?? []);
      const live = liveIn(link, [...predicates, ...later]);
      const kept = link.sorts.map((sort, at) => (live.has(at) ? this.stocked(build(at), sort) : undefined));
      state = this.stateOf(dot, call, kept, isLoose, next, call);
    }
    store.takeWaiting();
    store.undoTo(mark);
    return state;
  }

  /** False if the equations that wait have no solution. If they have just one, some terms get their ground values in it. */
  private solveEquations(terms: readonly Term[]): boolean {
    const { store } = this;
    if (!store.takeWaiting().every(({ left, right }) => store.unify(left, right))) return false;
    const solutions: Values[] = [];
    const found = (): boolean => solutions.push(terms.map((term) => store.solidOf(term))) < 2;
    if (store.waiting.length === 0 || !eachSolution(store, store.takeWaiting(), MOST_GUESSES, found)) return true;
    return solutions[0]?.every((value, at) => value === undefined || store.unify(terms[at]!, value)) ?? false;
  }

  /** The symbol that a member is sought as. */
  private soughtAt(dot: number, call: number, { procedure }: Call, args: readonly Term[], isLoose: boolean): number {
    const { next, head, place } = this.dots;
    const symbol = next[dot]!;
    if (isLoose && this.regular.has(symbol)) return this.symbolOf('sought', symbol, []);
    const values = args.map((arg, slot) => {
      const [sort, own] = [procedure.shape.sorts[slot]!, this.values[call]![slot]];
      // A rule that begins with itself, on a larger value, would be predicted for ever.
      const mayGrow = place[dot] === 0 && symbol === head[dot] && this.keeps(sort);
      if (mayGrow && (!own || variantOf([arg], this.store).size > variantOf([own], this.store).size)) return undefined;
      return arg instanceof Variable && arg.sort === sort ? undefined : this.stocked(arg, sort, true);
    });
    return this.symbolOf(isLoose ? 'loose' : 'sought', symbol, values);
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

  /** A term's value, if it is among the first of its sort. Those with unknowns are counted apart. */
  private stocked(term: Term, sort: Sort, mayBeOpen = false): Term | undefined {
    const { store } = this;
    if (!this.keeps(sort)) return undefined;
    const solid = store.solidOf(term);
    if (solid === undefined ? !mayBeOpen : solid instanceof Compound && solid.size > LONGEST_VALUE) return undefined;
    const [kind, key] = [solid ? sort.id : ~sort.id, this.keyOf([term])];
    const stock = this.stock.get(kind) ?? new Map<string, Term>();
    // In one chunk, a value is matched as a text, which needs no guess.
    if (stock.size < MOST_VALUES && !stock.has(key))
      this.stock.set(kind, stock.set(key, solid ? store.solid(protonotionOf(solid)) : copy(term, new Map(), store)));
    return stock.get(key);
  }

  private readonly hasKept = ({ procedure }: Pick<Call, 'procedure'>): boolean =>
    procedure.shape.sorts.some((sort) => this.keeps(sort));

  private keeps(sort: Sort): boolean {
    const { planner } = this.store;
    const isAkin = (other: Sort): boolean =>
      other === sort ||
      (!sort.wide &&
        !other.wide &&
        (planner.isWithin(other, loneShape(sort)) || planner.isWithin(sort, loneShape(other))));
    if (!this.kept.has(sort)) this.kept.set(sort, isSmall(sort) && this.sorts.some(isAkin));
    return this.kept.get(sort)!;
  }

  private keyOf(values: Values): string {
    return values.map((value) => value && variantOf([value], this.store).key).join(' ');
  }

  /** A plain symbol as it is sought with some values; or a sought one as it is found. */
  private symbolOf(kind: 'start' | 'loose' | 'sought' | 'found', of: number, values: Values): number {
    if (kind === 'found' && values.every((value) => value === undefined)) return of;
    const key = `${kind} ${of} ${this.keyOf(values).trimEnd()}`;
    if (!this.numbers.has(key)) {
      const symbol = this.plain.push(this.plain[of]!) - 1;
      this.sought.push(kind === 'found' ? of : symbol);
      if (kind === 'start' || kind === 'loose') this.loose.add(symbol);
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

/** Whether a sort is neither that of types nor that of an environment. Those would split a grammar into too many. */
export const isSmall = (sort: Sort): boolean =>
  !isTree(sort) && spineOf(sort).every(({ elements }) => elements!.every((form) => form.length < 2));

/** The registers that still matter, if only some calls are to come. */
function liveIn({ inputs, equations }: Link, calls: readonly Call[]): Set<number> {
  return new Set([...inputs, ...equations.flat(), ...calls.flatMap(({ args }) => args)].flatMap(registersIn));
}
