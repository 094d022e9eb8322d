import { members } from '../../context-free/grammar.js';
import { Ints } from '../../context-free/ints.js';
import { absoluteTest, withSubtrees } from '../analysis/absolute.js';
import { againstAbsolute, refusal } from '../analysis/obstacles.js';
import {
  type Grammar,
  type Nonterminal,
  type Production,
  type Rule,
  occurrenceAt,
  perGrammar,
  synthesizedOf,
  usefulProductions,
} from '../model/grammar.js';
import { identifier, occurrenceNames, occurrenceText, printExpression } from '../model/print.js';
import type { Occurrence } from '../model/scheme.js';
import { Attribution } from './attribution.js';
import type { Backend, Job, Progress } from './backend.js';
import { caseLabel, functionName } from './functions.js';

/**
 * Katayama's translation into procedures (Takeda and Katayama, Fig. 5): one for each synthesized attribute, with the
 * order of its statements fixed from the grammar alone. Values stay in the tree, and a statement whose work is done
 * is skipped; otherwise procedures that share an attribute could take exponential time.
 */
export const procedures: Backend = {
  refuse: (grammar) => refusal('absolutely noncircular', againstAbsolute(grammar)),
  run,
  listings: { evaluator: list },
};

/** An assignment by a rule, or without one the call of a child's procedure. */
interface Statement extends Occurrence {
  readonly rule: Rule | undefined;
}

/** By production, then by synthesized attribute of its head: that case of the attribute's procedure. */
const casesOf = perGrammar((grammar): Statement[][][] => {
  const { io } = absoluteTest(grammar);
  const cases: Statement[][][] = [];
  for (const production of usefulProductions(grammar)) {
    const needs = withSubtrees(production, io);
    cases[production.index] = production.symbols[0]!.attributes.map((_, result) => {
      const statements = new Map<number, Statement>();
      const schedule = (slot: number): void => {
        const { position, attribute } = occurrenceAt(production, slot);
        const rule = production.definitions[slot];
        if (statements.has(slot) || (position === 0 && rule === undefined)) return;
        members(needs[slot]!).forEach(schedule);
        statements.set(slot, { position, attribute, rule });
      };
      schedule(result);
      return [...statements.values()];
    });
  }
  return cases;
});

function* run(job: Job): Progress {
  const cases = casesOf(job.grammar);
  const attribution = new Attribution(job);
  const { tree, values } = attribution;
  /** Pairs: the instance that a procedure is to deliver, and its next statement. */
  const stack = new Ints();
  for (const result of attribution.results.toReversed()) {
    stack.push(result);
    stack.push(0);
  }
  while (stack.length > 0) {
    let next = stack.pop();
    const result = stack.pop();
    if (next === 0 && values[result] === undefined && job.watched) yield { kind: 'demand', instance: result };
    const node = tree.owner.get(result);
    const statements = cases[tree.production(node).index]![result - tree.base.get(node)]!;
    while (next < statements.length) {
      const { position, attribute, rule } = statements[next++]!;
      const instance = tree.instance(node, position, attribute);
      if (values[instance] !== undefined) continue;
      if (rule === undefined) {
        job.budget.tick();
        stack.push(result);
        stack.push(next);
        stack.push(instance);
        stack.push(0);
        break;
      }
      attribution.store(instance, attribution.apply(node, rule)!);
      if (job.watched) yield attribution.evaluated(instance);
    }
  }
  return attribution.conclude();
}

function list(grammar: Grammar): string {
  const { io } = absoluteTest(grammar);
  const cases = casesOf(grammar);
  const heading = (
    symbol: Nonterminal,
    result: number,
    nameOf: (attribute: number) => string,
    tree: string,
    mode = '',
  ): string =>
    `${functionName(symbol, result)}(${[...members(io.get(symbol)![result]!).map(nameOf), tree, mode + nameOf(result)].join(', ')})`;

  const statementsOf = (production: Production, result: number): string[] => {
    // The head's attributes are the procedure's parameters, so only its children are numbered.
    const names = production.symbols.map(({ name }, position, all) =>
      position > 0 && all.filter((other) => other.name === name).length > 1
        ? identifier(name) + position
        : identifier(name),
    );
    const nameOf = occurrenceNames({ ...production, naming: { ...production.naming, names } });
    return cases[production.index]![result]!.map(({ position, attribute, rule }) =>
      rule === undefined
        ? `call ${heading(production.symbols[position]!, attribute, (one) => nameOf({ position, attribute: one }), `t${position}`)}`
        : `${nameOf(rule.target)} ← ${printExpression(rule.expression, nameOf)}`,
    );
  };

  const indent = (text: string): string => text.replace(/^/gm, '  ');
  const texts = grammar.nonterminals.flatMap((symbol) => {
    const productions = symbol.productions.filter(({ index }) => cases[index] !== undefined);
    return (productions.length === 0 ? [] : synthesizedOf(symbol)).map((result) => {
      const bodies = productions.map((production) => statementsOf(production, result).join(';\n'));
      const branches = bodies.map(
        (body, at) => `${caseLabel(productions[at]!)}: ${body.includes('\n') ? `begin\n${indent(body)}\nend` : body}`,
      );
      const body = bodies.length === 1 ? bodies[0]! : `case prod(t) of\n${indent(branches.join(';\n'))}\nend`;
      const nameOf = (attribute: number): string =>
        occurrenceText(symbol.attributes[attribute]!, identifier(symbol.name), productions[0]!.naming);
      return `proc ${heading(symbol, result, nameOf, 't', 'var ')};\n${indent(body)}\nend;`;
    });
  });
  return texts.join('\n\n');
}
