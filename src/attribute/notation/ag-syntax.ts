import type { FullPattern } from '../../grammar/pattern/full-pattern.js';
import { SourceError } from '../../source/diagnostic.js';
import { KEYWORDS } from '../model/print.js';
import type { Member, Repetition } from '../model/scheme.js';
import { Cursor, type Name } from './cursor.js';
import { type Formula, readFormula } from './formula.js';
import { type OperatorName, type PrecedenceLine, readPrec, readPrecedence, seesPrecedence } from './precedence.js';
import { Problems } from './problems.js';
import { checkTerminal, readLibraries } from './resolve.js';

/** An `.ag` file, statement by statement. */
export interface AgSyntax {
  start?: Name;
  layout?: FullPattern;
  readonly libraries: string[];
  readonly tokens: { name: Name; pattern: FullPattern }[];
  readonly attributes: { symbol: Name; inherited: boolean; names: Name[] }[];
  readonly circular: { names: Name[]; from: Formula; at: number }[];
  readonly precedence: PrecedenceLine[];
  readonly operations: { name: Name; parameters: Name[]; body: Formula }[];
  readonly productions: ProductionSyntax[];
}

/** `v.E` or `E.v`. Which half is the symbol depends on the production. */
export type Dotted = readonly [before: Name, after: Name];

export interface ProductionSyntax {
  readonly label?: string;
  readonly head: Name;
  readonly body: Member<Name>[];
  readonly equations: { target: Dotted; formula: Formula }[];
  readonly conditions: { kind: 'where' | 'defined'; formula: Formula; message?: Formula; at: number }[];
  output?: (Name | { symbol: string; attributes: Formula[] })[];
  prec?: OperatorName;
  readonly at: number;
}

export function readAgSyntax(problems: Problems): AgSyntax {
  let isBare: boolean | undefined;
  return new AgReader(new Cursor(problems), () => (isBare ??= hasBareTerminal(problems))).read();
}

/** By a trial reading, for the first such terminal may come after the brackets whose meaning it decides. */
function hasBareTerminal({ source }: Problems): boolean {
  const trial = new AgReader(new Cursor(new Problems(source)), () => false);
  try {
    trial.read();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
  }
  return trial.hasMetSign;
}

const DECLARATIONS = ['start', 'layout', 'token', 'operation', 'Inh', 'Syn'];
/** These are keywords only where a statement can begin, and give way to a symbol of their name. */
const DIRECTIVES = ['use', 'circular'];
const REPEATERS = ['*', '+', '?'];
/** Where one of these repeats nothing, it is a terminal without its quotes. */
const SIGNS = [...REPEATERS, ...'- / ^ = < > <= >= <> := :'.split(' ')];
const MAX_GROUP_DEPTH = 20;

class AgReader {
  private readonly file: AgSyntax = {
    libraries: [],
    tokens: [],
    attributes: [],
    circular: [],
    precedence: [],
    operations: [],
    productions: [],
  };
  /** The directives that are not the names of symbols. */
  private readonly directives = new Set(DIRECTIVES);
  hasMetSign = false;

  constructor(
    private readonly cursor: Cursor,
    /** Whether the file has a terminal without quotes. Then brackets may be such terminals too. */
    private readonly isBare: () => boolean,
  ) {
    for (let ahead = 0; cursor.peek(ahead).kind !== 'end'; ahead++) {
      if (this.seesArrow(ahead + 1) || (ahead > 0 && cursor.sees('token', ahead - 1)))
        this.directives.delete(cursor.peek(ahead).text.replace(/_?\d{1,9}$/, ''));
    }
  }

  read(): AgSyntax {
    const { cursor } = this;
    cursor.statements(
      () => {
        if (seesPrecedence(cursor)) this.file.precedence.push(readPrecedence(cursor, () => this.bareOperator()));
        else if (this.seesDeclaration()) this.declaration();
        else this.productions();
        this.skipSeparator();
      },
      () => seesPrecedence(cursor) || this.seesDeclaration() || this.seesProduction(),
    );
    return this.file;
  }

  private declaration(): void {
    const { cursor, file } = this;
    const { text: keyword, at } = cursor.take();
    if (keyword === 'start' || keyword === 'layout') {
      if (file[keyword] !== undefined) cursor.problems.note(at, `this is a second ${keyword} line`);
      if (keyword === 'start') file.start = this.name('the start symbol');
      else file.layout = cursor.pattern();
    } else if (keyword === 'use') {
      readLibraries(cursor, file.libraries);
    } else if (keyword === 'circular') {
      const names = cursor.separated(',', () => cursor.expectKind('word', 'an attribute'));
      cursor.expect('from', 'and the value to start from');
      file.circular.push({ names, from: readFormula(cursor), at });
    } else if (keyword === 'token') {
      file.tokens.push({ name: this.name('the token’s name'), pattern: cursor.pattern() });
    } else if (keyword === 'operation') {
      const name = this.name('the operation’s name');
      const parameters = cursor.skip('(') ? cursor.until(')', () => this.name('a parameter')) : [];
      cursor.expect('=');
      file.operations.push({ name, parameters, body: readFormula(cursor) });
    } else {
      cursor.expect('[');
      const symbols = cursor.until(']', () => this.name('a nonterminal'));
      cursor.expect('=');
      cursor.expect('{');
      const names = cursor.until('}', () => cursor.expectKind('word', 'an attribute'));
      for (const symbol of symbols) file.attributes.push({ symbol, inherited: keyword === 'Inh', names });
    }
  }

  /** Reads a name or a sign in a declaration of precedence, unless the next statement begins here. */
  private bareOperator(): OperatorName | undefined {
    const { cursor } = this;
    const { kind, at } = cursor.peek();
    if (SIGNS.some((sign) => cursor.sees(sign))) return { text: this.sign(), isTerminal: true, at };
    return kind === 'word' && !this.seesDeclaration() && !this.seesProduction() ? cursor.take() : undefined;
  }

  private productions(): void {
    const { cursor } = this;
    let { at } = cursor.peek();
    let label = this.label();
    const head = this.name('a production or a declaration');
    if (!cursor.skip('::=')) cursor.expect('→', `after ${head.text}`);
    for (;;) {
      const production: ProductionSyntax = { label, head, body: this.members(0), equations: [], conditions: [], at };
      production.prec = readPrec(cursor);
      // As in a translation scheme, braces may stand between members. Where they do means nothing.
      while (cursor.skip('{')) {
        while (this.rule(production)) this.skipSeparator();
        this.closeBraces(head);
        if (cursor.sees(';') && !cursor.sees('{', 1) && cursor.peek(1).startsLine) break;
        for (const member of this.members(0)) production.body.push(member);
      }
      while (this.rule(production)) this.skipSeparator();
      this.file.productions.push(production);
      at = cursor.peek().at;
      if (!cursor.skip('|')) return;
      label = undefined;
    }
  }

  private closeBraces(head: Name): void {
    const { cursor } = this;
    const { at } = cursor.peek();
    if (cursor.sees('|') && cursor.sees('|', 1))
      cursor.problems.fail(at, '|| is written + for texts, and or for truths');
    if (cursor.sees('if')) cursor.problems.fail(at, `a choice is written ${head.text}.val = if … then … else …`);
    if (!cursor.skip('}')) cursor.unexpected(`a rule such as ${head.text}.val = 1, or }`);
  }

  private label(): string | undefined {
    const { cursor } = this;
    const { kind, at, startsLine } = cursor.peek();
    if (kind === 'number') {
      if (!cursor.sees('.', 1)) cursor.problems.fail(at, 'a terminal is written in quotes');
      const { text } = cursor.take();
      cursor.take();
      return text;
    }
    const text = cursor.label()?.text;
    if (text !== undefined && !startsLine && cursor.peek().startsLine)
      cursor.problems.warn(at, `(${text}) is the label of the next production; as terminals, brackets need quotes`);
    return text;
  }

  private members(depth: number): Member<Name>[] {
    const { cursor } = this;
    const members: Member<Name>[] = [];
    for (;;) {
      const { kind, text, at } = cursor.peek();
      if (kind === 'text') members.push(this.repeated(checkTerminal(cursor.take().text, at, cursor.problems)));
      else if (this.seesSymbol()) members.push(this.repeated(cursor.take()));
      else if (cursor.sees('(') && !this.seesLabel()) for (const member of this.group(depth)) members.push(member);
      else if (this.seesSign(depth) || (kind === 'number' && !cursor.sees('.', 1))) members.push(this.sign());
      else if ((cursor.sees('[') || cursor.sees(']')) && this.isBare()) members.push(cursor.take().text);
      else if (cursor.sees('[')) cursor.problems.fail(at, 'a terminal [ needs quotes, and an option is written X?');
      else if (text !== 'ε' || !cursor.skip('ε')) return members;
    }
  }

  private repeated(member: Name | string): Member<Name> {
    const { cursor } = this;
    if (!cursor.touches() || !REPEATERS.some((mark) => cursor.sees(mark))) return member;
    const { text: mark, at } = cursor.take();
    if (typeof member !== 'string' && cursor.touches() && this.seesSymbol())
      cursor.problems.warn(
        at,
        `this ${mark} repeats ${member.text}; as a terminal it needs quotes, or a space before it`,
      );
    return { alternatives: [[member]], mark: mark as Repetition<Name>['mark'] };
  }

  private group(depth: number): Member<Name>[] {
    const { cursor } = this;
    const { at } = cursor.take();
    if (depth >= MAX_GROUP_DEPTH) cursor.problems.fail(at, `groups nest deeper than the limit of ${MAX_GROUP_DEPTH}`);
    const alternatives = cursor.separated('|', () => this.members(depth + 1));
    cursor.expect(')', 'to close the group');
    const canRepeat = cursor.touches() || alternatives.length > 1 || !this.isBare();
    const mark = (REPEATERS.find((one) => canRepeat && cursor.skip(one)) ?? '') as Repetition<Name>['mark'];
    if (mark !== '' || alternatives.length > 1) return [{ alternatives, mark }];
    if (this.isBare()) return ['(', ...alternatives[0]!, ')'];
    cursor.problems.warn(at, 'these brackets only group; as terminals they need quotes');
    return [{ alternatives, mark }];
  }

  /** Signs with no space between them are one terminal. */
  private sign(): string {
    const { cursor } = this;
    const { at, kind } = cursor.take();
    this.hasMetSign = true;
    while (kind === 'mark' && cursor.touches() && SIGNS.some((sign) => cursor.sees(sign))) cursor.take();
    return cursor.problems.source.text.slice(at, cursor.peek(-1).end);
  }

  /** Reads a semantic rule, a condition or an output rule, if one stands there. */
  private rule(production: ProductionSyntax): boolean {
    const { cursor } = this;
    const { at } = cursor.peek();
    if (cursor.sees('where') || cursor.sees('defined')) {
      const kind = cursor.take().text as 'where' | 'defined';
      const formula = readFormula(cursor);
      const message = kind === 'where' && cursor.skip('else') ? readFormula(cursor) : undefined;
      production.conditions.push({ kind, formula, message, at });
    } else if (cursor.sees('%prec')) {
      if (production.prec !== undefined) cursor.problems.note(at, 'this production has a %prec already');
      production.prec = readPrec(cursor);
    } else if (cursor.skip('output')) {
      if (production.output !== undefined) cursor.problems.note(at, 'this production has an output rule already');
      production.output = this.output();
    } else if (this.seesName(0) && cursor.sees('.', 1)) {
      const before = cursor.take();
      cursor.take();
      const after = cursor.expectKind('word', 'a name after the dot');
      if (!cursor.skip('←') && !cursor.skip(':=')) cursor.expect('=');
      production.equations.push({ target: [before, after], formula: readFormula(cursor) });
    } else return false;
    return true;
  }

  private output(): ProductionSyntax['output'] {
    const { cursor } = this;
    const items: ProductionSyntax['output'] = [];
    for (;;) {
      if (cursor.peek().kind === 'text') {
        const { text, at } = cursor.take();
        const attributes = cursor.touches() && cursor.skip('(') ? cursor.until(')', () => readFormula(cursor)) : [];
        items.push({ symbol: checkTerminal(text, at, cursor.problems), attributes });
      } else if (this.seesSymbol()) items.push(cursor.take());
      else if (!cursor.skip('ε')) return items;
    }
  }

  private name(what: string): Name {
    const { kind, text, at } = this.cursor.peek();
    if (kind === 'word' && KEYWORDS.has(text))
      this.cursor.problems.fail(at, `expected ${what}, but ${text} is a keyword`);
    return this.cursor.expectKind('word', what);
  }

  private skipSeparator(): void {
    if (!this.cursor.skip(',')) this.cursor.skip(';');
  }

  private seesDeclaration(): boolean {
    const { cursor } = this;
    const isDirective = DIRECTIVES.some((word) => cursor.sees(word)) && cursor.peek(1).kind === 'word';
    return isDirective || DECLARATIONS.some((keyword) => cursor.sees(keyword));
  }

  private seesName(ahead: number): boolean {
    const { kind, text } = this.cursor.peek(ahead);
    return kind === 'word' && !KEYWORDS.has(text);
  }

  private seesArrow(ahead: number): boolean {
    return this.cursor.sees('→', ahead) || this.cursor.sees('::=', ahead);
  }

  /** A name that begins neither a rule nor the next statement. */
  private seesSymbol(ahead: number = 0): boolean {
    const { cursor } = this;
    const isDirective = this.directives.has(cursor.peek(ahead).text) && cursor.peek(ahead + 1).kind === 'word';
    const isDotted = cursor.sees('.', ahead + 1) && !this.seesPoint(ahead + 1);
    return this.seesName(ahead) && !isDirective && !isDotted && !this.seesArrow(ahead + 1);
  }

  /** As in `N → L1 . L2`: a full stop with space round it, which is no part of a rule. */
  private seesPoint(ahead: number): boolean {
    const { cursor } = this;
    const isAssigned = ['=', ':=', '←'].some((mark) => cursor.sees(mark, ahead + 2));
    return cursor.sees('.', ahead) && !cursor.touches(ahead) && !cursor.touches(ahead + 1) && !isAssigned;
  }

  /** A comma, a semicolon or a full stop is no terminal unless the body goes on after it on its line. */
  private seesSign(depth: number): boolean {
    const { cursor } = this;
    if (!cursor.sees(',') && !cursor.sees(';') && !this.seesPoint(0)) return SIGNS.some((sign) => cursor.sees(sign));
    const { kind, startsLine } = cursor.peek(1);
    return depth > 0 || (!startsLine && (kind === 'text' || this.seesSymbol(1) || cursor.sees('{', 1)));
  }

  /** Where brackets may be terminals, a label at the end of a body's line must have its production beside it. */
  private seesLabel(): boolean {
    const { cursor } = this;
    if (!this.seesProduction()) return false;
    let ahead = 1;
    while (!cursor.sees(')', ahead++));
    return cursor.peek().startsLine || !cursor.peek(ahead).startsLine || !this.isBare();
  }

  /** An arrow after a name, and perhaps a label before that. */
  private seesProduction(): boolean {
    const { cursor } = this;
    let ahead = cursor.peek().kind === 'number' ? 2 : 0;
    if (cursor.sees('(')) {
      do ahead++;
      while (['word', 'number'].includes(cursor.peek(ahead).kind) || cursor.sees('.', ahead));
      if (!cursor.sees(')', ahead++)) return false;
    }
    return cursor.peek(ahead).kind === 'word' && this.seesArrow(ahead + 1);
  }
}
