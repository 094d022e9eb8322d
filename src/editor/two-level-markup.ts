import { Capitals, EMPTY, type ReadName } from '../grammar/capitals.js';
import { declaredNames, type ParsedFile } from '../grammar/parsed-file.js';
import { NotationScanner, type TokenGroup, type Token } from '../grammar/scanner.js';
import { loneName, type Statement } from '../grammar/statements.js';
import { Errors } from '../source/errors.js';
import type { OutlineEntry, Markup, Range, Role, Span } from './markup.js';

/** `targetOf` gives the name of the file that an `%include` has led to. */
export function twoLevelMarkup(
  files: readonly ParsedFile[],
  targetOf: (path: string, from: string) => string | undefined,
): Markup[] {
  const names = declaredNames(files.flatMap(({ statements }) => statements));
  const context = { capitals: new Capitals(names), declaresEmpty: names.includes(EMPTY) };
  return files.map((file) => {
    const { source, statements } = file;
    const rules = statements.filter((statement) => 'head' in statement);
    const phrases = rules.flatMap((rule) =>
      rule.kind === 'hyper-rule' ? [rule.head, ...rule.alternatives.flat()] : [],
    );
    const differences = statements.flatMap((statement) =>
      statement.kind === '%different' ? { offset: statement.tokens[0]?.offset ?? 0, tokens: statement.tokens } : [],
    );
    const includes = statements.flatMap((statement) => {
      const token = statement.kind === '%include' ? statement.tokens[0] : undefined;
      const target = token?.typed === undefined ? undefined : targetOf(token.typed, source.name);
      return target === undefined ? [] : { ...rangeOf(token!), path: token!.typed!, target };
    });
    return {
      file: source.name,
      text: source.text,
      spans: spansOf(file, context),
      entries: statements.flatMap(entryOf),
      notions: [...phrases, ...differences].filter(({ tokens }) => tokens.length > 0).map(phraseRange),
      includes,
    };
  });
}

interface Context {
  readonly capitals: Capitals;
  readonly declaresEmpty: boolean;
}

const rangeOf = ({ offset, end }: Pick<Token, 'offset' | 'end'>): Range => ({ from: offset, to: end });
const phraseRange = ({ offset, tokens }: TokenGroup): Range => ({ from: offset, to: tokens.at(-1)!.end });
const extentOf = (statement: Statement): Range => ({
  from: 'head' in statement ? statement.head.offset : statement.offset,
  to: statement.end,
});

function entryOf(statement: Statement): OutlineEntry[] {
  const tokens = 'head' in statement ? statement.head.tokens : statement.tokens;
  if (tokens.length === 0 || !('head' in statement || ['%token', '%different'].includes(statement.kind))) return [];
  const kind = statement.kind === 'hyper-rule' || statement.kind === '%different' ? 'rule' : 'declaration';
  return [{ ...extentOf(statement), kind, title: phraseRange({ offset: tokens[0]!.offset, tokens }) }];
}

/** The statements have their words. Comments, labels and separators are found in what lies between those. */
function spansOf({ source, statements }: ParsedFile, context: Context): Span[] {
  const scanner = new NotationScanner(source.text, new Errors(source));
  const spans: Span[] = [];
  let reached = 0;
  const add = (from: number, to: number, role: Role | undefined, more?: Partial<Span>): void => {
    // The scanner reads `(H1)` as three tokens.
    if (role === 'label' && spans.at(-1)?.role === role && spans.at(-1)!.to === from) from = spans.pop()!.from;
    if (role !== undefined && from < to) spans.push({ from, to, role, ...more });
    reached = to;
  };
  const fillTo = (end: number, isLabelled: boolean): void => {
    while (reached < end) {
      scanner.at = reached;
      const token = scanner.next();
      const gap = source.text.slice(reached, Math.min(token.offset, end));
      add(reached + gap.length - gap.trimStart().length, reached + gap.trimEnd().length, 'comment');
      const isColon = token.kind === ':' || token.kind === '::';
      const isLabel = isLabelled && (token.kind === 'word' || token.kind === 'capitals');
      add(token.offset, Math.min(token.end, end), isColon ? 'operator' : isLabel ? 'label' : undefined);
    }
  };
  const addToken = (token: Token, marks: Role | undefined, definition?: Range): void => {
    // A range that is printed with dots brings tokens that stand nowhere.
    if (token.offset < reached) return;
    fillTo(token.offset, false);
    const readings = token.kind === 'capitals' ? context.capitals.read(token.text) : undefined;
    if (readings === undefined || source.text.slice(token.offset, token.end) !== token.text)
      return add(
        token.offset,
        token.end,
        token.kind === 'quoted' ? 'string' : token.kind === 'word' ? marks : undefined,
      );
    for (const reading of readings) addMetanotion(reading, definition);
  };
  const addMetanotion = ({ name, metanotion }: ReadName, definition?: Range): void => {
    const [from, to] = [reached, reached + name.length];
    if (metanotion === EMPTY && !context.declaresEmpty) add(from, to, 'keyword');
    else add(from, to, 'metanotion', { name: metanotion, suffix: name.length - metanotion.length, definition });
  };
  /** The `NAME` of a message's `{NAME}` is a use of that metanotion, and is renamed with it. */
  const addMessage = ({ offset, end }: Token): void => {
    fillTo(offset, false);
    for (const { 0: name, index } of source.text.slice(offset, end).matchAll(/(?<=\{)[A-Z]+\d*(?=\})/g)) {
      const readings = context.capitals.read(name);
      if (readings?.length !== 1) continue;
      add(reached, offset + index, 'string');
      addMetanotion(readings[0]!);
    }
    add(reached, end, 'string');
  };

  const isLabelled = statements.some((statement) => 'head' in statement && statement.label !== undefined);
  for (const statement of statements) {
    const extent = extentOf(statement);
    fillTo(extent.from, isLabelled);
    if ('head' in statement) {
      const defines = statement.kind === 'metarule' && loneName(statement) !== undefined;
      for (const token of statement.head.tokens) addToken(token, 'head', defines ? extent : undefined);
      for (const { tokens } of statement.alternatives.flat()) for (const token of tokens) addToken(token, undefined);
    } else {
      const { kind, offset, end, tokens, pattern } = statement;
      add(offset, offset + /^%[\w-]*/.exec(source.text.slice(offset, end))![0].length, 'keyword');
      const slash = pattern === undefined ? end : source.text.indexOf('/', offset);
      for (const [at, token] of tokens.filter((token) => token.offset < slash).entries()) {
        if (at === 0 && kind === '%message' && token.kind === 'quoted') addMessage(token);
        else
          addToken(
            token,
            kind === '%different' ? 'head' : undefined,
            kind === '%token' && at === 0 ? extent : undefined,
          );
      }
      if (slash < end) add(slash, end, 'pattern');
    }
  }
  fillTo(source.text.length, isLabelled);
  return spans;
}
