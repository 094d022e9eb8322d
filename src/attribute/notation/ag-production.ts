import { nearest } from '../../source/nearest.js';
import { occurrenceText } from '../model/print.js';
import {
  type Equation,
  type Expression,
  type Member,
  type Naming,
  type Occurrence,
  type ProductionDeclaration,
  isInside,
  isRepetition,
  occurrence,
  repeatedIn,
  sameOccurrence,
  symbolsIn,
} from '../model/scheme.js';
import { listOf } from '../wording.js';
import type { AgExpressions, Scope } from './ag-expressions.js';
import type { Dotted, ProductionSyntax } from './ag-syntax.js';
import type { Name } from './cursor.js';
import type { Formula } from './formula.js';
import { type Draft, type Growing, type Mention, missingIn, sourcesOf } from './inference.js';
import type { Operators } from './precedence.js';
import type { Problems } from './problems.js';
import { checkProductionSize } from './resolve.js';

/** A production of an `.ag` file: first as a draft for inference, and then, with all attributes known, in full. */
export class AgProduction implements Draft {
  readonly symbols: readonly Growing[];
  readonly repeated: readonly boolean[];
  readonly given: Mention[] = [];
  readonly read: Mention[] = [];
  /** Whether it writes `E.val`, and not `val.E`; undefined if it names no attribute. */
  symbolFirst: boolean | undefined;
  /** Without the rules of some production that is in error, what seems to be missing may not be. */
  isInferenceWhole = true;
  readonly body: readonly Member<Growing>[];
  private readonly names: readonly string[];
  /** By offset. One that is in error is not here. */
  private readonly mentions = new Map<number, Mention>();

  constructor(
    private readonly syntax: ProductionSyntax,
    symbolOf: (name: Name) => Growing,
    private readonly problems: Problems,
  ) {
    const head = symbolOf(syntax.head);
    if (head.pattern) problems.fail(syntax.at, `${head.name} is a token, so it can have no production`);
    const resolve = (member: Member<Name>): Member<Growing> => {
      if (typeof member === 'string') return member;
      if (!isRepetition(member)) return symbolOf(member);
      return { ...member, alternatives: member.alternatives.map((members) => members.map(resolve)) };
    };
    this.body = syntax.body.map(resolve);
    this.symbols = [head, ...symbolsIn(this.body)];
    checkProductionSize([head, ...this.body], syntax.at, problems);
    this.repeated = repeatedIn(this.body);
    this.names = [syntax.head, ...symbolsIn(syntax.body)].map(({ text }) => text);

    const { equations, conditions, output = [] } = syntax;
    for (const { target } of equations) this.mention(target, this.given);
    const formulas = [...equations, ...conditions].map(({ formula }) => formula);
    for (const { message } of conditions) if (message !== undefined) formulas.push(message);
    for (const item of output) if ('symbol' in item) for (const formula of item.attributes) formulas.push(formula);
    for (const formula of formulas) {
      const dotted = dottedOf(formula);
      if (dotted !== undefined) this.mention(dotted, this.read);
      else for (const operand of formula.operands) formulas.push(operand);
    }
  }

  /** If both halves are symbols here, the attribute comes first, as in the papers. */
  private mention([before, after]: Dotted, list: Mention[]): void {
    const { names, problems } = this;
    const symbolFirst = !names.includes(after.text) && (names.includes(before.text) || /^\p{Ll}/u.test(after.text));
    const [symbol, { text: name }] = symbolFirst ? [before, after] : [after, before];
    const position = problems.attempt(() => this.positionOf({ text: symbol.text, at: before.at }));
    if (position === undefined) return;
    this.symbolFirst ??= symbolFirst;
    list.push({ position, name, at: before.at });
    this.mentions.set(before.at, list.at(-1)!);
  }

  private positionOf({ text, at }: Name): number {
    const { names, problems } = this;
    const position = names.indexOf(text);
    if (position < 0) problems.fail(at, `${text} is not in this production, which has ${listOf(names, 'and')}`);
    if (names.includes(text, position + 1)) problems.fail(at, `${text} stands here twice: write ${text}1 and ${text}2`);
    return position;
  }

  /** Undefined after an error. */
  private occurrenceAt(at: number): (Expression & Occurrence) | undefined {
    const { position, name } = this.mentions.get(at) ?? {};
    if (position === undefined) return undefined;
    const own = this.symbols[position]!.attributes.map((attribute) => attribute.name);
    if (own.includes(name!)) return occurrence(position, own.indexOf(name!));
    if (!this.isInferenceWhole) return undefined;
    let reason = this.symbols[position]!.pattern ? '' : ', for no rule gives one';
    if (this.names.includes(name!)) reason = ' (of two symbols with a dot between them, the first is the attribute)';
    const symbol = this.names[position]!;
    const wantsNumber = this.symbols[position]!.pattern && /val/i.test(name!);
    const advice = wantsNumber ? `, whose number is numeral(${symbol}.text)` : '';
    this.problems.note(
      at,
      `${symbol} has no attribute ${name}${reason}; it has ${listOf(own, 'and') || 'none'}${advice}`,
    );
    return undefined;
  }

  finish(index: number, expressions: AgExpressions, operators: Operators, symbolFirst: boolean): ProductionDeclaration {
    const { syntax, problems, symbols, body } = this;
    const { at, label = String(index + 1) } = syntax;
    checkProductionSize([symbols[0]!, ...body], at, problems);
    const naming = { names: this.names, symbolFirst: this.symbolFirst ?? symbolFirst };
    const scope: Scope = (formula) => {
      const dotted = dottedOf(formula);
      return dotted && (this.occurrenceAt(dotted[0].at) ?? IN_ERROR);
    };
    const translate = (formula: Formula): Expression =>
      problems.attempt(() => expressions.translate(formula, scope)) ?? IN_ERROR;

    const equations: Equation[] = [];
    for (const {
      target: [{ at }],
      formula,
    } of syntax.equations) {
      const target = this.occurrenceAt(at);
      if (target === undefined) continue;
      this.checkTarget(target, at, equations, naming);
      equations.push({ target, expression: translate(formula), at });
    }
    for (const target of this.isInferenceWhole ? missingIn(this) : []) {
      const expression = this.copied(target, naming);
      if (expression !== undefined) equations.push({ target, expression, implied: true, at });
    }
    const conditions = syntax.conditions.map(({ formula, message, ...rest }) => ({
      ...rest,
      expression: translate(formula),
      message: message && translate(message),
    }));
    const output = syntax.output?.map((item) => {
      if ('symbol' in item) return { symbol: item.symbol, attributes: item.attributes.map(translate) };
      return this.positionOf(item) || problems.fail(item.at, 'a production cannot put out its own head');
    });
    const prec = syntax.prec && operators.named(syntax.prec);
    return { label, head: symbols[0]!, body, naming, equations, conditions, output, prec, at };
  }

  private checkTarget(target: Occurrence, at: number, equations: readonly Equation[], naming: Naming): void {
    const { problems } = this;
    const attribute = this.symbols[target.position]!.attributes[target.attribute]!;
    const name = this.nameOf(target, naming);
    const earlier = equations.find((equation) => sameOccurrence(equation.target, target));
    if (!isInside(target.position, attribute)) {
      const reason = target.position === 0 ? 'inherited by the head' : `synthesized by ${this.names[target.position]}`;
      const where = attribute.at === undefined ? '' : ` (line ${problems.source.lineOf(attribute.at)})`;
      problems.note(at, `this production cannot define ${name}, which is ${reason}${where}`);
    } else if (earlier !== undefined) {
      problems.note(at, `a second rule for ${name}: the first is on line ${problems.source.lineOf(earlier.at)}`);
    }
  }

  private copied(target: Occurrence, naming: Naming): Expression | undefined {
    const sources = sourcesOf(this, target);
    const [source, rival] = sources;
    if (source !== undefined && rival === undefined && !this.repeated[source.position]) return source;
    const { name } = this.symbols[target.position]!.attributes[target.attribute]!;
    const names = sources.map((one) => this.nameOf(one, naming));
    const lack = target.position > 0 ? `${this.names[0]} has no ${name} to copy` : `no member has ${name} to copy`;
    const own = this.given.filter(({ position }) => position === target.position).map((one) => one.name);
    const near = nearest(name, own);
    const slip = near === undefined ? '' : `; are ${name} and ${near} meant to be one?`;
    const excess = rival ? `it could copy ${listOf(names, 'or')}` : `${names[0]} is a sequence, which is not copied`;
    this.problems.note(
      this.syntax.at,
      `this production has no rule for ${this.nameOf(target, naming)}, and ${source ? excess : lack}${slip}`,
    );
    return undefined;
  }

  private nameOf({ position, attribute }: Occurrence, naming: Naming): string {
    return occurrenceText(this.symbols[position]!.attributes[attribute]!, this.names[position]!, naming);
  }
}

/** Takes the place of an expression, so that the errors after it are found too. */
const IN_ERROR: Expression = { kind: 'constant', value: false };

function dottedOf(formula: Formula): Dotted | undefined {
  const { kind, text, operands } = formula;
  return kind === 'field' && operands[0]!.kind === 'name' && !/^\d/.test(text) ? [operands[0]!, formula] : undefined;
}
