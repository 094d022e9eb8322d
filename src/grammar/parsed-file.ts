import { Errors } from '../source/errors.js';
import type { Source } from '../source/source.js';
import { Capitals } from './capitals.js';
import type { GrammarFile } from './grammar.js';
import { NotationScanner, type Token } from './scanner.js';
import { SYMBOL } from './spelling.js';
import { loneName, readStatements, type Conventions, type RuleStatement, type Statement } from './statements.js';

/** A file cut into statements. Their offsets, and those of the errors, are within the file. */
export interface ParsedFile extends GrammarFile {
  readonly statements: readonly Statement[];
  readonly errors: Errors;
  readonly mended: ReadonlyMap<string, readonly string[]>;
}

/** Bars that are all that stands between two separators, as in `SIGN :: +; |; ||.` */
const WHOLE_ALTERNATIVE = /(?<=(?:[:;→⟶]|->|::=)\s{0,80}\|{0,8})\|{1,8}\s{0,80}[;.]/y;

/**
 * By all the conventions of print if that is asked for, here or by a line in the file. Otherwise only the `signs`, which
 * are offsets in the grammar, are read so.
 */
export function parseFile(source: Source, base: number, printed: boolean, signs?: ReadonlySet<number>): ParsedFile {
  const parse = (conventions: Conventions): ParsedFile => {
    const errors = new Errors(source);
    const scanner = new NotationScanner(source.text, errors);
    const statements = readStatements(scanner, errors, conventions);
    const { mended, comments } = scanner;
    return { source, base, printed: conventions.printed, statements, errors, mended, comments };
  };
  const isSign = signs && ((offset: number): boolean => signs.has(base + offset));
  const plain = printed ? undefined : parse({ printed, isBar: isSign, isLabel: isSign, isRange: isSign });
  if (plain && !plain.statements.some(({ kind }) => kind === '%printed')) return plain;

  const isBar = (offset: number): boolean => {
    WHOLE_ALTERNATIVE.lastIndex = offset;
    return !WHOLE_ALTERNATIVE.test(source.text);
  };
  const all = { printed: true, isBar, isLabel: () => true, isRange: () => true };
  // A first reading shows whether some head needs the bar as a mark, and which kinds of rule all have labels.
  const first = parse(all);
  const rules = withSingleColons([first])[0]!.statements.filter((statement) => 'head' in statement);
  const hasBar = ({ head }: RuleStatement): boolean =>
    head.tokens.some(({ marks }) =>
      marks.some((piece) => (typeof piece === 'string' ? piece : piece.mark).includes('|')),
    );
  const unlabelled = new Set(rules.flatMap(({ kind, label }) => (label === undefined ? kind : [])));
  const marks = new Set(rules.flatMap(({ kind, bracket }) => (unlabelled.has(kind) ? (bracket ?? []) : [])));
  const bars = !rules.some(hasBar);
  if (bars && marks.size === 0) return first;
  return parse({ ...all, isBar: bars ? isBar : undefined, isLabel: (offset) => !marks.has(offset) });
}

/** The metanotions that some statements declare. */
export function declaredNames(statements: readonly Statement[]): string[] {
  return statements.flatMap((statement) => {
    if (statement.kind === 'metarule') return loneName(statement) ?? [];
    return statement.kind === '%token' && statement.tokens[0]?.kind === 'capitals' ? statement.tokens[0].text : [];
  });
}

/** In a printed file, `N: i; N i.` is a metaproduction rule if nothing else declares `N`. */
export function withSingleColons(files: readonly ParsedFile[]): readonly ParsedFile[] {
  if (!files.some(({ printed }) => printed)) return files;
  const declared = new Capitals(declaredNames(files.flatMap(({ statements }) => statements)));
  /** Each with the first rule that declares it so. */
  const names = new Map<string, RuleStatement>();
  const reread = (rule: Statement): Statement => {
    if (rule.kind !== 'hyper-rule') return rule;
    const name = loneName(rule);
    if (name === undefined || declared.read(name) || (/\d/.test(name) && names.has(name.replace(/\d+/, ''))))
      return rule;
    // A later rule for the name adds to the first, unless it has what only a hyper-rule has, or a colon for its arrow.
    const first = names.get(name);
    const hasMembers = rule.alternatives.some(
      (phrases) => phrases.length > 1 || endsInTerminal(phrases[0]?.tokens.at(-1)),
    );
    if (first && (hasMembers || (first.arrow && !rule.arrow))) return rule;
    names.set(name, first ?? rule);
    return { ...rule, kind: 'metarule' };
  };
  return files.map((file) => (file.printed ? { ...file, statements: file.statements.map(reread) } : file));
}

function endsInTerminal(last: Token | undefined): boolean {
  return last?.kind === 'quoted' || last?.marks[0] === SYMBOL;
}
