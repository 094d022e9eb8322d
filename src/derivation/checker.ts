// The definition of a W-grammar, applied to one step at a time. It shares nothing with the search but the reader,
// the notions and the membership test.
import type { Grammar } from '../grammar/grammar.js';
import { implicitSpelling } from '../grammar/spelling.js';
import { languagesOf, type Languages } from '../meta/languages.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { add, multiply, subtract, type Count } from '../notion/count.js';
import { tick } from '../source/meter.js';
import { shortened } from '../source/shortened.js';
import type { Derivation, DifferentStep, InductionStep, RuleStep, Step, SymbolStep, Value } from './derivation.js';
import { Excerpts } from './excerpt.js';
import { isOfWalk, schemeOf, tiesOf, type Scheme, type Ties } from './instance.js';
import { Objection } from './objection.js';
import { alwaysBelongs } from './parameter.js';
import { tokenIn } from './terminals.js';
import { isGrowing, valuesOf, type Piece, type Values } from './values.js';
import { Walks } from './walks.js';

const FIRST_ROUNDS = [[], [0], [0, 1], [0, 1, 2]];

/**
 * The rounds that decide whether two notions are equal in all of `rounds`. Each count is linear in the round and never
 * negative, so unless it is always 0 it can be 0 only in the first or the last. In all other rounds a notion therefore
 * has the same runs in the same order, and two linear counts that agree in rounds 1 and 2 agree in every round.
 */
function decisive(rounds: Count): readonly number[] {
  return FIRST_ROUNDS[rounds < 3 ? Number(rounds) : 3]!;
}

/** Checks steps in order: each method relies on the steps before its own being right, and throws an `Objection`. */
export class Checker {
  private readonly grammar: Grammar;
  private readonly steps: readonly Step[];
  private readonly values: Values;
  private readonly languages: Languages;
  private readonly ties: Ties;
  private readonly walks: Walks;
  /** The induction that each step belongs to, as far as the steps above it say. */
  private readonly owners = new Map<number, InductionStep | 'disputed'>();

  constructor(claim: Pick<Derivation, 'grammar' | 'steps' | 'values'>) {
    ({ grammar: this.grammar, steps: this.steps } = claim);
    [this.values, this.languages, this.ties] = [valuesOf(claim), languagesOf(claim.grammar), tiesOf(claim)];
    this.walks = new Walks(this.grammar, this.steps, this.values, this.ties.varies, {
      derives: (index, wanted, asker) => this.derives(index, 0, wanted, asker),
      belongs: (name, metanotion, value) => this.belongs(name, metanotion, value),
      show: (notion) => this.show(notion),
    });
    const own = (index: number, owner: InductionStep | 'disputed'): void => {
      if (!this.ties.varies[index]) return;
      this.owners.set(index, (this.owners.get(index) ?? owner) === owner ? owner : 'disputed');
    };
    for (let index = this.steps.length - 1; index >= 0; index--) {
      const step = this.steps[index]!;
      const owner = this.owners.get(index);
      if (step.kind === 'induction') own(step.body, step);
      else if (step.kind === 'rule' && owner) for (const child of step.children) own(child, owner);
    }
  }

  step(index: number): void {
    tick();
    const step = this.steps[index]!;
    if (step.kind === 'rule') this.rule(step, index);
    else if (step.kind === 'different') this.different(step);
    else if (step.kind === 'symbol') this.symbol(step);
    else if (step.kind === 'induction') this.induction(step);
    this.walks.step(index);
  }

  /** That the last step derives the query. */
  root(query: Scheme, bindings: readonly number[]): void {
    const root = this.steps.length - 1;
    if (this.ties.varies[root]) throw new Objection('the last step belongs in the body of an induction');
    if (this.walks.isSchematic(root)) throw new Objection('the last step is schematic');
    if (bindings.some((value) => this.values.grows(value))) throw new Objection('a binding grows');
    this.substitution(query, bindings, 1);
    this.derives(root, 0, this.values.instance(query.headTemplate, bindings, 0), 'it stands for');
  }

  private rule(step: RuleStep, index: number): void {
    const owner = this.owners.get(index);
    if (owner === 'disputed') throw new Objection('it belongs to two inductions');
    if (owner === undefined && this.ties.varies[index])
      throw new Objection('it grows, or leads to a next round, outside an induction');
    const scheme = schemeOf(this.grammar, step);
    const { memberTemplates: members } = scheme;
    const { substitution, children } = step;
    this.head(scheme, substitution, owner?.rounds ?? 1);
    if (members.length !== children.length)
      throw new Objection(`the rule asks for ${members.length} children, and it has ${children.length}`);
    for (const [at, child] of children.entries()) {
      // The induction checks the member that leads to the next round.
      if (this.steps[child]!.kind === 'next') continue;
      for (const round of decisive(owner?.rounds ?? 1))
        this.derives(child, round, this.values.instance(members[at]!, substitution, round), asking(owner && round));
    }
  }

  private different(step: DifferentStep): void {
    const { values } = this;
    if (step.substitution.some((value) => values.grows(value))) throw new Objection('a value that must differ grows');
    this.head(schemeOf(this.grammar, step), step.substitution, 1);
    const valueAt = (place: number): Piece[] => values.instance([place], step.substitution, 0);
    if (values.equal(valueAt(0), valueAt(1))) throw new Objection(`both its values are ${this.show(valueAt(0))}`);
  }

  private symbol({ notion, declared }: SymbolStep): void {
    const { symbols, implicitSymbols } = this.grammar;
    if (notion.some(isGrowing)) throw new Objection('a terminal grows');
    const terminal = declared
      ? symbols.some((metanotion) => this.contains(metanotion, notion))
      : tokenIn(notion) !== undefined || (implicitSymbols && implicitSpelling(notion) !== undefined);
    if (!terminal)
      throw new Objection(`${this.show(notion)} is not a terminal${declared ? ' by any %symbols line' : ''}`);
  }

  private induction({ rounds, body, rest }: InductionStep): void {
    const { nexts, varies } = this.ties;
    if (this.steps[body]!.kind !== 'rule' || nexts[body] !== 1)
      throw new Objection('its body must be a rule step with exactly one "next" step below it');
    if (varies[rest]) throw new Objection('its rest belongs in the body of an induction');
    let [step, at] = [this.steps[body] as RuleStep, 0];
    for (;;) {
      at = step.children.findIndex((child) => nexts[child] === 1);
      const child = this.steps[step.children[at]!]!;
      if (child.kind !== 'rule') break;
      step = child;
    }
    const member = schemeOf(this.grammar, step).memberTemplates[at]!;
    const wanted = (round: Count): Piece[] => this.values.instance(member, step.substitution, round);
    const last = subtract(rounds, 1);
    for (const round of decisive(last)) this.derives(body, round + 1, wanted(round), asking(round));
    this.derives(rest, 0, wanted(last), 'the last round asks for');
  }

  /** That the substitution is one, and makes a notion of the head in every round. */
  private head(scheme: Scheme, substitution: readonly number[], rounds: Count): void {
    this.substitution(scheme, substitution, rounds);
    if (scheme.headTemplate.some((part) => typeof part !== 'number')) return;
    for (const round of [0, subtract(rounds, 1)])
      if (this.values.instance(scheme.headTemplate, substitution, round).length === 0)
        throw new Objection('its head is empty, and so is no notion');
  }

  /** That each value is a protonotion of its metanotion in every round. */
  private substitution({ metanotions }: Scheme, substitution: readonly number[], rounds: Count): void {
    metanotions.forEach(([name, metanotion], place) => {
      const value = substitution[place]!;
      if (this.values.grows(value)) this.series(name, metanotion, value, rounds);
      else this.belongs(name, metanotion, value);
    });
  }

  private belongs(name: string, metanotion: string, value: number): void {
    const { grammar, values } = this;
    if (!values.hasParameter(value)) {
      if (this.contains(metanotion, [value])) return;
      throw new Objection(`${name} is given ${this.show([value])}, which is not a protonotion of ${metanotion}`);
    }
    const pieces = values.exposed([value]);
    if (reaching(() => alwaysBelongs(grammar, pieces, metanotion, (state, piece) => values.after(state, piece))))
      return;
    const message = `${name} is given ${this.show(pieces)}, which cannot be shown to be a protonotion of ${metanotion}`;
    throw new Objection(message, false);
  }

  private series(name: string, metanotion: string, value: number, rounds: Count): void {
    if (this.values.hasParameter(value)) throw new Objection(`${name} grows, and has a parameter`);
    const [series, last] = [this.values.series(value), subtract(rounds, 1)];
    for (const piece of series)
      if (typeof piece === 'object' && add(piece.count, multiply(piece.growth ?? 0, last)) < 0)
        throw new Objection(`a run in ${name} has a negative length in the last round`);
    if (reaching(() => this.languages.get(metanotion).containsSeries(series, rounds))) return;
    for (const round of [...decisive(rounds), last]) {
      const notion = this.values.instance([0], [value], round);
      if (!this.contains(metanotion, notion))
        throw new Objection(
          `in round ${round}, ${name} is ${this.show(notion)}, which is not a protonotion of ${metanotion}`,
        );
    }
    if (rounds > 4)
      throw new Objection(`${name} cannot be shown to be a protonotion of ${metanotion} in every round`, false);
  }

  private contains(metanotion: string, pieces: Value): boolean {
    return reaching(() => this.values.belong(pieces, this.languages.get(metanotion)));
  }

  private derives(index: number, round: Count, wanted: Value, asker: string): void {
    let step = this.steps[index]!;
    if (step.kind === 'induction') [step, round] = [this.steps[step.body]!, 0];
    let derived: Value = step.kind === 'symbol' ? step.notion : isOfWalk(step) ? this.walks.notionOf(index) : [];
    if (step.kind === 'rule' || step.kind === 'different')
      derived = this.values.instance(schemeOf(this.grammar, step).headTemplate, step.substitution, round);
    if (!this.values.equal(derived, wanted))
      throw new Objection(`${asker} ${this.show(wanted)}, but step ${index} derives ${this.show(derived)}`);
  }

  private show(notion: Value): string {
    const text = new Excerpts(this.grammar, this.values, 100).text(notion);
    return text === '' ? 'ε' : `"${shortened(text, 100)}"`;
  }
}

function reaching(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    throw error instanceof OutOfReach
      ? new Objection('a value is too long to test against its metarules', false)
      : error;
  }
}

function asking(round: number | undefined): string {
  return round === undefined ? 'it asks for' : `in round ${round} it asks for`;
}
