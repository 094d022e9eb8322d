/*
 * Precedence, for a grammar that keeps other conflicts and so needs the general parser. A tree is kept if an LR parser
 * could build it without an action that precedence rules out. So the declarations mean the same with either parser.
 */
import type { Analysis } from './analysis.js';
import { Forest, NONE, TOKEN } from './forest.js';
import { type Meter, bit, saturate } from './grammar.js';
import type { Ints } from './ints.js';
import type { LalrAutomaton, State } from './lalr-states.js';

/** A span, as the parser comes to it in one state. */
interface Phrase {
  readonly span: number;
  readonly state: State;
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
  const phraseOf = (span: number, state: State): Phrase => {
    const key = span * automaton.states.length + state.index;
    if (!phrases.has(key)) phrases.set(key, { span, state, options: [], parents: [], reach: -1 });
    return phrases.get(key)!;
  };
  const read = (phrase: Phrase, production: number, spans: readonly number[]): Option => {
    const children: Phrase[] = [];
    let { state } = phrase;
    let at = forest.start.get(phrase.span);
    for (const symbol of productions[production]!.body) {
      if (symbol >= terminals) {
        const child = phraseOf(spans[children.length]!, state);
        child.parents.push(phrase);
        children.push(child);
        at = forest.end.get(child.span);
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
  const lengthOf = ({ span }: Phrase): number => forest.end.get(span) - forest.start.get(span);
  saturate(
    [...phrases.values()].reverse().sort((a, b) => lengthOf(a) - lengthOf(b)),
    (phrase) => {
      const before = phrase.reach;
      for (const option of phrase.options) phrase.reach = Math.max(phrase.reach, reachOf(option));
      return phrase.reach > before ? phrase.parents : undefined;
    },
  );
  return whole.reach === WHOLE ? copy(analysis, forest, whole, meter) : { unexpected: whole.reach };
}

/** A new forest of the options that are not stopped, with a span for each phrase. */
function copy(analysis: Analysis, old: Forest, whole: Phrase, meter: Meter): { forest: Forest; root: number } {
  const forest = new Forest(analysis, meter, () => NONE);
  const spans = new Map<Phrase, number>();
  const spanOf = (phrase: Phrase): number => {
    const { span } = phrase;
    if (!spans.has(phrase))
      spans.set(phrase, forest.addSpan(old.symbol.get(span), old.start.get(span), old.end.get(span)));
    return spans.get(phrase)!;
  };
  const root = spanOf(whole);
  for (const [phrase, span] of spans) {
    for (const { production, children } of phrase.options.filter((option) => reachOf(option) === WHOLE)) {
      let entry = forest.addEntry(analysis.initialItem[production]!, forest.start.get(span));
      let position = 0;
      for (const symbol of analysis.grammar.productions[production]!.body)
        entry = forest.addSuccessor(entry, symbol < analysis.grammar.terminals ? TOKEN : spanOf(children[position++]!));
      forest.addFinished(span, entry);
    }
  }
  old.release();
  return { forest, root };
}
