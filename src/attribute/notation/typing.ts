import { type Expression, type Variable, application } from '../model/scheme.js';
import { FUNCTIONS, LET, field } from '../values/operations.js';
import { count, listOf } from '../wording.js';
import {
  BOOLEAN,
  type Domain,
  type Domains,
  INTEGER,
  NAME,
  NUMBER,
  type Structure,
  TERM,
  showDomain,
} from './domains.js';
import type { Formula } from './formula.js';
import type { Problems } from './problems.js';
import { isFreshCall, standardExpression } from './resolve.js';

export interface Typed {
  readonly expression: Expression;
  readonly domain: Domain;
}

/** Turns the formulas of one rule into expressions, and checks their domains on the way. */
export class Typing {
  /** Set whenever a formula is met that may be undefined. */
  partial = false;
  /** The variables of the `let`s around the current formula, the innermost last. */
  private readonly locals: { readonly expression: Variable; readonly domain: Domain }[] = [];

  constructor(
    private readonly domains: Domains,
    private readonly libraries: readonly string[],
    private readonly problems: Problems,
    /** What a name stands for, if it is a variable. */
    private readonly variable: (formula: Formula) => Typed | undefined,
  ) {}

  check(formula: Formula, expected: Domain): Expression {
    const { expression, domain } = this.infer(formula, expected);
    if (!this.domains.fits(domain, expected)) this.mismatch(formula, domain, showDomain(expected));
    return expression;
  }

  /** The domains of a selector's operands, if the formula is built by a selector of the union. */
  selector(formula: Formula, domain: Domain): readonly Domain[] | undefined {
    const union = this.domains.structure(domain);
    const operands = union.kind === 'union' ? union.selectors.get(formula.text) : undefined;
    if (operands !== undefined && operands.length !== formula.operands.length) {
      this.problems.fail(
        formula.at,
        `${formula.text} takes ${count(operands.length, 'operand')}, not ${formula.operands.length}`,
      );
    }
    return operands;
  }

  /** The formula on one line. */
  quote({ at, end }: Formula): string {
    return this.problems.source.text.slice(at, end).normalize('NFKC').replace(/\s+/g, ' ');
  }

  mismatch(formula: Formula, domain: Domain, wanted: string): never {
    return this.problems.fail(
      formula.at,
      `${this.quote(formula)} is in ${showDomain(domain)}, but ${wanted} is needed here`,
    );
  }

  /** The hint settles what a formula such as `{}` leaves open. */
  infer(formula: Formula, hint?: Domain): Typed {
    const { kind, text, operands } = formula;
    const [first, second] = operands as [Formula, Formula];
    const wanted = hint && this.domains.structure(hint);
    switch (kind) {
      case 'number':
        return this.build(formula, [], text.includes('.') ? NUMBER : INTEGER);
      case 'text':
        return this.build(formula, [], NAME);
      case 'name':
      case 'call':
        return this.local(formula) ?? this.variable(formula) ?? this.named(formula, hint);
      case 'let':
        return this.binding(formula, hint);
      case 'inverse':
        return this.inverse(formula);
      case 'set':
        return this.build(
          formula,
          operands.map((operand) => this.check(operand, TERM)),
          TERM,
        );
      case 'field':
        return this.field(formula);
      case 'index': {
        const { expression, structure } = this.collection(first);
        const [from, to] = structure.kind === 'map' ? [structure.from, structure.to] : [INTEGER, structure.element];
        return this.build(formula, [expression, this.check(second, from)], to);
      }
      case 'conditional': {
        const branches = this.alike(operands.slice(1), hint);
        return this.build(formula, [this.check(first, BOOLEAN), ...branches.expressions], branches.domain);
      }
      case 'tuple': {
        const parts = operands.map((one, at) =>
          this.infer(one, wanted?.kind === 'product' ? wanted.fields[at]?.domain : undefined),
        );
        return this.build(
          formula,
          parts.map((part) => part.expression),
          { kind: 'product', fields: parts },
        );
      }
      case 'sequence': {
        const { expressions, domain } = this.alike(operands, wanted?.kind === 'sequence' ? wanted.element : undefined);
        return this.build(formula, expressions, { kind: 'sequence', element: domain });
      }
      case 'map': {
        const map = wanted?.kind === 'map' ? wanted : undefined;
        const keys = this.alike(
          operands.filter((_, at) => at % 2 === 0),
          map?.from,
        );
        const values = this.alike(
          operands.filter((_, at) => at % 2 === 1),
          map?.to,
        );
        this.partial ||= keys.expressions.length > 1;
        const pairs = keys.expressions.flatMap((key, at) => [key, values.expressions[at]!]);
        return this.build(formula, pairs, { kind: 'map', from: keys.domain, to: values.domain });
      }
      default:
        return this.operator(formula, hint);
    }
  }

  private local({ kind, text, quoted }: Formula): Typed | undefined {
    return kind === 'name' && !quoted ? this.locals.findLast(({ expression }) => expression.name === text) : undefined;
  }

  private binding({ text: name, operands, at }: Formula, hint?: Domain): Typed {
    const variable: Variable = { kind: 'variable', name };
    const value = this.infer(operands[0]!);
    this.locals.push({ expression: variable, domain: value.domain });
    const body = this.infer(operands[1]!, hint);
    this.locals.pop();
    return { expression: application(LET, [variable, value.expression, body.expression], at), domain: body.domain };
  }

  private named(formula: Formula, hint?: Domain): Typed {
    const { kind, text, operands, at } = formula;
    const unions = this.domains.unionsWith(text);
    const hinted = hint !== undefined && this.selector(formula, hint) !== undefined;
    if (!hinted && unions.length > 1) {
      this.problems.fail(
        at,
        `${text} could be in ${listOf(unions.map(showDomain), 'or')}, and nothing here says which`,
      );
    }
    const union = hinted ? hint : unions[0];
    if (union !== undefined) {
      const expressions = this.selector(formula, union)!.map((domain, index) => this.check(operands[index]!, domain));
      return this.build({ ...formula, quoted: true }, expressions, union);
    }
    if (!formula.quoted && kind === 'name' && (text === 'true' || text === 'false'))
      return this.build(formula, [], BOOLEAN);
    if (isFreshCall(formula)) return this.build(formula, [], NAME);
    const isKeys = text === 'keys' && operands.length === 1 && this.libraries.includes('sequences');
    if (!formula.quoted && kind === 'call' && (isKeys || FUNCTIONS.get(text)?.arity === operands.length))
      return this.standard(formula);
    if (!formula.quoted && kind === 'name' && /^\p{Lu}[\p{Lu}\d]*$/u.test(text)) {
      this.problems.fail(at, `the variable ${text} is not declared`);
    }
    if (hint !== undefined && this.domains.structure(hint) !== TERM) {
      this.problems.fail(at, `${text} is no variable, and no selector of ${showDomain(hint)}`);
    }
    return this.build(
      formula,
      operands.map((operand) => this.check(operand, TERM)),
      TERM,
    );
  }

  private inverse(formula: Formula): Typed {
    const { text, operands, at } = formula;
    if (operands.length !== 1) this.problems.fail(at, `${text}⁻¹ takes 1 operand, not ${operands.length}`);
    const { expression, structure } = this.structured(operands[0]!, 'union');
    const domains = structure.selectors.get(text) ?? [];
    if (domains.length === 0)
      this.problems.fail(at, `${text} is no selector of ${showDomain(structure)} that has operands`);
    const fields = domains.map((domain) => ({ domain }));
    return this.build(formula, [expression], domains.length === 1 ? domains[0]! : { kind: 'product', fields });
  }

  private standard(formula: Formula): Typed {
    const { text, operands } = formula;
    const [first, second] = operands as [Formula, Formula];
    if (text === 'numeral') return this.build(formula, [this.check(first, NAME)], NUMBER);
    if ((text === 'length' || text === 'has' || text === 'keys') && this.libraries.includes('sets')) {
      // No domain but Term holds sets.
      const [set, ...others] = operands.map((operand) => this.infer(operand));
      if (this.domains.structure(set!.domain) === TERM)
        return this.build(
          formula,
          [set!, ...others].map(({ expression }) => expression),
          text === 'keys' ? { kind: 'sequence', element: TERM } : text === 'has' ? BOOLEAN : INTEGER,
        );
    }
    if (text === 'length') return this.build(formula, [this.structured(first, 'sequence', 'map').expression], INTEGER);
    if (text === 'has') {
      const { expression, structure } = this.collection(first);
      const sought = structure.kind === 'map' ? structure.from : structure.element;
      return this.build(formula, [expression, this.check(second, sought)], BOOLEAN);
    }
    if (text === 'keys') {
      const { expression, structure } = this.structured(first, 'map');
      return this.build(formula, [expression], { kind: 'sequence', element: structure.from });
    }
    if (text === 'first' || text === 'rest') {
      const { expression, structure } = this.structured(first, 'sequence');
      return this.build(formula, [expression], text === 'first' ? structure.element : structure);
    }
    const { expressions, domain } = this.alike(operands);
    this.need(first, domain, [NUMBER]);
    return this.build(formula, expressions, text === 'floor' ? INTEGER : domain);
  }

  private operator(formula: Formula, hint?: Domain): Typed {
    const { text, operands } = formula;
    const [first, second] = operands as [Formula, Formula];
    if (['not', 'and', 'or'].includes(text))
      return this.build(
        formula,
        operands.map((one) => this.check(one, BOOLEAN)),
        BOOLEAN,
      );
    if (text === 'is') {
      const { expression, structure } = this.structured(first, 'union');
      if (!structure.selectors.has(second.text)) this.mismatch(second, TERM, `a selector of ${showDomain(structure)}`);
      return this.build(
        formula,
        [expression, standardExpression({ ...second, quoted: true }, [], this.problems, this.libraries)],
        BOOLEAN,
      );
    }
    if (text === '^') return this.powerOrPrepend(formula, hint);
    const compares = /[=<>]/.test(text);
    const { expressions, domain } =
      text === '+' ? this.summands(first, second, hint) : this.alike(operands, compares ? undefined : hint);
    const { kind } = this.domains.structure(domain);
    if (text === '∪' || text === '\\') {
      if (kind !== 'map') this.mismatch(first, domain, 'a map');
    } else if (text !== '=' && text !== '<>' && !(text === '+' && kind === 'sequence')) {
      this.need(first, domain, compares || text === '+' ? [NUMBER, NAME] : [NUMBER]);
    }
    return this.build(formula, expressions, compares ? BOOLEAN : text === '/' ? NUMBER : domain);
  }

  /** They share a domain, unless one is a text: that is joined with whatever has a short printed form. */
  private summands(first: Formula, second: Formula, hint?: Domain): { expressions: Expression[]; domain: Domain } {
    const isText = (domain: Domain | undefined): boolean =>
      domain !== undefined && this.domains.structure(domain) === NAME;
    const left = this.infer(first, isText(hint) ? undefined : hint);
    const right = this.infer(second, isText(left.domain) ? undefined : (hint ?? left.domain));
    const typed = [left, right];
    const isCollection = ({ domain }: Typed): boolean =>
      ['map', 'sequence'].includes(this.domains.structure(domain).kind);
    if (typed.some(({ domain }) => isText(domain)) && !typed.some(isCollection))
      return { expressions: [left.expression, right.expression], domain: NAME };
    return this.alike([first, second], hint, typed);
  }

  private powerOrPrepend(formula: Formula, hint?: Domain): Typed {
    const [first, second] = formula.operands as [Formula, Formula];
    const right = this.infer(second, hint);
    const sequence = this.domains.structure(right.domain);
    if (sequence.kind === 'sequence') {
      const operands = [this.check(first, sequence.element), right.expression];
      return { expression: standardExpression(formula, operands, this.problems, this.libraries), domain: right.domain };
    }
    this.need(second, right.domain, [INTEGER]);
    const base = this.infer(first);
    this.need(first, base.domain, [NUMBER]);
    // Any other exponent may be negative.
    return this.build(formula, [base.expression, right.expression], second.kind === 'number' ? base.domain : NUMBER);
  }

  private field(formula: Formula): Typed {
    const { expression, structure } = this.structured(formula.operands[0]!, 'product');
    const index = structure.fields.findIndex(
      ({ name }, at) => formula.text === name || formula.text === String(at + 1),
    );
    if (index < 0) {
      const names = structure.fields.map(({ name }, at) => name ?? String(at + 1));
      this.problems.fail(formula.at, `there is no field ${formula.text}, only ${listOf(names, 'and')}`);
    }
    return {
      expression: application(field(index + 1), [expression], formula.at),
      domain: structure.fields[index]!.domain,
    };
  }

  /** Formulas that must share a domain, and the least one that they do. `known` saves inferring them again. */
  private alike(
    formulas: readonly Formula[],
    hint?: Domain,
    known: readonly Typed[] = [],
  ): { expressions: Expression[]; domain: Domain } {
    let common: Domain | undefined;
    const expressions = formulas.map((formula, index) => {
      const { expression, domain } = known[index] ?? this.infer(formula, hint ?? common);
      if (common === undefined || this.domains.fits(common, domain)) common = domain;
      else if (!this.domains.fits(domain, common)) {
        if (hint === undefined || !this.domains.fits(domain, hint))
          this.mismatch(formula, domain, showDomain(hint ?? common));
        common = this.domains.fits(common, hint) ? hint : common;
      }
      return expression;
    });
    return { expressions, domain: common ?? hint ?? TERM };
  }

  /** What `m[key]` and `has` take. */
  private collection(formula: Formula): {
    expression: Expression;
    structure: Extract<Structure, { kind: 'map' | 'sequence' }>;
  } {
    return this.libraries.includes('sequences')
      ? this.structured(formula, 'map', 'sequence')
      : this.structured(formula, 'map');
  }

  private structured<Kind extends Structure['kind']>(
    formula: Formula,
    ...kinds: Kind[]
  ): { expression: Expression; structure: Extract<Structure, { kind: Kind }> } {
    const { expression, domain } = this.infer(formula);
    const structure = this.domains.structure(domain) as Extract<Structure, { kind: Kind }>;
    if (!kinds.includes(structure.kind as Kind)) this.mismatch(formula, domain, `a ${kinds.join(' or a ')}`);
    return { expression, structure };
  }

  private need(formula: Formula, domain: Domain, allowed: readonly Domain[]): void {
    if (allowed.some((one) => this.domains.fits(domain, one))) return;
    this.mismatch(formula, domain, listOf(allowed.map(showDomain), 'or'));
  }

  private build(formula: Formula, operands: readonly Expression[], domain: Domain): Typed {
    const expression = standardExpression(formula, operands, this.problems, this.libraries);
    this.partial ||= expression.kind === 'application' && expression.operation.partial === true;
    return { expression, domain };
  }
}
