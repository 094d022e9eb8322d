import { FullPattern, envelopeOf } from '../../grammar/pattern/full-pattern.js';
import type { Pattern } from '../../grammar/pattern/pattern.js';
import { Budget, Exhausted } from '../budget.js';
import type { Grammar, Nonterminal } from '../model/grammar.js';
import type { Slip } from '../model/scheme.js';
import { Scanner } from '../parsing/scanner.js';
import { Spellings } from '../parsing/spellings.js';

/** A pattern may backtrack for ever on its own texts. */
const STEPS_FOR_A_TOKEN = 100_000;
/** How many texts are tried, of a token and of each look-around. */
const SAMPLES = 40;

/** Tokens that the scanner can never take, or that match the empty text. */
export function tokenSlips(grammar: Grammar): Slip[] {
  return grammar.nonterminals.flatMap((token) => {
    try {
      const budget = new Budget({ maxSteps: STEPS_FOR_A_TOKEN });
      const problem = token.isToken && budget.spend(() => problemOf(grammar, token, budget));
      return problem ? { at: token.at, message: `the token ${token.name} ${problem}` } : [];
    } catch (error) {
      if (error instanceof Exhausted) return [];
      throw error;
    }
  });
}

function problemOf(grammar: Grammar, token: Nonterminal, budget: Budget): string | undefined {
  const spellings = new Spellings(grammar, token, budget);
  const { terminal, pattern, envelope } = spellings;
  if (envelope !== undefined && envelope.language.longestText < 1)
    return 'can never match: its pattern takes no character';
  if (envelope !== undefined && spellings.first(1).length === 0) {
    const { language } = envelope;
    const earlier = grammar.terminals.slice(1, terminal).flatMap(({ spelling }) => {
      if (spelling instanceof FullPattern) return envelopeOf([spelling])?.language.overlaps(language) ? spelling : [];
      return language.matches(spelling!) ? literal(spelling!) : [];
    });
    const covers = (patterns: FullPattern[]): boolean => envelopeOf(patterns)?.language.includes(language) === true;
    const scanner = new Scanner(grammar, budget);
    const [example] = language.texts();
    const rival = grammar.terminals[scanner.whole(example!)];
    const reason = `earlier terminals take all its texts, as ${rival?.name} takes ${JSON.stringify(example)}`;
    if (rival && covers(earlier.filter((one) => envelopeOf([one])!.isExact))) return `can never match: ${reason}`;
    if (rival && covers(earlier) && !winsSomewhere(spellings, language, earlier, scanner))
      return `can never match as a word of its own: ${reason}`;
  }
  return pattern.match('', 0, budget) === 0 ? 'matches the empty text, which the scanner never takes' : undefined;
}

/**
 * A rival that looks around may give way, as `/[a-z]+(?!\()/` does before a bracket. So the token is tried on its own
 * texts and on those that the rivals look for, and beside each of the latter.
 */
function winsSomewhere({ terminal }: Spellings, language: Pattern, rivals: FullPattern[], scanner: Scanner): boolean {
  const sought = rivals.flatMap(({ lookedFor }) => lookedFor.flatMap(samplesOf));
  const texts = [...samplesOf(language), ...sought.filter((text) => language.matches(text))];
  const runTogether = (left: string, right: string): boolean => /\w$/.test(left) && /^\w/.test(right);
  return [' ', '\n', ...sought].some((beside) =>
    texts.some(
      (text) =>
        (!runTogether(text, beside) && scanner.next(text + beside, 0) === terminal) ||
        (!runTogether(beside, text) && scanner.next(beside + text, beside.length) === terminal),
    ),
  );
}

function samplesOf(language: Pattern): string[] {
  const samples: string[] = [];
  if (language.shortestText < Infinity) for (const text of language.texts()) if (samples.push(text) === SAMPLES) break;
  return samples;
}

const literal = (text: string): FullPattern =>
  new FullPattern([...text].map((character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join(''));
