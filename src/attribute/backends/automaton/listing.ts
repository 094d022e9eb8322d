import { END } from '../../../context-free/grammar.js';
import { ll1TableOf } from '../../analysis/obstacles.js';
import { type Grammar, occurrenceAt, usefulProductions } from '../../model/grammar.js';
import { identifier } from '../../model/print.js';
import { brief, shorten } from '../../values/show.js';
import type { Job } from '../backend.js';
import { actOf } from './act.js';
import { Machine } from './machine.js';
import { MATCH, type Program, registerName, schemesOf, symbolName } from './schemes.js';
import { type Pointer, Vertex } from './term-graph.js';

function symbolText(grammar: Grammar, symbol: number): string {
  const terminal = grammar.terminals[symbol];
  if (terminal === undefined) return identifier(grammar.nonterminals[symbol - grammar.terminals.length]!.name);
  return typeof terminal.spelling === 'object' ? terminal.spelling.written : terminal.name;
}

/** Such as `[L → B . L]`. */
function itemText(grammar: Grammar, item: number): string {
  const { production, initialItem, grammar: syntax } = grammar.syntax;
  const index = production[item]!;
  const { head, body } = syntax.productions[index] ?? { head: undefined, body: [syntax.start] };
  const symbols = body.map((symbol) => symbolText(grammar, symbol)).toSpliced(item - (initialItem[index] ?? 0), 0, '.');
  return `[${head === undefined ? '' : `${symbolText(grammar, head)} `}→ ${symbols.join(' ')}]`;
}

const programText = (program: Program): string => program.map(({ text }) => `${text};`).join(' ') || 'ε';

/** The state that holds a look-ahead. */
function stateText(grammar: Grammar, terminal: number): string {
  return `q_${terminal === END ? '$' : (grammar.terminals[terminal]?.name ?? '?')}`;
}

/** The items before a terminal, and those before a nonterminal. */
function itemsOf(grammar: Grammar): {
  matching: number[];
  expanding: number[];
  lastItem: (production: number) => number;
} {
  const { next, initialItem, grammar: syntax } = grammar.syntax;
  const items = usefulProductions(grammar).flatMap(({ index }) =>
    syntax.productions[index]!.body.map((_, dot) => initialItem[index]! + dot),
  );
  return {
    matching: items.filter((item) => next[item]! < syntax.terminals),
    expanding: items.filter((item) => next[item]! >= syntax.terminals),
    lastItem: (production) => initialItem[production]! + syntax.productions[production]!.body.length,
  };
}

const casesText = (cases: [title: string, lines: string[]][]): string =>
  cases.map(([title, lines]) => [title, ...lines].join('\n')).join('\n\n');

/** The transition function δ of definition 2.6, case by case as in Example 2.1. */
export function listTransitions(grammar: Grammar): string {
  const { next, initialItem, alternatives } = grammar.syntax;
  const { matching, expanding, lastItem } = itemsOf(grammar);
  const [item, state] = [itemText.bind(undefined, grammar), stateText.bind(undefined, grammar)];
  const line = (from: string, read: string, top: string, to: string, action: string, result: number): string =>
    `δ(${from}, ${read}, ${top}) = (${to}, ${action}, ${item(result)})`;
  const expansions = (top: number): string[] =>
    ll1TableOf(grammar).rows[next[top]!]!.flatMap((production, terminal) =>
      line(
        state(terminal),
        'ε',
        item(top) + (top === 0 ? item(0) : 'γ'),
        state(terminal),
        'push',
        initialItem[production!]!,
      ),
    );
  const reductions = (below: number, at: string): string[] =>
    alternatives[next[below]!]!.map((production) =>
      line(at, 'ε', item(lastItem(production)) + item(below), at, 'pop', below + 1),
    );
  return casesText([
    ['Here a is any terminal or $, and γ any item.', []],
    ['(i) Initiation of look-ahead', [line('q⁰', 'a', item(0) + item(0), 'q_a', 'mod', 0)]],
    ['(ii) Expansion of start productions', expansions(0)],
    ['(iii) Expansion of non-start productions', expanding.flatMap(expansions)],
    [
      '(iv) Terminal symbol match',
      matching.map((top) => line(state(next[top]!), 'a', `${item(top)}γ`, 'q_a', 'mod', top + 1)),
    ],
    ['(v) Reduction of non-start productions', expanding.flatMap((below) => reductions(below, 'q_a'))],
    ['(vi) Reduction of start productions', reductions(0, state(END))],
    ['(vii) Final transition', [line(state(END), 'ε', item(1) + item(0), 'qᶠ', 'pop', 1)]],
  ]);
}

/** The programs, case by case as in Example 5.2. */
export function listPrograms(grammar: Grammar): string {
  const act = actOf(grammar);
  const { next, alternatives } = grammar.syntax;
  const { matching, expanding, lastItem } = itemsOf(grammar);
  const line = (top: number, below: number | undefined, program: Program): string =>
    `act(${itemText(grammar, top)}${below === undefined ? 'γ' : itemText(grammar, below)}) = ${programText(program)}`;
  const reductions = (below: number): string[] =>
    alternatives[next[below]!]!.map((index) =>
      line(lastItem(index), below, act.reduction(grammar.productions[index]!, below)),
    );
  return casesText([
    ['(iii) Expansion of non-start productions', expanding.map((item) => line(item, undefined, act.expansion(item)))],
    ['(iv) Terminal symbol match', matching.map((item) => line(item, undefined, MATCH))],
    ['(v) Reduction of non-start productions', expanding.flatMap(reductions)],
    ['(vi) Reduction of start productions', reductions(0)],
    ['(vii) Final transition', [line(1, 0, schemesOf(grammar).finalTransition())]],
  ]);
}

const ENTRIES_SHOWN = 4;
const TOKENS_SHOWN = 8;
const GRAPH_DEPTH_SHOWN = 6;
const MAX_TERM_LENGTH = 120;

/** A computation protocol, as in Figs. 13 to 15: each transition with the configuration that it leads to, its
 * program, and the registers of the new top. */
export function* protocol(job: Job): Generator<string> {
  const { grammar, input } = job;
  const { terminals } = input.tokens;
  const machine = new Machine(job);
  const { items, registers } = machine;
  const last = terminals.length - 1;
  const width = grammar.terminals.reduce((most, _, terminal) => Math.max(most, stateText(grammar, terminal).length), 0);
  /** The look-ahead is in the state, so the input goes on at the token after it. */
  const configuration = (step: number, transition: string, state: string, at: number): string => {
    const rest = shorten(input.tokens.text(Math.min(at, last), Math.min(at + TOKENS_SHOWN, last)), 3 * TOKENS_SHOWN);
    const end = at > last ? 'ε' : at + TOKENS_SHOWN < last || terminals.get(last) !== END ? '…' : '$';
    // The machine leaves out the second bottom symbol, which only the final transition takes away.
    const size = items.length + Number(state !== 'qᶠ');
    const entries = Array.from({ length: Math.min(size, ENTRIES_SHOWN) }, (_, depth) =>
      itemText(grammar, depth < items.length ? items.get(items.length - 1 - depth) : 0),
    );
    const pushdown = entries.join('') + (size > ENTRIES_SHOWN ? '…' : '');
    return `${step}. ${transition.padEnd(4)} ${state.padEnd(width)}  ${rest.replace(/\s+/g, ' ')}${end}  ${pushdown}`;
  };
  const state = (): string => stateText(grammar, terminals.get(machine.at));
  yield configuration(0, '', 'q⁰', 0);
  yield configuration(1, 'mod', state(), 1);
  for (let step = 2, running = true; running; step++) {
    running = machine.step();
    yield configuration(step, machine.transition, running ? state() : 'qᶠ', machine.at + 1);
    if (machine.program.length > 0) yield `     ${programText(machine.program)}`;
    const production = items.length > 1 ? actOf(grammar).productionOf(items.last()) : grammar.start.productions[0]!;
    const contents = registers
      .at(-1)!
      .flatMap(
        (pointer, slot) => `${registerName(production, occurrenceAt(production, slot))} = ${graphText(pointer!, 0)}`,
      );
    if (contents.length > 0) yield `     ${contents.join('  ')}`;
  }
}

function graphText(pointer: Pointer, depth: number): string {
  if (!(pointer instanceof Vertex)) return brief(pointer);
  const { label, successors } = pointer;
  if (label === 'nil') return label;
  if (depth === GRAPH_DEPTH_SHOWN) return '…';
  let operands = '';
  for (const successor of successors) {
    if (operands.length < MAX_TERM_LENGTH) operands += `${operands && ','}${graphText(successor, depth + 1)}`;
  }
  return shorten(`${typeof label === 'string' ? label : symbolName(label)}(${operands})`, MAX_TERM_LENGTH);
}
