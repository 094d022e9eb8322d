/*
 * Where a name is declared, from the rules alone: at the other place in the text whose marks consistent substitution
 * made equal to the name's. Terms remember where they were read, so the one predicate is derived again, step by step,
 * until a head puts the name in the place of such a term.
 */
import { Goal, type RuleProof, type Task, type Way } from '../solve/goal.js';
import type { Solver } from '../solve/solver.js';
import { finish, type Work } from '../solve/work.js';
import { tick } from '../source/meter.js';
import { isName } from '../unify/kinds.js';
import { textOf } from '../unify/solid.js';
import type { Store } from '../unify/store.js';
import { Compound, Tally, type Solid, type Template, type Term } from '../unify/term.js';
import type { Stretch } from './fault.js';
import { environmentsOf, isEnvironment } from './roles.js';
import type { Solution, SolvedPhrase } from './solution.js';
import { Trials, solved } from './trial.js';
import { typesOf } from './types.js';

/** A name in the text: a member of `owner` whose one metanotion is the one at `register`. */
interface Word extends Stretch {
  readonly owner: SolvedPhrase;
  readonly register: number;
  /** All that have its value, in the order of the text. */
  readonly namesakes: readonly Word[];
}

/** How many rules up a name is followed to its predicate, and how far into a value it is looked for. */
const [MOST_LEVELS, MOST_CHUNKS] = [4, 128];

export class Declarations {
  /** In the order of the text. */
  private readonly words: Word[] = [];
  private readonly known = new Map<Word, Word | undefined>();

  private readonly trials: Trials;

  constructor({ root, theory, input, store: { identities } }: Solution) {
    this.trials = new Trials(theory, input.text, 'all');
    const byValue = new Map<number, Word[]>();
    for (const stack = [root]; stack.length > 0; tick()) {
      const phrase = stack.pop()!;
      const { from, to, parent: owner, asked } = phrase;
      const [register, another] = (owner?.clause!.members[asked.call.member]!.args ?? []) as number[];
      const sort = owner?.clause!.sorts[register!];
      // A sort that can hold any word is a name where its value is the very text.
      const isSpelled = (): boolean =>
        to - from <= MOST_CHUNKS && textOf(owner!.values[register!]!) === input.text.slice(from, to);
      const isWord = sort && another === undefined && from < to && (isName(sort) || (sort.wide && isSpelled()));
      if (!isWord) {
        for (const part of phrase.parts.reverse()) if (part) stack.push(part);
        continue;
      }
      const value = identities.of(owner!.values[register!]!);
      const namesakes = byValue.get(value) ?? byValue.set(value, []).get(value)!;
      this.words.push({ ...nameWithin(phrase, value), owner: owner!, register: register!, namesakes });
      namesakes.push(this.words.at(-1)!);
    }
  }

  declarationOf(offset: number): Stretch | undefined {
    const word = this.wordAt(offset);
    return word && (this.declaring(word) ?? (this.using(word).length > 0 ? word : undefined));
  }

  usesOf(offset: number): Stretch[] {
    const word = this.wordAt(offset);
    if (word === undefined) return [];
    // A method has uses of its own, though it is also a use of the one that it overrides.
    const [own, declaration] = [this.using(word), this.declaring(word)];
    return own.length === 0 && declaration ? this.using(declaration) : own;
  }

  private wordAt(offset: number): Word | undefined {
    return this.words.findLast(({ from, to }) => from <= offset && offset <= to);
  }

  private using(declaration: Word): Word[] {
    return declaration.namesakes.filter((each) => this.declaring(each) === declaration);
  }

  private declaring(word: Word): Word | undefined {
    if (!this.known.has(word)) this.known.set(word, word.namesakes.length > 1 ? this.search(word) : undefined);
    return this.known.get(word);
  }

  /** A look-up that has failed is asked again for any type: a use of the wrong type has a declaration too. */
  private valuesOf({ values, proof, clause }: SolvedPhrase, member: number): Term[] {
    const { program, store } = this.trials.stepper;
    const own = proof!.children[member]!.proof;
    if (own?.kind !== 'lemma' || own.lemma !== 'excuse') return values;
    return clause!.sorts.map((sort, at) => (typesOf(program).sorts.has(sort) ? store.fresh(sort) : values[at]!));
  }

  private search(word: Word): Word | undefined {
    const { trials } = this;
    const { store, program } = trials.stepper;
    const { namesakes } = word;
    let { owner, register } = word;
    // One metanotion may stand for two words of a rule, as for the tags of an element.
    const at = namesakes.indexOf(word);
    const twin = namesakes.slice(0, at).find((each) => each.owner === owner && each.register === register);
    if (twin) return twin;

    const value = owner.values[register]!;
    const name =
      value instanceof Tally
        ? new Tally(value.sort, value.mark, value.count, [], word.from)
        : new Compound(value.shape, value.args, word.from);
    for (let level = 0; level < MOST_LEVELS && register >= 0; level++) {
      const { link, children } = owner.proof!;
      for (const [member, { shape, args }] of link.clause.members.entries()) {
        if (children[member]!.phrase || !args.includes(register)) continue;
        const terms = store.buildAll(args, this.valuesOf(owner, member).with(register, name), []);
        const goal = new Goal(
          link.calls[member]!,
          [],
          program.procedureOf(shape),
          terms,
          undefined,
          undefined,
          undefined,
        );
        const place = finish(trials.attempt((solver) => placeOfEqual(name, goal, solver)));
        const found = place === undefined ? undefined : namesakes.find((each) => each.to > place);
        if (found && found !== word) return found;
      }
      if (owner.parent === undefined || !link.clause.head.args.includes(register)) break;
      const [{ member }, parent] = [owner.asked.call, owner.parent];
      const { identities } = store;
      const [args, { values }] = [parent.clause!.members[member]!.args, parent];
      register = values.findIndex((each, at) => args.includes(at) && identities.of(each) === identities.of(name));
      owner = parent;
    }
    return undefined;
  }
}

/** A phrase may have more than its name, as an end tag has. */
function nameWithin(phrase: SolvedPhrase, value: number): Stretch {
  const { identities } = phrase.solution.store;
  for (let inner: SolvedPhrase | undefined = phrase; inner !== undefined;) {
    phrase = inner;
    const { clause, parts } = phrase;
    const hasIt = (arg: Template): boolean => typeof arg === 'number' && identities.of(phrase.values[arg]!) === value;
    inner = parts.find((part, at) => part && clause!.members[at]!.args.some(hasIt));
  }
  return { from: phrase.from, to: phrase.to };
}

/** Where the term was read that a derivation of the goal makes equal to the name. */
function* placeOfEqual(name: Solid, root: Goal, solver: Solver): Work<number | undefined> {
  const { stepper, store } = solver;
  const first = function* (goal: Goal, ways: readonly Way[], tasks: Task[]): Work<Way | undefined> {
    for (const way of ways) {
      const mark = store.mark();
      tasks.length = 0;
      // A lemma that leaves no goal does not show how it came to its answer.
      const shows = stepper.take(goal, way, tasks) && ('link' in way || tasks.some((task) => task instanceof Goal));
      if (shows && (yield* solved(solver, tasks))) return way;
      store.undoTo(mark);
    }
    return undefined;
  };
  for (const goals = [root]; goals.length > 0;) {
    const goal = goals.pop()!;
    const [ways, tasks] = [stepper.waysOf(goal), [] as Task[]];
    const moves = ways === 'wait' ? [] : ways.filter((each) => !('link' in each));
    const way = yield* first(goal, [...moves, ...stepper.rulesFor(goal)], tasks);
    if (way === undefined) continue;
    const members = tasks.filter((task) => task instanceof Goal);
    if ('link' in way) {
      const { inputs, equations, sorts } = way.link;
      const { registers } = goal.proof as RuleProof;
      const built = (template: Template): Term => store.build(template, registers, sorts);
      // What a look-up has found may hold the name as some other use had it.
      const isSearched = (slot: number): boolean =>
        isEnvironment(goal.shape.sorts[slot]!) || environmentsOf(goal).length === 0;
      const pairs = [
        ...inputs.flatMap((input, slot) => (isSearched(slot) ? [[built(input), goal.args[slot]!]] : [])),
        ...equations.map((sides) => sides.map(built)),
      ];
      for (const [one, other] of pairs.flatMap((pair) => [pair, pair.toReversed()])) {
        const place = placeOpposite(name, one!, other!, store);
        if (place !== undefined && place !== name.at) return place;
      }
    }
    for (const member of members.reverse())
      if (member.args.some((arg) => offsetOf(name, arg, store) !== undefined)) goals.push(member);
  }
  return undefined;
}

/** How many marks of a term stand before a name in it. */
function offsetOf(name: Solid, term: Term, store: Store): number | undefined {
  const solid = store.solidOf(term);
  const queue: [Solid, number][] = solid ? [[solid, 0]] : [];
  for (let at = 0; at < Math.min(queue.length, MOST_CHUNKS); at++) {
    const [chunk, offset] = queue[at]!;
    if (chunk === name) return offset;
    queue.push(...chunksOf(chunk, offset));
  }
  return undefined;
}

/** Two terms have the same marks, and the first has the name: where the second's were read that stand in its place. */
function placeOpposite(name: Solid, one: Term, other: Term, store: Store): number | undefined {
  const offset = offsetOf(name, one, store);
  let [chunk, start, place]: [Solid | undefined, number, number] = [store.solidOf(other), 0, -1];
  while (offset !== undefined && chunk !== undefined) {
    tick();
    if (chunk.at >= 0) place = chunk.at;
    const isAround = ([each, from]: [Solid, number]): boolean =>
      from <= offset && offset + name.size <= from + each.size;
    [chunk, start] = chunksOf(chunk, start).find(isAround) ?? [undefined, 0];
  }
  return place < 0 ? undefined : place;
}

/** The terms in the slots of one that begins at an offset, each with its own. */
function chunksOf(solid: Solid, offset: number): [Solid, number][] {
  const chunks: [Solid, number][] = [];
  for (const item of solid instanceof Compound ? solid.shape.form : []) {
    const arg = typeof item === 'string' ? undefined : ((solid as Compound).args[chunks.length] as Solid);
    if (arg) chunks.push([arg, offset]);
    offset += arg?.size ?? [...(item as string)].length;
  }
  return chunks;
}
