import type { Errors } from '../source/errors.js';
import { atDirective, readDirective, type Directive } from './directives.js';
import { BRACKETED_LABEL, DOTTED_LABEL, HEADING } from './printed.js';
import { withRanges } from './ranges.js';
import type { TokenGroup, NotationScanner, Token } from './scanner.js';

/** A rule as it is written, before its capitals are told apart. */
export interface RuleStatement {
  readonly kind: 'metarule' | 'hyper-rule';
  readonly label: string | undefined;
  /** Where it starts, if it does so with a label in brackets. */
  readonly bracket: number | undefined;
  readonly head: TokenGroup;
  /** Whether an arrow stands for its colon. */
  readonly arrow: boolean;
  readonly alternatives: TokenGroup[][];
  readonly end: number;
}

export type Statement = RuleStatement | Directive;

/** Which conventions of print apply. Each function is given the offset of a sign; without it, none is read so. */
export interface Conventions {
  /** Whether there may be headings, arrows, dots and labels that end in a full stop. */
  readonly printed: boolean;
  readonly isBar: ((offset: number) => boolean) | undefined;
  /** Of brackets before a rule. */
  readonly isLabel: ((offset: number) => boolean) | undefined;
  /** Of an alternative: whether its rule may have ranges. */
  readonly isRange: ((offset: number) => boolean) | undefined;
}

/** The name of a rule whose head is one run of capitals. */
export function loneName({ head: { tokens } }: RuleStatement): string | undefined {
  return tokens.length === 1 && tokens[0]!.kind === 'capitals' ? tokens[0]!.text : undefined;
}

/** A colon with no other sign that ends a head before it. Where a rule has one, an arrow in its head is two marks. */
const COLON_AHEAD = /(?:[^:;,.{"'#\r\n]|\{[^}]*\}){0,10000}:/y;
const LABEL_BEFORE = /([A-Za-z])\)/y;
const STAR = /\*/y;
const LABEL_AFTER = /\(([^():;{}"#\r\n]+)\)/y;

/** Reads to the end of the text, whatever errors it meets. */
export function readStatements(scanner: NotationScanner, errors: Errors, conventions: Conventions): Statement[] {
  const statements: Statement[] = [];
  while (!scanner.atEnd()) {
    scanner.signs = {};
    if (conventions.printed && scanner.take(HEADING)) continue;
    const statement = atDirective(scanner) ? readDirective(scanner, errors) : readRule(scanner, errors, conventions);
    if (statement) statements.push(statement);
  }
  return statements;
}

/** The tokens up to the next separator, and that separator. */
function readPhrase(scanner: NotationScanner): { phrase: TokenGroup; separator: Token } {
  const tokens: Token[] = [];
  for (;;) {
    const token = scanner.next();
    const { kind } = token;
    if (kind === 'word' || kind === 'capitals' || kind === 'quoted' || kind === 'epsilon') tokens.push(token);
    else return { phrase: { offset: (tokens[0] ?? token).offset, tokens }, separator: token };
  }
}

function readRule(scanner: NotationScanner, errors: Errors, conventions: Conventions): RuleStatement | undefined {
  const { printed, isBar, isLabel, isRange } = conventions;
  scanner.leftOpen = false;
  const start = scanner.at;
  const bracketed = isLabel?.(start) ? scanner.take(BRACKETED_LABEL) : undefined;
  const label = (
    bracketed ??
    scanner.take(LABEL_BEFORE) ??
    (printed ? scanner.take(DOTTED_LABEL) : undefined)
  )?.findLast(Boolean);
  if (label !== undefined && !scanner.atEnd()) scanner.take(STAR);
  scanner.signs = { arrow: printed && !scanner.atEnd() && !scanner.look(COLON_AHEAD) };
  const head = readHead(scanner, errors);
  if (head === undefined) return undefined;
  scanner.signs = { isBar, dots: printed };
  const written = readAlternatives(scanner, errors);
  const hasRanges = isRange && written.flat().some(({ offset }) => isRange(offset));
  const alternatives = hasRanges ? withRanges(written, errors) : written;
  const end = scanner.at;
  return { ...head, bracket: bracketed && start, alternatives, end, label: readLabelAfter(scanner) ?? label };
}

function readHead(
  scanner: NotationScanner,
  errors: Errors,
): Pick<RuleStatement, 'kind' | 'head' | 'arrow'> | undefined {
  const { phrase: head, separator } = readPhrase(scanner);
  const last = head.tokens.at(-1);
  if (separator.kind === ':' || separator.kind === '::') {
    if (last === undefined) errors.add(separator.offset, `a rule needs a head before its "${separator.kind}"`);
    return {
      kind: separator.kind === ':' ? 'hyper-rule' : 'metarule',
      head,
      arrow: scanner.text[separator.offset] !== ':',
    };
  }
  if (last === undefined && separator.kind === '.') errors.add(separator.offset, 'this full stop ends no rule');
  else if (!scanner.leftOpen) {
    const hint = 'or does the full stop before it end a rule too soon?';
    errors.add(head.offset, `this starts a rule, but no ":" or "::" follows its head. Is one missing, ${hint}`);
  }
  for (let token = separator; token.kind !== '.' && token.kind !== 'end';) token = scanner.next();
  readLabelAfter(scanner);
  return undefined;
}

function readAlternatives(scanner: NotationScanner, errors: Errors): TokenGroup[][] {
  const alternatives: TokenGroup[][] = [[]];
  for (;;) {
    const start = scanner.at;
    const { phrase, separator } = readPhrase(scanner);
    const { kind } = separator;
    if (kind === ',' || kind === ';' || kind === '.') {
      alternatives.at(-1)!.push(phrase);
      if (kind === '.') return alternatives;
      if (kind === ';') alternatives.push([]);
      continue;
    }
    // The next rule most likely starts where a line does; a metaproduction rule, in any case, at its name.
    const { tokens } = phrase;
    let next = kind === 'end' ? tokens.length : tokens.findLastIndex((token) => token.startsLine);
    if (next < 0 && kind === '::' && tokens.at(-1)?.kind === 'capitals') next = tokens.length - 1;
    if (next < 0) {
      errors.add(
        separator.offset,
        `a second "${kind}" in one rule. Is a full stop missing before it, or is ";" meant?`,
      );
      continue;
    }
    if (!scanner.leftOpen) errors.add(tokens[next - 1]?.end ?? start, 'this rule has no full stop: end it with "."');
    scanner.at = tokens[next]?.offset ?? scanner.at;
    // The last member may hold more errors, unless it ends in what may be the rule's label.
    if (tokens[next - 1]?.marks[0] !== ')')
      alternatives.at(-1)!.push({ offset: phrase.offset, tokens: tokens.slice(0, next) });
    return alternatives;
  }
}

/** `(H1)` is a label only as the last thing on the line of the full stop; else it starts the next head. */
function readLabelAfter(scanner: NotationScanner): string | undefined {
  if (scanner.atLineEnd()) return undefined;
  const offset = scanner.at;
  const label = scanner.take(LABEL_AFTER)?.[1]!.trim();
  if (label && scanner.atLineEnd()) return label;
  scanner.at = offset;
  return undefined;
}
