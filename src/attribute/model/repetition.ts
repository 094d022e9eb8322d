/*
 * Each repetition becomes a nonterminal, so that parsers and backends need no case for it. `X*` recurs to the right,
 * which keeps an LL(1) grammar so. It hands each inherited attribute down to every X, and gathers into a sequence each
 * synthesized one that the production reads.
 */
import { INFIX, type Operation, SEQUENCE } from '../values/operations.js';
import { JOIN } from './implicit.js';
import { occurrenceText, positionNames, printMembers, printProduction } from './print.js';
import {
  type Attribute,
  type Equation,
  type Expression,
  type Member,
  type NonterminalDeclaration,
  type Occurrence,
  type ProductionDeclaration,
  type Repetition,
  type Scheme,
  TRANSLATION,
  application,
  demandsOf,
  isRepetition,
  occurrence,
  occurrencesIn,
  repeatedIn,
  rewritten,
  sameOccurrence,
  substituted,
  symbolsIn,
  symbolsOf,
} from './scheme.js';

export interface PlainProduction extends ProductionDeclaration {
  readonly body: readonly (NonterminalDeclaration | string)[];
  /** The production that the author wrote, if it had repetitions. */
  readonly text?: string;
}

/** Under `--term` too, what a repetition gathers reads as one sequence. */
const SPLICE: Operation = { ...INFIX.get('+')!, termForm: 'splice' };

/** The author's productions keep their numbers. */
export function withoutRepetitions(scheme: Scheme): {
  nonterminals: NonterminalDeclaration[];
  productions: PlainProduction[];
} {
  const added: PlainProduction[] = [];
  const productions = scheme.productions.map((production) =>
    production.body.some(isRepetition) ? new Expansion(production, added).plain() : (production as PlainProduction),
  );
  return {
    nonterminals: [...scheme.nonterminals, ...new Set(added.map(({ head }) => head))],
    productions: [...productions, ...added],
  };
}

/** A nonterminal in a new production: one of the author's, or one made for a repetition. */
interface Carrier {
  readonly symbol: NonterminalDeclaration;
  /** The author's position, or by attribute the author's occurrence that it carries. */
  readonly source: number | readonly Occurrence[];
}

type Body = readonly (Carrier | string)[];

class Expansion {
  private readonly symbols: readonly NonterminalDeclaration[];
  private readonly names: readonly string[];
  private readonly text: string;
  /** What the production needs to be carried to and from its repeated members. */
  private readonly needed: Occurrence[] = [];
  private position = 0;

  constructor(
    private readonly production: ProductionDeclaration,
    private readonly added: PlainProduction[],
  ) {
    const { equations, output = [], body, naming } = production;
    this.symbols = symbolsOf(production);
    this.names = naming!.names;
    this.text = printProduction(body, this.names);
    const repeated = repeatedIn(body);
    for (const one of [
      ...equations.map(({ target }) => target),
      ...[...equations.map(({ expression }) => expression), ...demandsOf(production)].flatMap(occurrencesIn),
      ...output.flatMap((item) => (typeof item === 'number' ? occurrence(item, TRANSLATION) : [])),
    ]) {
      if (repeated[one.position] && !this.needed.some((other) => sameOccurrence(one, other))) this.needed.push(one);
    }
  }

  plain(): PlainProduction {
    const { production } = this;
    const body = this.expand(production.body);
    const carriers = carriersIn({ symbol: production.head, source: 0 }, body);
    const move = (old: Occurrence): Expression & Occurrence => placesOf(old, carriers)[0]!;
    const moved = rewritten(production, (expression) => substituted(expression, move));
    return {
      ...moved,
      ...this.frame(carriers, body),
      equations: moved.equations.map((equation) => ({ ...equation, target: move(equation.target) })),
      output: moved.output?.map((item) => {
        if (typeof item !== 'number') return item;
        const gathered = move(occurrence(item, TRANSLATION));
        return gathered.attribute === TRANSLATION ? gathered.position : { gathered };
      }),
    };
  }

  private expand(members: readonly Member<NonterminalDeclaration>[]): Body {
    return members.map((member) => {
      if (typeof member === 'string') return member;
      return isRepetition(member) ? this.repetition(member) : { symbol: member, source: ++this.position };
    });
  }

  private repetition(repetition: Repetition<NonterminalDeclaration>): Carrier {
    const first = this.position + 1;
    const last = this.position + symbolsIn([repetition]).length;
    const carried = this.needed.filter(({ position }) => position >= first && position <= last);
    const alternatives = repetition.alternatives.map((alternative) => this.expand(alternative));
    const declare = (mark: typeof repetition.mark): Carrier => {
      let position = first;
      const name = printMembers([{ ...repetition, mark }], () => this.names[position++]!);
      const attributes = carried.map((one) => this.attribute(one, first < last));
      return { symbol: { name, attributes, isRepetition: true, at: this.production.at }, source: carried };
    };
    const { mark } = repetition;
    const whole = declare(mark);
    const more = mark === '+' ? declare('*') : whole;
    for (const head of new Set([whole, more])) {
      for (const body of alternatives) this.add(head, mark === '*' || mark === '+' ? [...body, more] : body);
    }
    if (mark !== '') this.add(more, []);
    return whole;
  }

  private attribute({ position, attribute }: Occurrence, isOneOfSeveral: boolean): Attribute {
    const { name = 'translation', inherited = false } = this.symbols[position]!.attributes[attribute] ?? {};
    const symbol = this.names[position]!;
    const carries = occurrenceText({ name, inherited }, symbol, this.production.naming!);
    return { name: isOneOfSeveral ? `${symbol}_${name}` : name, inherited, carries };
  }

  private add(head: Carrier, body: Body): void {
    const { label, at } = this.production;
    const carriers = carriersIn(head, body);
    const equations = (head.source as readonly Occurrence[]).flatMap((old, attribute): Equation[] => {
      const [own, ...below] = placesOf(old, carriers);
      if (head.symbol.attributes[attribute]!.inherited)
        return below.map((target) => ({ target, expression: own!, at }));
      if (old.attribute === TRANSLATION) return [{ target: own!, expression: application(JOIN, below, at), at }];
      const [first = application(SEQUENCE, [], at), ...others] = below.map((place) =>
        carriers[place.position]!.symbol.isRepetition ? place : application(SEQUENCE, [place], at),
      );
      const expression = others.reduce((sum: Expression, next) => application(SPLICE, [sum, next], at), first);
      return [{ target: own!, expression, at }];
    });
    this.added.push({ label, ...this.frame(carriers, body), equations, conditions: [], at });
  }

  private frame(carriers: readonly Carrier[], body: Body): Pick<PlainProduction, 'head' | 'body' | 'naming' | 'text'> {
    const numbered = positionNames(carriers.map(({ symbol }) => symbol));
    const names = carriers.map(({ source }, at) => (typeof source === 'number' ? this.names[source]! : numbered[at]!));
    return {
      head: carriers[0]!.symbol,
      body: body.map((member) => (typeof member === 'string' ? member : member.symbol)),
      naming: { ...this.production.naming!, names },
      text: this.text,
    };
  }
}

function carriersIn(head: Carrier, body: Body): Carrier[] {
  return [head, ...body.filter((member) => typeof member !== 'string')];
}

/** Where in a new production one of the author's occurrences is, or is carried. */
function placesOf(old: Occurrence, carriers: readonly Carrier[]): (Expression & Occurrence)[] {
  return carriers.flatMap(({ source }, position) => {
    if (typeof source === 'number') return source === old.position ? occurrence(position, old.attribute) : [];
    const attribute = source.findIndex((one) => sameOccurrence(one, old));
    return attribute < 0 ? [] : occurrence(position, attribute);
  });
}
