import { saturate } from '../../context-free/grammar.js';
import { nearest } from '../../source/nearest.js';
import { DeclaredOperation } from '../model/calls.js';
import { FRESH_PREFIXES } from '../model/fresh.js';
import {
  type Expression,
  MAX_OCCURRENCES,
  type OperationDeclaration,
  type Variable,
  application,
  leavesOf,
  occurrence,
  subexpressions,
} from '../model/scheme.js';
import { LET, LIBRARIES, field, functionsOf } from '../values/operations.js';
import { Term } from '../values/value.js';
import type { AgSyntax } from './ag-syntax.js';
import type { Formula } from './formula.js';
import type { Growing } from './inference.js';
import type { Problems } from './problems.js';
import { standardExpression } from './resolve.js';

/** Gives the expression for a name or an occurrence, where the formula is one. */
export type Scope = (formula: Formula) => Expression | undefined;

/** By name: what a warning calls a parameter or a variable. */
type Locals = ReadonlyMap<string, string>;

const isBare = ({ kind, quoted }: Formula): boolean => kind === 'name' && !quoted;

/** A shorter name is close to too many others. */
const SHORTEST_SLIP = 3;

/** Looks up the names in the formulas of an `.ag` file. */
export class AgExpressions {
  readonly operations: readonly OperationDeclaration[];
  private readonly declared = new Map<string, DeclaredOperation>();
  /** What each name is that a term could be a slip for. */
  private readonly meanings = new Map<string, string>();
  private readonly slips = new Map<string, string | undefined>();

  constructor(
    private readonly file: AgSyntax,
    symbols: readonly Growing[],
    private readonly problems: Problems,
  ) {
    for (const { name, parameters } of file.operations) {
      if (this.declared.has(name.text)) problems.note(name.at, `the operation ${name.text} is declared twice`);
      else this.declared.set(name.text, new DeclaredOperation(name.text, parameters.length, name.at));
    }
    const { meanings } = this;
    for (const [library, operations] of LIBRARIES)
      for (const { name } of operations)
        meanings.set(name, `the operation ${name}, which needs the line: use ${library}`);
    for (const { name } of symbols) meanings.set(name, `the symbol ${name}`);
    for (const { name } of symbols.flatMap(({ attributes }) => attributes)) meanings.set(name, `the attribute ${name}`);
    for (const name of [...functionsOf(file.libraries).keys(), ...this.declared.keys()])
      meanings.set(name, `the operation ${name}`);
    for (const name of FRESH_PREFIXES.keys()) meanings.set(name, `${name}()`);
    this.operations = file.operations.flatMap((one) => problems.attempt(() => this.operation(one)) ?? []);
    this.markRecursion();
  }

  translate(formula: Formula, scope: Scope, locals: Locals = new Map()): Expression {
    const named = scope(formula);
    if (named !== undefined) return named;
    const { kind, text, quoted, at } = formula;
    if (kind === 'let') return this.binding(formula, scope, locals);
    const operands = formula.operands.map((operand) => this.translate(operand, scope, locals));
    if (kind === 'field') {
      if (!/^[1-9]\d{0,5}$/.test(text)) this.problems.fail(at, `a tuple’s fields are .1, .2 and so on, not .${text}`);
      return application(field(Number(text)), operands, at);
    }
    const isNamed = !quoted && (kind === 'name' || kind === 'call');
    const declared = isNamed ? this.declared.get(text) : undefined;
    const expression = standardExpression(formula, operands, this.problems, this.file.libraries, declared);
    const isTerm =
      expression.kind === 'constant'
        ? expression.value instanceof Term
        : expression.kind === 'application' && expression.operation.role === 'constructor';
    if (isNamed && isTerm) this.warnOfSlip(formula, locals);
    return expression;
  }

  /** For an expression that belongs to no node, and so can have no fresh name. */
  translateApart(formula: Formula, scope: Scope, locals?: Locals): Expression {
    const expression = this.translate(formula, scope, locals);
    const call = leavesOf(expression).find((leaf) => leaf.kind === 'fresh');
    if (call === undefined) return expression;
    return this.problems.fail(
      formula.at,
      `only a production can call ${call.name}(); it may pass the name to an operation`,
    );
  }

  private binding({ text: name, operands, at }: Formula, scope: Scope, locals: Locals): Expression {
    const variable: Variable = { kind: 'variable', name };
    const inner: Scope = (formula) => (isBare(formula) && formula.text === name ? variable : scope(formula));
    const value = this.translate(operands[0]!, scope, locals);
    const body = this.translate(operands[1]!, inner, new Map(locals).set(name, `the variable ${name}`));
    return application(LET, [variable, value, body], at);
  }

  private warnOfSlip({ text, at }: Formula, locals: Locals): void {
    const closest = (names: Iterable<string>): string | undefined =>
      text.length < SHORTEST_SLIP ? undefined : nearest(text, names);
    if (!this.slips.has(text))
      this.slips.set(text, this.meanings.get(this.meanings.has(text) ? text : (closest(this.meanings.keys()) ?? '')));
    const meant = locals.get(text) ?? locals.get(closest(locals.keys()) ?? '') ?? this.slips.get(text);
    if (meant !== undefined)
      this.problems.warn(at, `${text} builds a term; did you mean ${meant}? If not, write \`${text}\``);
  }

  private operation({ name, parameters, body }: AgSyntax['operations'][number]): OperationDeclaration {
    const { problems } = this;
    const names = parameters.map(({ text }) => text);
    if (names.length > MAX_OCCURRENCES)
      problems.fail(name.at, `an operation may have at most ${MAX_OCCURRENCES} parameters`);
    if (new Set(names).size < names.length) problems.fail(name.at, `${name.text} has two parameters of one name`);
    const scope: Scope = (formula) =>
      isBare(formula) && names.includes(formula.text) ? occurrence(0, names.indexOf(formula.text)) : undefined;
    const expression = this.translateApart(body, scope, new Map(names.map((one) => [one, `the parameter ${one}`])));
    this.declared.get(name.text)!.define(expression);
    return { name: name.text, parameters: names, body: expression };
  }

  /** An operation is sure to return if all that it calls are. */
  private markRecursion(): void {
    const callees = new Map<unknown, Set<DeclaredOperation>>();
    const callers = new Map([...this.declared.values()].map((one): [unknown, DeclaredOperation[]] => [one, []]));
    for (const { name, body } of this.operations) {
      const caller = this.declared.get(name)!;
      const calls = subexpressions(body).flatMap((one) =>
        one.kind === 'application' && one.operation instanceof DeclaredOperation ? one.operation : [],
      );
      callees.set(caller, new Set(calls));
      for (const callee of new Set(calls)) callers.get(callee)!.push(caller);
    }
    saturate(this.declared.values(), (operation) => {
      if (!operation.recursive || callees.get(operation)?.size) return undefined;
      operation.recursive = false;
      return callers.get(operation)!.filter((caller) => callees.get(caller)!.delete(operation));
    });
  }
}
