/*
 * Precedence, for a grammar that keeps other conflicts and so needs the general parser. A tree is kept if an LR parser
 * could build it without an action that precedence rules out. So the declarations mean the same with either parser.
 */
import type { Analysis } from './analysis.js';
import type { Forest } from './forest.js';
import { type Meter, bit, saturate } from './grammar.js';
import type { Ints } from './ints.js';
import type { LalrAutomaton, LalrState } from './lalr-states.js';

/** A span, as the parser comes to it in one state. */
interface Phrase {
  /** Its number as a span of the pruned forest. */
  readonly index: number;
  readonly span: number;
  readonly state: LalrState;
  readonly options: Option[];
  readonly parents: Phrase[];
  /** The furthest token at which one of its trees is stopped, or `WHOLE` if one is not. It only grows. */
  reach: number;
}

/** A derivation of a phrase. Its children go only as far as the token at which it is stopped itself. */
interface Option {
  readonly production: number;
  readonly children: readonly Phrase[];
  readonly stop: number;
}

const WHOLE = Infinity;

const reachOf = ({ children, stop }: Option): number => Math.min(stop, ...children.map(({ reach }) => reach));

/** The trees that are kept; or, if none is, the first token that none of them gets past. */
export function pruned(
  analysis: Analysis,
  automaton: LalrAutomaton,
  tokens: Ints,
  { forest, root }: { readonly forest: Forest; readonly root: number },
  meter: Meter,
): { forest: Forest; root: number } | { unexpected: number } {
  const { terminals, productions } = analysis.grammar;
  const phrases = new Map<number, Phrase>();
  const phraseOf = (span: number, state: LalrState): Phrase => {
    const key = span * automaton.states.length + state.index;
    if (!phrases.has(key)) phrases.set(key, { index: phrases.size, span, state, options: [], parents: [], reach: -1 });
    return phrases.get(key)!;
  };
  const read = (phrase: Phrase, production: number, spans: readonly number[]): Option => {
    const children: Phrase[] = [];
    let { state } = phrase;
    let at = forest.startOf(phrase.span);
    for (const symbol of productions[production]!.body) {
      if (symbol >= terminals) {
        const child = phraseOf(spans[children.length]!, state);
        child.parents.push(phrase);
        children.push(child);
        at = forest.endOf(child.span);
      } else if (state.shifts & bit(symbol)) at++;
      else return { production, children, stop: at };
      state = state.successors.get(symbol)!;
    }
    return { production, children, stop: state.reductions.get(production)! & bit(tokens.get(at)) ? WHOLE : at };
  };

  const whole = phraseOf(root, automaton.states[0]!);
  for (const phrase of phrases.values()) {
    for (const { production, children } of forest.derivations(phrase.span))
      phrase.options.push(read(phrase, production, children));
  }
  // The shortest first, so that few need a second visit.
  const lengthOf = ({ span }: Phrase): number => forest.endOf(span) - forest.startOf(span);
  saturate(
    [...phrases.values()].reverse().sort((a, b) => lengthOf(a) - lengthOf(b)),
    (phrase) => {
      const before = phrase.reach;
      for (const option of phrase.options) phrase.reach = Math.max(phrase.reach, reachOf(option));
      return phrase.reach > before ? phrase.parents : undefined;
    },
  );
  if (whole.reach !== WHOLE) return { unexpected: whole.reach };
  return { forest: viewOf(forest, [...phrases.values()], meter), root: whole.index };
}

/** The forest of the options that are not stopped, with a span for each phrase. */
function viewOf(forest: Forest, phrases: readonly Phrase[], meter: Meter): Forest {
  return {
    size: phrases.length,
    symbolOf: (index) => forest.symbolOf(phrases[index]!.span),
    startOf: (index) => forest.startOf(phrases[index]!.span),
    endOf: (index) => forest.endOf(phrases[index]!.span),
    derivations: (index, limit) =>
      phrases[index]!.options.filter((option) => (meter.tick(), reachOf(option) === WHOLE))
        .slice(0, limit)
        .map(({ production, children }) => ({ production, children: children.map((child) => child.index) })),
    release: () => forest.release(),
  };
}
