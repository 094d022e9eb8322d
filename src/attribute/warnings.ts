import { type Diagnostic, diagnose } from '../source/diagnostic.js';
import { type Grammar, type Nonterminal, perGrammar } from './model/grammar.js';
import { type Attribute, type Occurrence, type Slip, occurrence } from './model/scheme.js';
import { relevanceTo } from './parsing/relevance.js';
import { Scanner } from './parsing/scanner.js';
import { Spellings } from './parsing/spellings.js';
import { envelopeOf } from './patterns/envelope.js';
import { Pattern } from './patterns/pattern.js';
import { Budget, Exhausted } from './budget.js';
import { listOf } from './wording.js';

/** In the order of the text. */
export const warningsOf: (grammar: Grammar) => readonly Diagnostic[] = perGrammar((grammar) =>
  [...grammar.scheme.slips, ...uselessSymbols(grammar), ...unusedAttributes(grammar), ...tokenSlips(grammar)]
    .sort((a, b) => a.at - b.at)
    .map(({ at, message }) => diagnose(grammar.scheme.source, at, message, 'warning')),
);

const isUseful = ({ syntax }: Grammar, { symbol }: Nonterminal): boolean => syntax.alternatives[symbol]!.length > 0;

function uselessSymbols(grammar: Grammar): Slip[] {
  return grammar.nonterminals.flatMap((one) => {
    if (isUseful(grammar, one) || one.isRepetition) return [];
    const problem = grammar.syntax.productive[one.symbol] ? 'is used in no sentence' : 'derives no string of terminals';
    return { at: one.at, message: `${one.name} ${problem}` };
  });
}

/** One warning for each name, and none for an attribute that only feeds other unused ones. */
function unusedAttributes(grammar: Grammar): Slip[] {
  const { inherited, synthesized } = relevanceTo(grammar, ({ symbols }) =>
    symbols[0] === grammar.start ? grammar.results.map((attribute) => occurrence(0, attribute)) : [],
  );
  const feeding = new Set(
    grammar.productions.flatMap(({ symbols, rules }) => {
      const attributeAt = ({ position, attribute }: Occurrence): Attribute => symbols[position]!.attributes[attribute]!;
      return rules.flatMap(({ target, reads }) =>
        reads.map(attributeAt).filter(({ name }) => name !== attributeAt(target).name),
      );
    }),
  );
  const unused = new Map<string, { at: number; owners: string[] }>();
  for (const one of grammar.nonterminals) {
    if (one.isToken || one.isRepetition || !isUseful(grammar, one)) continue;
    const used = new Set([...inherited[one.symbol]!, ...synthesized[one.symbol]!]);
    one.attributes.forEach(({ name, implicit, at = one.at }, attribute) => {
      if (implicit || used.has(attribute) || feeding.has(one.attributes[attribute]!)) return;
      if (!unused.has(name)) unused.set(name, { at, owners: [] });
      unused.get(name)!.owners.push(one.name);
    });
  }
  return [...unused].map(([name, { at, owners }]) => ({
    at,
    message: `the attribute ${name} of ${listOf(owners, 'and')} is unused: no result, condition or output depends on it`,
  }));
}

/** A pattern may backtrack for ever on its own texts. */
const STEPS_FOR_A_TOKEN = 100_000;

function tokenSlips(grammar: Grammar): Slip[] {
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
  const { terminal, envelope } = spellings;
  const pattern = grammar.terminals[terminal]!.spelling as Pattern;
  if (envelope !== undefined && envelope.language.longestText < 1)
    return 'can never match: its pattern takes no character';
  if (envelope !== undefined && spellings.first(1).length === 0) {
    const earlier = grammar.terminals.slice(1, terminal).flatMap(({ spelling }) => {
      if (spelling instanceof Pattern) return envelopeOf([spelling])?.isExact ? spelling : [];
      return envelope.language.matches(spelling!) ? literal(spelling!) : [];
    });
    const [example] = envelope.language.texts();
    const rival = grammar.terminals[new Scanner(grammar, budget).whole(example!)];
    if (rival !== undefined && envelopeOf(earlier)?.language.includes(envelope.language))
      return `can never match: earlier terminals take all its texts, as ${rival.name} takes ${JSON.stringify(example)}`;
  }
  return pattern.match('', 0, budget) === 0 ? 'matches the empty text, which the scanner never takes' : undefined;
}

const literal = (text: string): Pattern =>
  Pattern.read([...text].map((character) => `\\u{${character.codePointAt(0)!.toString(16)}}`).join('')) as Pattern;
