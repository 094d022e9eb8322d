/*
 * How a member meets a head depends on its shape, not on its values. So each pair is unified once, with unknowns in
 * the slots, and what comes of that is kept as a link: applying a rule is then mostly filling registers.
 */
import type { Grammar } from '../grammar/grammar.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { tick } from '../source/meter.js';
import type { Registers } from '../unify/bindings.js';
import type { Pair } from '../unify/counts.js';
import { HeadIndex } from '../unify/heads.js';
import type { Equation } from '../unify/equation.js';
import { Planner } from '../unify/plan.js';
import { eachSolution } from '../unify/solutions.js';
import { joined, type Item, type Sort } from '../unify/sort.js';
import { Sorts } from '../unify/sorts.js';
import { Store } from '../unify/store.js';
import { Compound, Variable, resolve, type Blueprint, type Shape, type Template, type Term } from '../unify/term.js';
import { flattened, templateOf } from '../unify/variant.js';
import { clauseOf, clausesOf, isShorter, type Clause } from './clause.js';

/** A clause, made ready for the goals of one shape. Its registers are its own. */
export interface Link {
  readonly id: number;
  readonly clause: Clause;
  readonly sorts: readonly Sort[];
  /** What each slot of the goal must be. */
  readonly inputs: readonly Template[];
  /** What else must hold, that depends on the values. */
  readonly equations: readonly (readonly [Template, Template])[];
  /** One for each member of the clause. */
  readonly calls: readonly Call[];
  /** The value of each register of the clause. */
  readonly values: readonly Template[];
}

/** A link as plain data, for the memo. */
export type PackedLink = readonly [
  clause: number,
  sorts: Link['sorts'],
  inputs: Link['inputs'],
  equations: Link['equations'],
  values: Link['values'],
  members: readonly (readonly [shape: Shape, args: Call['args'], settled: boolean])[],
];

export interface Call {
  readonly link: Link;
  /** Its place among the members of the clause. */
  readonly member: number;
  readonly procedure: Procedure;
  readonly args: readonly Template[];
  /** Whether a lemma has made an equation of it, which is now part of the link. */
  readonly settled: boolean;
}

/** A shape with a term in each slot. Unlike a compound, it stays as it is if it has one slot or none. */
export interface Notion {
  readonly shape: Shape;
  readonly args: readonly Term[];
}

/** A clause whose head has been unified with unknowns in the slots of a shape. It lasts until the store is undone. */
export interface Meeting {
  readonly clause: Clause;
  readonly inputs: readonly Term[];
  readonly values: readonly Term[];
  readonly members: readonly Notion[];
  readonly settled: readonly boolean[];
  readonly equations: readonly Equation[];
}

/** If a notion holds just when two terms are equal: those. */
export type Equality = (notion: Notion, store: Store) => Pair | undefined;

/** All goals of one shape. */
export class Procedure {
  private cachedCandidates: readonly Clause[] | undefined;
  private cachedLinks: readonly Link[] | undefined;
  private cachedSilent: readonly Link[] | undefined;

  constructor(
    readonly shape: Shape,
    private readonly program: Program,
  ) {}

  get candidates(): readonly Clause[] {
    const { program, shape } = this;
    return (this.cachedCandidates ??= program.planner
      .recall('heads', [shape], () => program.candidates(shape))
      .map((number) => program.clauses[number]!));
  }

  get links(): readonly Link[] {
    return (this.cachedLinks ??= this.program.planner
      .recall('links', [this.shape], () => this.program.linksOf(this.shape).map((link) => this.program.packed(link)))
      .map((data) => this.program.unpacked(data)));
  }

  /** Those that make no terminal themselves. */
  get silentLinks(): readonly Link[] {
    return (this.cachedSilent ??= this.links.filter(({ clause }) => clause.terminals === 0));
  }
}

let identities = 0;

/** With more cases than this, equations are left for each goal to solve. */
const MOST_CASES = 120;
const MOST_GROWTH = 4;
/** With more cuts than this, there are too many pieces of pieces to look at. */
const FEW_CUTS = 4;
/** Pieces of pieces are looked at by recursion, so only those of at most this many marks. */
const SHORT_PIECE = 256;
/** The slots that a notion may gain from its values. `B :: A i` can hold `A A i`, and so on without end. */
const MOST_GAINED = 10;

export class Program {
  readonly planner: Planner;
  readonly clauses: readonly Clause[];
  equality: Equality = () => undefined;
  /** Clauses with one head share the answer to whether it can meet a shape. */
  private readonly byHead: readonly (readonly Clause[])[];
  private heads: HeadIndex | undefined;
  private readonly numbers = new Map<Clause, number>();
  private readonly procedures = new Map<Shape, Procedure>();

  constructor(
    readonly grammar: Grammar,
    readonly alphabet: ReadonlySet<number>,
  ) {
    this.planner = new Planner(new Sorts(grammar));
    this.clauses = clausesOf(grammar, alphabet, new Store(this.planner));
    const byHead = new Map<Shape, Clause[]>();
    this.clauses.forEach((clause, number) => {
      tick();
      this.numbers.set(clause, number);
      (byHead.get(clause.head.shape) ?? byHead.set(clause.head.shape, []).get(clause.head.shape)!).push(clause);
    });
    this.byHead = [...byHead.values()];
  }

  procedureOf(shape: Shape): Procedure {
    let procedure = this.procedures.get(shape);
    if (procedure === undefined) this.procedures.set(shape, (procedure = new Procedure(shape, this)));
    return procedure;
  }

  /** The one call of a link that stands for a query. Undefined if a metanotion of it has no protonotion. */
  callOf(query: Hypernotion): Call | undefined {
    return this.callsOf([query])[0];
  }

  /** The same for notions that share their metanotions: one call for each, or none at all. */
  callsOf(notions: readonly Hypernotion[]): readonly Call[] {
    const store = new Store(this.planner);
    const clause = clauseOf(store, 'query', undefined, notions);
    if (clause.sorts.some((sort) => sort.language?.empty)) return [];
    const values = clause.sorts.map((sort) => new Variable(sort));
    const members = clause.members.map((member) => notionOf(member, values, clause, store));
    return this.link({ clause, inputs: [], values, members, settled: members.map(() => false), equations: [] }, store)
      .calls;
  }

  linksOf(shape: Shape, clauses?: readonly Clause[]): Link[] {
    const links: Link[] = [];
    const linkOf = (meeting: Meeting, store: Store): Link =>
      this.link({ ...meeting, members: meeting.members.map((member) => this.narrowed(member, shape)) }, store);
    const found = (meeting: Meeting, store: Store): void => {
      // Each place at which `where A and B and C` can be cut makes a link, unless no head meets a piece.
      const cases = this.casesOf(meeting, store, ({ sort }) => sort.whole, linkOf);
      const isCut = meeting.clause.sorts.some(({ whole }) => whole);
      // Pieces get ever shorter, so asking for their links comes to an end.
      const isPiece = ({ shape }: Procedure, member: number): boolean =>
        isCut &&
        cases.length <= FEW_CUTS &&
        shape.size <= SHORT_PIECE &&
        isShorter(meeting.clause, member) &&
        !shape.sorts.some(({ wide }) => wide);
      const isMet = ({ procedure, member }: Call): boolean =>
        (isPiece(procedure, member) ? procedure.links : procedure.candidates).length > 0;
      links.push(...(cases.length > 1 || isCut ? cases.filter(({ calls }) => calls.every(isMet)) : cases));
    };
    this.meet(shape, found, clauses);
    return links;
  }

  /** Makes something of each way to solve those equations of a meeting that have an unknown of a member that `matters`. */
  casesOf<T>(
    meeting: Meeting,
    store: Store,
    matters: (unknown: Variable) => boolean,
    make: (meeting: Meeting, store: Store) => T,
  ): T[] {
    // An equation that grows as it is cut would go on growing.
    const slotsIn = (term: Term): number => resolve(term).shape.sorts.length;
    const most = Math.max(...meeting.equations.map(({ left, right }) => slotsIn(left) + slotsIn(right))) + MOST_GROWTH;
    const decides = ({ left, right, endless }: Equation): boolean => {
      const shown =
        endless || slotsIn(left) + slotsIn(right) > most
          ? []
          : store.unknownsOf(meeting.members.flatMap(({ args }) => args)).filter(matters);
      return shown.length > 0 && store.unknownsOf([left, right]).some((each) => shown.includes(each));
    };
    let count = 0;
    if (!eachSolution(store, meeting.equations, MOST_CASES, () => ++count < MOST_CASES, decides))
      return [make(meeting, store)];
    const cases: T[] = [];
    eachSolution(
      store,
      meeting.equations,
      MOST_CASES,
      (equations) => cases.push(make({ ...meeting, equations }, store)) > 0,
      decides,
    );
    return cases;
  }

  /** Calls `found` for each clause whose head can be an instance of the shape. */
  meet(
    shape: Shape,
    found: (meeting: Meeting, store: Store) => void,
    clauses: readonly Clause[] = this.procedureOf(shape).candidates,
  ): void {
    const store = new Store(this.planner);
    for (const clause of clauses) {
      const { head } = clause;
      // A head that substitution makes empty is no notion: one of its slots is the first that is not.
      const cases = head.shape.nullable && clause.kind !== 'empty' ? head.args.keys() : [-1];
      for (const first of cases) {
        const inputs = shape.sorts.map((sort) => new Variable(sort));
        const values = clause.sorts.map((sort) => new Variable(sort));
        const own = notionOf(head, values, clause, store);
        const members = clause.members.map((member) => notionOf(member, values, clause, store));
        const pairs = own.args
          .slice(0, first + 1)
          .map((arg, at): Pair => [
            arg,
            at < first ? this.planner.shapes.empty : new Variable(head.shape.sorts[at]!.plus),
          ]);
        if (store.unifyAll([...pairs, [termOf({ shape, args: inputs }, store), termOf(own, store)]])) {
          // A member with no metanotion is left to the solver, which can then say that it fails.
          const equalities = members.map((member) =>
            member.args.length > 0 ? this.equality(this.narrowed(member, shape), store) : undefined,
          );
          if (store.unifyAll(equalities.filter((pair) => pair !== undefined))) {
            const equations = unifiedAgain(store);
            const settled = equalities.map((pair) => pair !== undefined);
            if (equations) found({ clause, inputs, values, members, settled, equations }, store);
          }
        }
        store.takeWaiting();
        store.undoTo(0);
      }
    }
  }

  link({ clause, inputs, values, members, settled, equations }: Meeting, store: Store): Link {
    const sides = equations.flatMap(({ left, right }) => [left, right]);
    const unknowns = store.unknownsOf([...inputs, ...values, ...members.flatMap(({ args }) => args), ...sides]);
    const template = (term: Term): Template => templateOf(flattened(term, store), unknowns);
    const calls: Call[] = [];
    const link: Link = {
      id: identities++,
      clause,
      sorts: unknowns.map(({ sort }) => sort),
      inputs: inputs.map(template),
      equations: equations.map(({ left, right }) => [template(left), template(right)]),
      calls,
      values: values.map(template),
    };
    members.forEach(({ shape, args }, member) => {
      const procedure = this.procedureOf(shape);
      calls.push({ link, member, procedure, args: args.map(template), settled: settled[member]! });
    });
    return link;
  }

  /** The same notion with the shapes of some slots' values in their place, and so on in those. */
  spliced({ shape, args }: Notion, valueOf: (sort: Sort, value: Term) => Term | undefined): Notion {
    const form: Item[] = [];
    const terms: Term[] = [];
    const stack: (string | [Sort, Term])[] = [];
    const push = ({ shape: { form }, args }: Notion): void => {
      for (let at = form.length, slot = args.length; at-- > 0;)
        stack.push(typeof form[at] === 'string' ? (form[at] as string) : [form[at] as Sort, args[--slot]!]);
    };
    push({ shape, args });
    for (let top; (top = stack.pop()) !== undefined; tick()) {
      if (typeof top === 'string') form.push(top);
      else {
        const arg = resolve(top[1]);
        const value = valueOf(top[0], arg);
        if (value instanceof Compound) push(value);
        else {
          form.push(value?.shape.sorts[0] ?? top[0]);
          terms.push(arg);
        }
      }
    }
    if (terms.length > args.length + MOST_GAINED) return { shape, args };
    return { shape: this.planner.shapes.of(joined(form)), args: terms };
  }

  /**
   * A member with what its link knows in its shape, so that it meets few heads: `where THING` alone could meet any.
   * Only what cannot grow is spliced, or what shrinks, so that there is an end of shapes.
   */
  narrowed(member: Notion, caller: Shape): Notion {
    const isFinite = (sort: Sort, value: Term): boolean =>
      !sort.cyclic &&
      !sort.wide &&
      value instanceof Compound &&
      (value.args.length > 0 || sort.alternatives.length <= 2);
    if (isVague(member.shape)) {
      const own = member.args.filter((_, slot) => member.shape.sorts[slot]!.wide).map(resolve);
      const notion = this.spliced(member, (sort, value) => (sort.wide && own.includes(value) ? value : undefined));
      if (lengthOf(notion.shape) <= lengthOf(caller) && notion.args.length <= caller.sorts.length) member = notion;
    }
    return this.spliced(member, (sort, value) => (isFinite(sort, value) ? value : undefined));
  }

  packed({ clause, sorts, inputs, equations, calls, values }: Link): PackedLink {
    const members = calls.map(({ procedure, args, settled }) => [procedure.shape, args, settled] as const);
    return [this.numbers.get(clause)!, sorts, inputs, equations, values, members];
  }

  unpacked([clause, sorts, inputs, equations, values, members]: PackedLink): Link {
    const calls: Call[] = [];
    const link: Link = { id: identities++, clause: this.clauses[clause]!, sorts, inputs, equations, calls, values };
    members.forEach(([shape, args, settled], member) =>
      calls.push({ link, member, procedure: this.procedureOf(shape), args, settled }),
    );
    return link;
  }

  /** The numbers of the clauses whose heads may meet a shape. */
  candidates(shape: Shape): number[] {
    this.heads ??= new HeadIndex(
      this.planner,
      this.byHead.map(([clause]) => clause!.head.shape.form),
    );
    const clauses = this.heads.meeting(shape.form).flatMap((at) => this.byHead[at]!);
    // A token is read by its own pattern, whatever others match the same texts.
    const tokens = clauses.filter(({ kind }) => kind === 'token');
    const own =
      tokens.find(({ head }) => head.shape === shape) ??
      tokens.find(({ sorts }) => this.planner.isWithin(sorts[0]!, shape));
    return clauses
      .flatMap((clause) => (clause.kind !== 'token' || (own ?? clause) === clause ? this.numbers.get(clause)! : []))
      .sort((a, b) => a - b);
  }
}

/** Its marks, and the most that those slots can hold which have an end of values. */
function lengthOf({ size, sorts }: Shape): number {
  return sorts.reduce(
    (sum, { language }) => sum + (language && language.longest < Infinity ? language.longest : 0),
    size,
  );
}

/** Whether a shape may begin or end with any word, as `where THING` may, and so meets most heads. */
export function isVague({ form }: Shape): boolean {
  return [form[0], form.at(-1)].some((item) => typeof item === 'object' && item.wide);
}

function notionOf({ shape, args }: Blueprint, registers: Registers, { sorts }: Clause, store: Store): Notion {
  return { shape, args: store.buildAll(args, registers, sorts) };
}

export function termOf({ shape, args }: Notion, store: Store): Term {
  return store.make(shape, args.map(resolve));
}

/** The equations that still wait, once each has seen what the later ones bound. Undefined if one then fails. */
function unifiedAgain(store: Store): readonly Equation[] | undefined {
  return store.takeWaiting().every(({ left, right }) => store.unify(left, right)) ? store.takeWaiting() : undefined;
}
