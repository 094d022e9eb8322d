import type { Hypernotion } from '../notion/hypernotion.js';
import { tokenText } from '../notion/token-mark.js';
import { readAssumption, readContextual, readMessage, readWeight } from './annotations.js';
import { Capitals, EMPTY } from './capitals.js';
import type { Directive } from './directives.js';
import type { ParsedFiles } from './files.js';
import type {
  Assumption,
  Difference,
  Grammar,
  HyperRule,
  Member,
  Message,
  Metarule,
  Quoted,
  Rule,
  Weight,
} from './grammar.js';
import { hypernotionOf, markOf, type Context } from './hypernotions.js';
import { declaredNames, type ParsedFile } from './parsed-file.js';
import type { Pattern } from './pattern/pattern.js';
import type { TokenGroup, Token } from './scanner.js';
import { loneName, type RuleStatement, type Statement } from './statements.js';

type InFile = Context & ParsedFile;

/** Makes one grammar of the statements of its files. What is wrong goes to the errors of the file that has it. */
export class GrammarBuilder {
  private readonly metarules = new Map<string, Metarule & { alternatives: Hypernotion[] }>();
  private readonly rules: HyperRule[] = [];
  private readonly symbols = new Set<string>();
  private readonly tokens = new Map<string, Pattern>();
  private readonly tokenLines = new Map<string, Rule>();
  private readonly words: Hypernotion[] = [];
  private readonly different: Difference[] = [];
  private readonly assumptions: Assumption[] = [];
  private readonly messages: Message[] = [];
  private readonly spellings: Message[] = [];
  private readonly weights: Weight[] = [];
  private readonly contextual: Quoted[] = [];
  private readonly starts = new Map<ParsedFile['source'], Hypernotion>();
  private layout: Pattern[] | undefined;
  private quotes = false;
  /** The marks of tokens in heads and metarules. */
  private readonly written = new Set<string>();

  constructor(private readonly read: ParsedFiles) {}

  build(): Grammar {
    const statements = this.read.files.flatMap((file) => file.statements);
    const has = (kind: Statement['kind']): boolean => statements.some((statement) => statement.kind === kind);
    const names = this.names(statements);
    const declarations = {
      capitals: new Capitals(names),
      declaresEmpty: names.includes(EMPTY),
      hasTokens: has('%token'),
      ignoreCase: has('%ignore-case'),
    };
    const files = this.read.files.map((file) => ({ ...file, ...declarations }));
    // Hyper-rules come last, as what a member in quotes means depends on the rest.
    for (const file of files) for (const statement of file.statements) this.declare(statement, file);
    for (const file of files) {
      for (const statement of file.statements) if (statement.kind === 'hyper-rule') this.addHyperRule(statement, file);
    }

    const { metarules, rules, tokens, tokenLines, words, layout, different } = this;
    const typed = new Map<string, string[]>();
    for (const { mended } of files)
      for (const [text, ways] of mended) typed.set(text, [...(typed.get(text) ?? []), ...ways]);
    const start = this.starts.get(files[this.read.start ?? 0]!.source);
    return {
      name: files[0]!.source.name,
      source: files[0]!.source,
      files: files.map(({ source, base, printed, comments }) => ({ source, base, printed, comments })),
      metarules,
      rules,
      tokens,
      tokenLines,
      words,
      layout,
      ignoreCase: declarations.ignoreCase,
      different,
      assumptions: this.assumptions,
      messages: this.messages,
      spellings: this.spellings,
      weights: this.weights,
      contextual: this.contextual,
      typed,
      symbols: [...this.symbols],
      implicitSymbols: !this.quotes,
      start: start ?? (rules.find(({ head }) => isProgram(head)) ?? rules[0])?.head,
    };
  }

  private names(all: readonly Statement[]): string[] {
    const names = declaredNames(all);
    const declared = new Capitals(names);
    // One colon too few is one error, not one at each use of the name.
    for (const { statements, errors } of this.read.files) {
      for (const rule of statements) {
        const name = rule.kind === 'hyper-rule' && loneName(rule);
        if (!name || declared.read(name)) continue;
        errors.add(rule.head.offset, () => `${declared.explain(name)} (to declare it here, write "::" for ":")`);
        names.push(name);
      }
    }
    return names;
  }

  private declare(statement: Statement, file: InFile): void {
    if ('tokens' in statement) return this.addDirective(statement, file);
    const phrases = statement.kind === 'metarule' ? statement.alternatives.flat() : [statement.head];
    for (const { tokens } of file.hasTokens ? phrases : [])
      for (const { typed } of tokens) if (typed !== undefined) this.written.add(markOf(typed, file));
    if (statement.kind === 'metarule') this.addMetarule(statement, file);
  }

  private addMetarule(rule: RuleStatement, file: InFile): void {
    const { label, head, end } = rule;
    const { errors } = file;
    const name = loneName(rule);
    if (name === undefined)
      return errors.add(head.offset, 'one name in capitals must stand before "::"; a hyper-rule has a single ":"');
    if (this.tokens.has(name)) errors.add(head.offset, `${name} is a %token already, and can have no rule as well`);
    const metarule = this.metarules.get(name) ?? { ...placed(file, head.offset, end, label), name, alternatives: [] };
    this.metarules.set(name, metarule);
    for (const phrases of rule.alternatives) {
      const second = phrases[1];
      if (second) errors.add(second.offset, 'a metaproduction rule has no members: put ";" or a space for the ","');
      for (const phrase of phrases) {
        refuseBars(phrase, file);
        metarule.alternatives.push(hypernotionOf(phrase, 'a metaproduction rule', file));
      }
    }
  }

  private addHyperRule({ label, head, alternatives, end }: RuleStatement, file: InFile): void {
    const sides = (context: InFile): Pick<HyperRule, 'head' | 'alternatives'> => ({
      head: hypernotionOf(head, 'the head of a rule', context),
      alternatives: alternatives.map((phrases) =>
        phrases
          .map((phrase) => this.memberOf(phrase, context))
          .filter((member) => member.kind === 'quoted' || member.parts.length > 0),
      ),
    });
    const hasEmpty = ({ tokens }: TokenGroup): boolean => tokens.some(({ text }) => text.includes(EMPTY));
    const losesEmpty = !file.declaresEmpty && (hasEmpty(head) || alternatives.some((some) => some.some(hasEmpty)));
    this.rules.push({
      ...placed(file, head.offset, end, label),
      index: this.rules.length,
      ...sides(file),
      ...(losesEmpty && { asWritten: sides({ ...file, declaresEmpty: true }) }),
    });
  }

  private memberOf(phrase: TokenGroup, file: InFile): Member {
    const { tokens } = phrase;
    refuseBars(phrase, file);
    const quoted = tokens.find(
      (token) => token.kind === 'quoted' && (tokens.length === 1 || !this.isMark(token, file)),
    );
    if (quoted === undefined) return hypernotionOf(phrase, 'a member', file);
    const stray = quoted === tokens[0] ? tokens[1] : quoted;
    const why = file.hasTokens ? ', unless a %token matches its text' : '';
    if (stray) file.errors.add(stray.offset, `a terminal in quotes is a member on its own${why}: put "," before this`);
    this.quotes = true;
    return { kind: 'quoted', offset: file.base + quoted.offset, spelling: quoted.text };
  }

  private isMark({ typed }: Token, file: InFile): boolean {
    const mark = markOf(typed!, file);
    const matches = (pattern: Pattern): boolean =>
      (file.ignoreCase ? pattern.folded : pattern).matches(tokenText(mark));
    return this.written.has(mark) || [...this.tokens.values()].some(matches);
  }

  private addDirective(directive: Directive, file: InFile): void {
    const { kind, offset, end, tokens, pattern } = directive;
    const { errors, source } = file;
    const [first] = tokens;
    const notion = (some = tokens): Hypernotion =>
      hypernotionOf({ offset: first!.offset, tokens: some }, `a ${kind} line`, file);
    if (kind === '%include') return;
    if (kind === '%token') return this.addToken(directive, file);
    if (kind === '%assume') return add(this.assumptions, readAssumption(directive, file));
    if (kind === '%message') return add(this.messages, readMessage(directive, file));
    if (kind === '%spell') return add(this.spellings, readMessage(directive, file));
    if (kind === '%weight') return add(this.weights, readWeight(directive, file));
    if (kind === '%contextual') return readContextual(directive, file)?.forEach((each) => this.contextual.push(each));
    if (kind === '%ignore-case' || kind === '%printed') {
      if (first) errors.add(first.offset, `${kind} stands alone on its line`);
    } else if (kind === '%layout') {
      const isNone = tokens.length === 1 && first!.marks[0] === 'none';
      if (pattern === undefined ? !isNone : first)
        errors.add(first?.offset ?? offset, '%layout takes one /pattern/, or "none"');
      (this.layout ??= []).push(...(pattern ? [pattern] : []));
    } else if (first === undefined) {
      errors.add(offset, `${kind} needs ${kind === '%symbols' ? 'a metanotion' : 'a notion'} after it, on its line`);
    } else if (kind === '%start') {
      const earlier = this.starts.get(source);
      if (earlier) errors.add(offset, `line ${source.lineOf(earlier.offset - file.base)} has a %start already`);
      else this.starts.set(source, notion());
    } else if (kind === '%word') this.words.push(notion());
    else if (kind === '%different') {
      const before = errors.count;
      const head = notion();
      const names = new Set(head.parts.flatMap((part) => (part.kind === 'metanotion' ? part.name : [])));
      if (names.size !== 2 && errors.count === before)
        errors.add(first.offset, '%different needs two metanotions, as in "where NAME1 is not NAME2"');
      this.different.push({ ...placed(file, first.offset, end), head });
    } else {
      for (const part of notion(tokens.filter((token) => token.kind !== ',' && token.kind !== ';')).parts) {
        if (part.kind === 'metanotion') this.symbols.add(part.metanotion);
        else errors.add(part.offset - file.base, '%symbols takes metanotions: declare one that produces these marks');
      }
    }
  }

  private addToken({ offset, tokens: [name, stray], pattern }: Directive, file: InFile): void {
    const { errors } = file;
    if (name?.kind !== 'capitals' || stray || pattern === undefined) {
      const at = (name?.kind === 'capitals' ? stray : name)?.offset ?? offset;
      return errors.add(at, '%token takes a name in capitals and a pattern, as in %token NAME /[a-z]+/');
    }
    const earlier = this.tokens.get(name.text);
    if (this.metarules.has(name.text))
      errors.add(name.offset, `${name.text} has a rule already, and cannot be a %token as well`);
    else if (earlier && pattern && earlier.written !== pattern.written)
      errors.add(name.offset, `${name.text} is the %token ${earlier.written} already: join the two patterns with "|"`);
    else if (!earlier && pattern) {
      this.tokens.set(name.text, pattern);
      this.tokenLines.set(name.text, placed(file, name.offset, name.end));
    }
  }
}

function add<T>(list: T[], item: T | undefined): void {
  if (item !== undefined) list.push(item);
}

function placed({ source, base }: ParsedFile, offset: number, end: number, label?: string): Rule {
  return { label, file: source.name, line: source.lineOf(offset), offset: base + offset, end: base + end };
}

/** In `"a" | "b"` the bar parts alternatives, whatever tokens there are. */
function refuseBars({ tokens }: TokenGroup, { errors }: InFile): void {
  const isBar = (token: Token | undefined): boolean => token?.marks.length === 1 && token.marks[0] === '|';
  tokens.forEach((token, at) => {
    const sides = [tokens[at - 1], tokens[at + 1]];
    if (token.kind === 'quoted' && sides.some(isBar) && sides.every((side) => side === undefined || isBar(side)))
      errors.add(sides.find(isBar)!.offset, 'put ";" for this bar between alternatives, or add a line %printed');
  });
}

function isProgram({ parts }: Hypernotion): boolean {
  const words = parts.map((part) => (part.kind === 'word' && part.marks.length === 1 ? part.marks[0] : undefined));
  return words.every((word) => typeof word === 'string') && words.join('') === 'program';
}
