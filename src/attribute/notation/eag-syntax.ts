import type { FullPattern } from '../../grammar/pattern/full-pattern.js';
import { Cursor, type Name } from './cursor.js';
import type { Domain } from './domains.js';
import { type Formula, MAX_DEPTH, readFormula, readFormulaInAngles } from './formula.js';
import { type OperatorName, type PrecedenceLine, readPrec, readPrecedence, seesPrecedence } from './precedence.js';
import type { Problems } from './problems.js';
import { checkTerminal, readLibraries } from './resolve.js';

/** `<name ↓ x ↑ y>`, where x and y are domains in a vocabulary and formulas in a rule. */
export interface SymbolForm<Filler = Formula> {
  readonly name: string;
  /** Its name is in quotes: it is a terminal, of the input or of the output. */
  readonly terminal: boolean;
  readonly positions: readonly { readonly inherited: boolean; readonly filler: Filler }[];
  /** In an output rule, `<term 2>` is the second `<term>` of the input rule. */
  readonly ordinal?: number;
  readonly at: number;
}

/** A constraint or an evaluation rule, as in Watt and Madsen's 2.1. */
export type Clause =
  | { readonly kind: 'where'; readonly formula: Formula; readonly message?: Formula; readonly at: number }
  | { readonly kind: 'evaluate'; readonly target: Formula; readonly formula: Formula; readonly at: number };

export interface RuleForm {
  readonly label?: Name;
  readonly head: SymbolForm;
  readonly body: readonly SymbolForm[];
  readonly clauses: readonly Clause[];
  readonly prec?: OperatorName;
  /** The output rule that follows its `⇒`. */
  readonly output?: RuleForm;
  readonly at: number;
}

export interface Part {
  readonly vocabulary: (SymbolForm<Domain> & { readonly pattern?: FullPattern })[];
  readonly rules: RuleForm[];
}

/** An `.eag` file, section by section. */
export interface EagSyntax {
  start?: SymbolForm;
  layout?: FullPattern;
  readonly libraries: string[];
  readonly precedence: PrecedenceLine[];
  readonly domains: { name: Name; domain: Domain }[];
  readonly variables: { names: Name[]; domain: Domain }[];
  readonly input: Part;
  readonly output: Part;
}

export function readEagSyntax(problems: Problems): EagSyntax {
  return new EagReader(new Cursor(problems)).read();
}

const HEADINGS = ['start', 'layout', 'domains', 'vocabulary', 'variables', 'rules', 'output'];

class EagReader {
  private readonly file: EagSyntax = {
    libraries: [],
    precedence: [],
    domains: [],
    variables: [],
    input: { vocabulary: [], rules: [] },
    output: { vocabulary: [], rules: [] },
  };
  private section = 'rules';
  private part = this.file.input;
  private nesting = 0;

  constructor(private readonly cursor: Cursor) {}

  read(): EagSyntax {
    const { cursor } = this;
    cursor.statements(
      () => (this.seesHeading() ? this.heading() : this.entry()),
      () => this.seesHeading() || this.section !== 'rules' || this.seesHead(),
    );
    return this.file;
  }

  private seesHeading(): boolean {
    const { cursor } = this;
    return (
      seesPrecedence(cursor) ||
      HEADINGS.some((word) => cursor.sees(word)) ||
      (cursor.sees('use') && cursor.peek(1).kind === 'word')
    );
  }

  private heading(): void {
    const { cursor, file } = this;
    if (seesPrecedence(cursor)) return void file.precedence.push(readPrecedence(cursor, () => this.bareOperator()));
    const { text, at } = cursor.take();
    if (text === 'use') return readLibraries(cursor, file.libraries);
    if (text === 'start' || text === 'layout') {
      if (file[text] !== undefined) cursor.problems.note(at, `this is a second ${text} line`);
      if (text === 'start') file.start = this.form();
      else file.layout = cursor.pattern();
      return;
    }
    if (text === 'output' && !['vocabulary', 'variables', 'rules'].some((word) => cursor.sees(word))) {
      cursor.unexpected('vocabulary, variables or rules');
    }
    this.part = text === 'output' ? file.output : file.input;
    this.section = text === 'output' ? cursor.take().text : text;
  }

  /** Reads a name or a `<token>` in a declaration of precedence, if one stands on its line. */
  private bareOperator(): OperatorName | undefined {
    const { cursor } = this;
    const { kind, startsLine, at } = cursor.peek();
    if (startsLine || this.seesHeading() || this.seesHead()) return undefined;
    if (cursor.sees('<')) return { text: this.form().name, at };
    return kind === 'word' ? cursor.take() : undefined;
  }

  private entry(): void {
    const { cursor, file } = this;
    this.nesting = 0;
    if (this.section === 'rules') return this.rules();
    if (this.section === 'vocabulary') {
      const form = this.symbol(() => this.domain());
      this.part.vocabulary.push({ ...form, pattern: cursor.sees('=') ? cursor.pattern() : undefined });
    } else if (this.section === 'domains') {
      const name = cursor.expectKind('word', 'the name of a domain');
      cursor.expect('=');
      file.domains.push({ name, domain: this.domain() });
    } else {
      const names = cursor.separated(',', () => cursor.expectKind('word', 'the name of a variable'));
      cursor.expect(':', 'and a domain');
      file.variables.push({ names, domain: this.domain() });
    }
    cursor.skip(';');
  }

  /** A label stands before the whole rule or before an alternative: the paper has both. */
  private rules(): void {
    const { cursor } = this;
    let { at } = cursor.peek();
    let label = cursor.label();
    if (!cursor.sees('<')) cursor.unexpected('a rule, or a heading such as domains, vocabulary, variables or rules');
    const head = this.form();
    cursor.expect('::=');
    for (;;) {
      if (!this.seesHead()) label = cursor.label() ?? label;
      const rule = { label, head, ...this.rightSide(), at: label?.at ?? at };
      const arrow = cursor.peek().at;
      const translates = this.part === this.file.input && cursor.skip('⇒');
      const output = translates ? { head: { ...head, positions: [] }, ...this.rightSide(), at: arrow } : undefined;
      this.part.rules.push({ ...rule, output });
      label = cursor.sees('(') && !this.seesHead() ? cursor.label() : undefined;
      at = cursor.peek().at;
      if (label !== undefined) cursor.expect('|', 'or a rule after this label');
      else if (!cursor.skip('|')) return;
    }
  }

  private rightSide(): Pick<RuleForm, 'body' | 'prec' | 'clauses'> {
    const { cursor } = this;
    const body: SymbolForm[] = [];
    while (cursor.peek().kind === 'text' || cursor.sees('ε') || (cursor.sees('<') && !this.seesHead())) {
      const form = cursor.skip('ε') ? undefined : this.form();
      if (form !== undefined && (form.name !== 'empty' || form.terminal || form.positions.length > 0)) body.push(form);
    }
    const prec = readPrec(cursor);
    const clauses: Clause[] = [];
    while (cursor.sees('where') || cursor.sees('evaluate')) clauses.push(this.clause());
    return { body, prec, clauses };
  }

  private clause(): Clause {
    const { cursor } = this;
    const { text, at } = cursor.take();
    // A comparison must not run on into the head of the next rule.
    const read = (): Formula => readFormula(cursor, () => cursor.sees('<') && this.seesHead(true));
    if (text === 'where') {
      const formula = read();
      return { kind: text, formula, message: cursor.skip('else') ? read() : undefined, at };
    }
    const target = readFormulaInAngles(cursor);
    if (!cursor.skip('←') && !(cursor.skip('<') && cursor.skip('-'))) cursor.unexpected('← or <-');
    return { kind: 'evaluate', target, formula: read(), at };
  }

  /** Whether the next rule begins here: perhaps a label, and then a form before `::=`. */
  private seesHead(amidFormula: boolean = false): boolean {
    const { cursor } = this;
    let ahead = 0;
    if (cursor.sees('(')) while (ahead < 8 && !cursor.sees(')', ahead++));
    if (!cursor.sees('<', ahead)) return false;
    for (let depth = 0; cursor.peek(++ahead).kind !== 'end' && !cursor.sees('::=', ahead);) {
      if (['(', '[', '{'].some((open) => cursor.sees(open, ahead))) depth++;
      if ([')', ']', '}'].some((close) => cursor.sees(close, ahead))) depth--;
      if (amidFormula && depth <= 0 && cursor.sees('<', ahead)) return false;
      if (depth <= 0 && cursor.sees('>', ahead)) return cursor.sees('::=', ahead + 1);
    }
    return !amidFormula;
  }

  private form(): SymbolForm {
    return this.symbol(() => readFormulaInAngles(this.cursor));
  }

  private symbol<Filler>(readFiller: () => Filler): SymbolForm<Filler> {
    const { cursor } = this;
    const { at } = cursor.peek();
    const bare = cursor.peek().kind === 'text';
    if (!bare) cursor.expect('<');
    const terminal = cursor.peek().kind === 'text';
    const name = terminal ? checkTerminal(cursor.take().text, at, cursor.problems) : this.words();
    if (bare) return { name, terminal, positions: [], at };
    const ordinal = cursor.peek().kind === 'number' ? Number(cursor.take().text) : undefined;
    const positions = [];
    while (cursor.sees('↓') || cursor.sees('↑')) {
      positions.push({ inherited: cursor.take().text === '↓', filler: readFiller() });
    }
    if (!cursor.skip('>')) cursor.unexpected('↓, ↑ or >');
    return { name, terminal, positions, ordinal, at };
  }

  private words(): string {
    const { cursor } = this;
    let name = cursor.expectKind('word', 'the name of a symbol').text;
    while (cursor.peek().kind === 'word' || (cursor.sees('-') && cursor.peek(1).kind === 'word')) {
      name += (cursor.skip('-') ? '-' : ' ') + cursor.take().text;
    }
    return name;
  }

  private domain(): Domain {
    const { cursor } = this;
    const outer = this.nesting;
    const deepen = (): void => {
      if (++this.nesting <= MAX_DEPTH) return;
      cursor.problems.fail(cursor.peek().at, `this domain is nested deeper than the limit of ${MAX_DEPTH}`);
    };
    deepen();
    const { text: name, at } = cursor.sees('(') ? cursor.peek() : cursor.expectKind('word', 'a domain');
    let domain: Domain = name === '(' ? this.bracketed() : { kind: 'named', name, at };
    for (; cursor.skip('*'); deepen()) domain = { kind: 'sequence', element: domain };
    if (cursor.skip('→')) domain = { kind: 'map', from: domain, to: this.domain() };
    this.nesting = outer;
    return domain;
  }

  private bracketed(): Domain {
    const { cursor } = this;
    cursor.expect('(');
    const isUnion = cursor.peek().kind === 'word' && (cursor.sees('(', 1) || cursor.sees('|', 1));
    const domain = isUnion ? this.union() : this.product();
    cursor.expect(')');
    return domain;
  }

  private union(): Domain {
    const { cursor } = this;
    const selectors = new Map<string, Domain[]>();
    do {
      const { text, at } = cursor.expectKind('word', 'a selector');
      if (selectors.has(text)) cursor.problems.note(at, `this union has ${text} already`);
      selectors.set(text, cursor.skip('(') ? cursor.until(')', () => this.domain()) : []);
    } while (cursor.skip('|'));
    return { kind: 'union', selectors };
  }

  private product(): Domain {
    const { cursor } = this;
    const fields: { name?: string; domain: Domain }[] = [];
    const names = new Set<string>();
    do {
      const name = cursor.sees(':', 1) ? cursor.expectKind('word', 'the name of a field') : undefined;
      if (name !== undefined) {
        if (names.has(name.text)) cursor.problems.note(name.at, `this product has ${name.text} already`);
        names.add(name.text);
        cursor.take();
      }
      fields.push({ name: name?.text, domain: this.domain() });
    } while (cursor.skip(';') || cursor.skip(','));
    if (fields.length > 1) return { kind: 'product', fields };
    return names.size === 0 ? fields[0]!.domain : cursor.unexpected('a second field');
  }
}
