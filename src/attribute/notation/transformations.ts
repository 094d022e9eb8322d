import { quotedName } from '../model/print.js';
import {
  type Condition,
  type Equation,
  type Expression,
  MAX_OCCURRENCES,
  type Occurrence,
  application,
  constant,
} from '../model/scheme.js';
import { FUNCTIONS, INFIX, IS, type Operation, SEQUENCE, field, functionsOf, inverse } from '../values/operations.js';
import { Term } from '../values/value.js';
import { BOOLEAN, type Domain, TERM, showDomain } from './domains.js';
import type { Clause } from './eag-syntax.js';
import { type Formula, MAX_DEPTH } from './formula.js';
import type { Problems } from './problems.js';
import { isFreshCall } from './resolve.js';
import { type Typed, Typing } from './typing.js';
import type { Vocabulary } from './vocabulary.js';

/** A value in a defining position, or a part of one. */
interface Subject {
  readonly expression: Expression;
  readonly domain: Domain;
  /** The message for when the position does not have the form that the rule gives it. */
  readonly demand: string;
  /** Of a sequence whose elements are dealt out, one to each phrase: what those phrases are. */
  readonly receiver?: string;
}

/**
 * Watt and Madsen's transformations T1 to T4 (section 5.2), which turn the attribute expressions of one rule into
 * semantic rules and conditions. A variable is replaced by the expression that finds its value.
 */
export class Transformations {
  readonly equations: Equation[] = [];
  readonly conditions: Condition[] = [];
  private readonly bound = new Map<string, Expression>();
  private readonly typing: Typing;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly problems: Problems,
  ) {
    this.typing = new Typing(vocabulary.domains, vocabulary.libraries, problems, (formula) => this.valueOf(formula));
  }

  /** T1. A rule applies only where all its expressions are defined. */
  apply(formula: Formula, domain: Domain, target?: Expression & Occurrence): Expression {
    const { at } = formula;
    this.typing.partial = false;
    const expression = this.typing.check(formula, domain);
    if (target !== undefined) this.equations.push({ target, expression, at });
    if (this.typing.partial) this.conditions.push({ kind: 'defined', expression: target ?? expression, at });
    return expression;
  }

  define(formula: Formula, domain: Domain, expression: Expression, position: string, receiver?: string): void {
    this.match(formula, { expression, domain, demand: `${position} must be ${this.typing.quote(formula)}`, receiver });
  }

  /** After the defining positions. Evaluation rules come in any order, each once its variables have values. */
  follow(clauses: readonly Clause[]): void {
    const { typing, problems } = this;
    if (clauses.length > MAX_OCCURRENCES)
      problems.fail(clauses[0]!.at, `a rule may have at most ${MAX_OCCURRENCES} clauses`);
    for (const pending = clauses.filter((clause) => clause.kind === 'evaluate'); pending.length > 0;) {
      const ready = pending.findIndex(({ formula }) => this.isKnown(formula));
      const { target, formula, at } = pending.splice(Math.max(0, ready), 1)[0]!;
      const declared = this.domainOfVariable(target);
      typing.partial = false;
      const { expression, domain } = declared
        ? { expression: typing.check(formula, declared), domain: declared }
        : typing.infer(formula);
      if (typing.partial) this.conditions.push({ kind: 'defined', expression, at });
      if (isTooLarge(expression))
        problems.fail(at, `written out, this is past the limit of ${MAX_PARTS} parts or ${MAX_DEPTH} levels`);
      this.define(target, domain, expression, typing.quote(formula));
    }
    for (const clause of clauses) {
      if (clause.kind !== 'where') continue;
      const { formula, at } = clause;
      const expression = typing.check(formula, BOOLEAN);
      const message = clause.message
        ? typing.check(clause.message, TERM)
        : constant(`${typing.quote(formula)} does not hold`);
      this.conditions.push({ kind: 'where', expression, message, at });
    }
  }

  private match(formula: Formula, subject: Subject): void {
    const declared = this.domainOfVariable(formula);
    if (declared !== undefined) {
      if (!this.vocabulary.domains.fits(subject.domain, declared)) {
        this.typing.mismatch(formula, declared, showDomain(subject.domain));
      }
      const earlier = this.bound.get(formula.text);
      if (earlier === undefined) this.bound.set(formula.text, subject.expression);
      // T2
      else
        this.require(INFIX.get('=')!, earlier, subject.expression, `${formula.text} must have one value`, formula.at);
    } else if (this.isConstant(formula)) {
      // T3
      const value = this.typing.check(formula, subject.domain);
      this.require(INFIX.get('=')!, subject.expression, value, subject.demand, formula.at);
    } else this.invert(formula, subject);
  }

  /** T4, for the composition functions of unions, products and sequences. */
  private invert(formula: Formula, { expression, domain, demand, receiver }: Subject): void {
    const { kind, text, operands, at } = formula;
    const structure = this.vocabulary.domains.structure(domain);
    const apply = (operation: Operation, operand: Expression): Expression => application(operation, [operand], at);
    const matchFields = (tuple: Expression, domains: readonly Domain[]): void =>
      operands.forEach((operand, index) => {
        const part = operands.length === 1 ? tuple : apply(field(index + 1), tuple);
        this.match(operand, { expression: part, domain: domains[index]!, demand });
      });

    const isBuiltIn =
      (functionsOf(this.vocabulary.libraries).has(text) || isFreshCall(formula)) &&
      !formula.quoted &&
      this.vocabulary.domains.unionsWith(text).length === 0;
    if (kind === 'call' && !isBuiltIn) {
      const domains = structure === TERM ? operands.map(() => TERM) : this.typing.selector(formula, domain);
      if (domains === undefined) this.problems.fail(at, `${text} is no selector of ${showDomain(domain)}`);
      this.require(IS, expression, constant(new Term('call', text, [])), demand, at);
      matchFields(apply(inverse(text, quotedName(text)), expression), domains);
    } else if (kind === 'tuple' && structure.kind === 'product' && structure.fields.length === operands.length) {
      matchFields(
        expression,
        structure.fields.map((one) => one.domain),
      );
    } else if (structure.kind === 'sequence' && (kind === 'sequence' || (kind === 'infix' && text === '^'))) {
      if (operands.length + formula.depth > MAX_DEPTH / 4)
        this.problems.fail(at, 'this sequence is too long for a defining position');
      const empty = application(SEQUENCE, [], at);
      const counting = (amount: string): string => (receiver ? `too ${amount} of <${receiver}>: ${demand}` : demand);
      let rest = expression;
      for (const element of kind === 'sequence' ? operands : [operands[0]!]) {
        this.require(INFIX.get('<>')!, rest, empty, counting('many'), at);
        this.match(element, { expression: apply(FUNCTIONS.get('first')!, rest), domain: structure.element, demand });
        rest = apply(FUNCTIONS.get('rest')!, rest);
      }
      if (kind === 'sequence') this.require(INFIX.get('=')!, rest, empty, counting('few'), at);
      else
        this.match(operands[1]!, {
          expression: rest,
          domain,
          demand: isEmpty(operands[1]!) ? counting('few') : demand,
        });
    } else if (kind === 'tuple' || kind === 'sequence') {
      this.problems.fail(at, `${this.typing.quote(formula)} is not in ${showDomain(domain)}`);
    } else {
      this.problems.fail(
        at,
        `not well-formed: ${this.typing.quote(formula)} is in a defining position, but has no inverse`,
      );
    }
  }

  private require(test: Operation, left: Expression, right: Expression, message: string, at: number): void {
    this.conditions.push({
      kind: 'where',
      expression: application(test, [left, right], at),
      message: constant(message),
      at,
    });
  }

  private domainOfVariable({ kind, text, quoted }: Formula): Domain | undefined {
    return kind === 'name' && !quoted ? this.vocabulary.variable(text) : undefined;
  }

  /** `locals` are the names that a `let` has bound. */
  private isKnown(formula: Formula, locals: readonly string[] = []): boolean {
    const { kind, text, operands } = formula;
    if (this.domainOfVariable(formula) !== undefined) return this.bound.has(text) || locals.includes(text);
    return operands.every((one, index) =>
      this.isKnown(one, kind === 'let' && index === 1 ? [...locals, text] : locals),
    );
  }

  private isConstant(formula: Formula): boolean {
    return (
      this.domainOfVariable(formula) === undefined &&
      !isFreshCall(formula) &&
      formula.operands.every((one) => this.isConstant(one))
    );
  }

  private valueOf(formula: Formula): Typed | undefined {
    const domain = this.domainOfVariable(formula);
    if (domain === undefined) return undefined;
    const expression = this.bound.get(formula.text);
    if (expression !== undefined) return { expression, domain };
    return this.problems.fail(formula.at, `not well-formed: ${formula.text} is in no defining position of this rule`);
  }
}

const isEmpty = ({ kind, operands }: Formula): boolean => kind === 'sequence' && operands.length === 0;

/** A variable is replaced by its expression, so each evaluation rule could double the size. */
const MAX_PARTS = 10_000;

function isTooLarge(root: Expression): boolean {
  let parts = 0;
  for (let level = [root], depth = 0; level.length > 0; depth++) {
    if ((parts += level.length) > MAX_PARTS || depth > MAX_DEPTH) return true;
    level = level.flatMap((one) => (one.kind === 'application' ? one.operands : []));
  }
  return false;
}
