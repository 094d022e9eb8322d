import { type Grammar, type Production, inheritedOf, perGrammar, slotOf, synthesizedOf } from '../../model/grammar.js';
import { printExpression } from '../../model/print.js';
import { type Expression, type Occurrence, occurrencesIn, sameOccurrence } from '../../model/scheme.js';
import { normalForm } from './normal-form.js';

// Noll and Vogler's compilation schemes 5.1 to 5.6, and the programs that definition 5.6 makes of them.

/** The ten instructions of definition 5.2. */
export const Op = {
  COPY: 0,
  PUSH: 1,
  TOP: 2,
  JOIN: 3,
  MKAPP: 4,
  MKNIL: 5,
  MKNODE: 6,
  MKREF: 7,
  SUCC: 8,
  TOPCON: 9,
} as const;
type OpName = keyof typeof Op;

export interface Instruction {
  readonly op: (typeof Op)[OpName];
  /** The number in the instruction: an entry of the pushdown, a successor or an arity. */
  readonly number: number;
  /** For PUSH and TOP, the register: a slot. */
  readonly slot: number;
  /** For MKNODE: the expression whose root it makes. */
  readonly symbol: Expression | undefined;
  readonly text: string;
}

export type Program = readonly Instruction[];

function instruction(
  name: OpName,
  number = 0,
  slot = 0,
  text = `${name}(${number})`,
  symbol?: Expression,
): Instruction {
  return { op: Op[name], number, slot, symbol, text };
}

export function registerName({ symbols }: Production, { position, attribute }: Occurrence): string {
  return `⟨${symbols[position]!.attributes[attribute]!.name},${position || 'ε'}⟩`;
}

export function symbolName(expression: Expression): string {
  if (expression.kind !== 'application') return printExpression(expression, String);
  const { name, form } = expression.operation;
  return form === 'index' || name === '' ? form : name;
}

function push(production: Production, register: Occurrence, entry: number): Instruction {
  return instruction(
    'PUSH',
    entry,
    slotOf(production, register),
    `PUSH(${registerName(production, register)},${entry})`,
  );
}

function top(production: Production, register: Occurrence): Instruction {
  return instruction('TOP', 0, slotOf(production, register), `TOP(${registerName(production, register)})`);
}

export const MATCH: Program = [instruction('COPY', 1)];

class Schemes {
  /** By production and slot. */
  private readonly rules: (Expression[] | undefined)[] = [];

  constructor(private readonly grammar: Grammar) {}

  /** Case (iii), which is scheme 5.1: the inherited attributes of the child that is about to be expanded. */
  expansion(production: Production, position: number): Program {
    return inheritedOf(production.symbols[position]!).flatMap((attribute) =>
      this.ruleTrans(production, { position, attribute }),
    );
  }

  /** Case (v): a child at some position of `production` has been read by `reduced`. */
  reduction(reduced: Production, production: Production, position: number): Program {
    const child = reduced.symbols[0]!;
    const inhCopy = inheritedOf(child).flatMap((attribute) => [
      push(reduced, { position: 0, attribute }, 1),
      top(production, { position, attribute }),
    ]);
    const synAttr = synthesizedOf(child).flatMap((attribute) => [
      ...this.expTrans(reduced, { position: 0, attribute }),
      top(production, { position, attribute }),
    ]);
    return [instruction('COPY', 2), ...inhCopy, ...synAttr, ...this.openRef(production, position)];
  }

  /** Case (vi). */
  startReduction(reduced: Production): Program {
    return this.grammar.results.flatMap((attribute) => [
      ...this.expTrans(reduced, { position: 0, attribute }),
      top(reduced, { position: 0, attribute }),
    ]);
  }

  /** Case (vii). */
  finalTransition(): Program {
    const any = this.grammar.start.productions[0]!;
    return this.grammar.results.flatMap((attribute) => [
      push(any, { position: 0, attribute }, 1),
      top(any, { position: 0, attribute }),
    ]);
  }

  /** Scheme 5.2. */
  private ruleTrans(production: Production, target: Occurrence): Program {
    const [keep, fetch] = this.newRegister(production, target);
    const open = this.openArguments(production, target);
    if (open.length === 0) return [...this.expTrans(production, target), keep];
    return [
      instruction('MKAPP', open.length + 1),
      keep,
      ...this.expTrans(production, target),
      fetch,
      instruction('JOIN', 1),
    ];
  }

  /** Scheme 5.3. */
  private expTrans(production: Production, target: Occurrence): Program {
    const open = this.openArguments(production, target);
    const [, fetch] = this.newRegister(production, target);
    const program: Instruction[] = [];
    let made = 0;
    const translate = (expression: Expression): void => {
      if (expression.kind !== 'occurrence') {
        const operands = expression.kind === 'application' ? expression.operands : [];
        operands.forEach(translate);
        program.push(instruction('MKNODE', operands.length, 0, `MKNODE(${symbolName(expression)})`, expression));
        if (operands.length > 0) program.push(instruction('TOPCON', operands.length));
        return;
      }
      const argument = open.findIndex((one) => sameOccurrence(one, expression));
      if (argument < 0) program.push(push(production, expression, 1));
      else if (argument < made) program.push(fetch, instruction('SUCC', argument + 2));
      else program.push(instruction('MKNIL', 0, 0, 'MKNIL'), fetch, instruction('JOIN', made++ + 2));
    };
    translate(this.rule(production, target));
    return program;
  }

  /** Scheme 5.6. */
  private openRef(production: Production, position: number): Program {
    const inherited = production.symbols
      .slice(1, position + 1)
      .flatMap((symbol, index) => inheritedOf(symbol).map((attribute) => ({ position: index + 1, attribute })));
    return synthesizedOf(production.symbols[position]!).flatMap((attribute) =>
      inherited.flatMap((reference) => {
        const known = { position, attribute };
        const argument = this.openArguments(production, reference).findIndex((one) => sameOccurrence(one, known));
        return argument < 0
          ? []
          : [push(production, known, 3), push(production, reference, 3), instruction('MKREF', argument + 2)];
      }),
    );
  }

  /** Stores into, and fetches from, the register that an inherited attribute has in the child's own entry. */
  private newRegister(production: Production, { position, attribute }: Occurrence): [Instruction, Instruction] {
    const child = production.symbols[position]!.productions[0]!;
    return [top(child, { position: 0, attribute }), push(child, { position: 0, attribute }, 3)];
  }

  /** The paper's argᵢ: what an inherited attribute reads of its own phrase, or of those to its right. */
  private openArguments(production: Production, target: Occurrence): Occurrence[] {
    if (target.position === 0) return [];
    return occurrencesIn(this.rule(production, target)).filter(({ position }) => position >= target.position);
  }

  private rule(production: Production, target: Occurrence): Expression {
    return (this.rules[production.index] ??= normalForm(production))![slotOf(production, target)]!;
  }
}

export const schemesOf: (grammar: Grammar) => Schemes = perGrammar((grammar) => new Schemes(grammar));
