// Roles are told from the tokens alone, since the readers give nothing for a grammar that is half typed.
import { FRESH_PREFIXES } from '../attribute/model/fresh.js';
import { KEYWORDS } from '../attribute/model/print.js';
import { tokenize, type Token } from '../attribute/notation/lexer.js';
import { Problems } from '../attribute/notation/problems.js';
import { SourceError } from '../source/diagnostic.js';
import { Source } from '../source/source.js';
import type { OutlineEntry, Markup, Range, Role, Span } from './markup.js';

const AG_DECLARATIONS = ['start', 'layout', 'token', 'operation', 'Inh', 'Syn'];
/** These are keywords only at the start of a line, before a name. */
const LINE_KEYWORDS = ['use', 'circular'];
const HEADINGS = ['start', 'layout', 'domains', 'vocabulary', 'variables', 'rules', 'output'];
const PRECEDENCES = ['%left', '%right', '%nonassoc'];
const IN_BOTH = [...PRECEDENCES, '%prec', 'let', 'in', ...FRESH_PREFIXES.keys()];
const EAG_KEYWORDS = ['and', 'else', 'evaluate', 'false', 'if', 'is', 'not', 'or', 'then', 'true', 'where'];

export const ATTRIBUTE_KEYWORDS: Readonly<Record<'ag' | 'eag', readonly string[]>> = {
  ag: [...KEYWORDS, ...LINE_KEYWORDS, ...IN_BOTH],
  eag: [...HEADINGS, ...EAG_KEYWORDS, 'use', ...IN_BOTH],
};

const LEXICAL: Partial<Record<Token['kind'], Role>> = { text: 'string', pattern: 'pattern', number: 'number' };
const OPERATORS = ['→', '::=', '|', '↓', '↑', '←', '⇒'];
const COMMENTS = /(?:#|\/\/)[^\r\n]*|\(\*[^]*?(?:\*\)|$)/g;
/** After so many lines that the lexer refuses, the text is given up. */
const MOST_RETRIES = 8;

export function attributeMarkup(file: string, text: string, notation: 'ag' | 'eag'): Markup {
  const marker = new Marker(tokensOf(text));
  if (notation === 'ag') markAg(marker);
  else markEag(marker);
  markExpressionWords(marker);
  return { file, text, notions: [], includes: [], ...marker.finish(text) };
}

/** Blanks each line that stops the lexer, such as one with an open quote. */
function tokensOf(text: string): Token[] {
  for (let retries = 0; retries < MOST_RETRIES; retries++) {
    const source = new Source('', text);
    try {
      return tokenize(new Problems(source));
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const faulty = new Set(error.diagnostics.map(({ line }) => line));
      text = text.replace(/[^\r\n]+/g, (line, at: number) =>
        faulty.has(source.lineOf(at)) ? ' '.repeat(line.length) : line,
      );
    }
  }
  return [];
}

/** Tokens `first` to `last` as one span. A `numbered` name may have digits after it that are no part of it. */
interface Mark {
  readonly role: Role;
  readonly name?: string;
  readonly last?: number;
  readonly defines?: boolean;
  readonly numbered?: boolean;
}

class Marker {
  readonly marks = new Map<number, Mark>();
  /** Where each statement begins, and the token that names it if it belongs in an outline. */
  private readonly statements: { first: number; title?: number; kind?: OutlineEntry['kind'] }[] = [];

  constructor(readonly tokens: readonly Token[]) {}

  sees(at: number, ...texts: string[]): boolean {
    const token = this.tokens[at];
    return (token?.kind === 'mark' || token?.kind === 'word') && texts.includes(token.text);
  }

  isWord(at: number): boolean {
    return this.tokens[at]?.kind === 'word';
  }

  /** By how much the token deepens the brackets. */
  nesting(at: number): number {
    return Number(this.sees(at, '(', '[', '{')) - Number(this.sees(at, ')', ']', '}'));
  }

  name(at: number, role: Role, more: Partial<Mark> = {}): void {
    this.marks.set(at, { role, name: this.tokens[at]!.text, ...more });
  }

  begin(first: number, title?: number, kind: OutlineEntry['kind'] = 'declaration'): void {
    this.statements.push({ first, title, kind });
  }

  /** Where the label `3.` or `(3a)` before a token starts; the token itself if it has none. */
  labelBefore(at: number): number {
    if (this.sees(at - 1, '.') && this.tokens[at - 2]?.kind === 'number') return at - 2;
    const opens = (open: number): boolean => this.sees(open, '(') && this.tokens[open]!.startsLine;
    return this.sees(at - 1, ')') ? ([at - 3, at - 4].find(opens) ?? at) : at;
  }

  /** Begins a production, at its label if it has one. */
  beginRule(first: number, title: number): void {
    const label = this.labelBefore(first);
    if (label < first) this.marks.set(label, { role: 'label', last: first - 1 });
    this.begin(label, title, 'rule');
  }

  finish(text: string): Pick<Markup, 'spans' | 'entries'> {
    const { tokens, marks, statements } = this;
    const rangeOf = (first: number, last = marks.get(first)?.last ?? first): Range => ({
      from: tokens[first]!.at,
      to: tokens[last]!.end,
    });
    const extents = statements.map(({ first }, at) =>
      rangeOf(first, Math.max(first, (statements[at + 1]?.first ?? tokens.length - 1) - 1)),
    );
    const defined = new Set([...marks.values()].flatMap(({ role, name, defines }) => (defines ? role + name : [])));
    const spans: Span[] = [];
    for (let at = 0, statement = -1; at < tokens.length; at++) {
      const token = tokens[at]!;
      const gap = tokens[at - 1]?.end ?? 0;
      for (const { index, 0: comment } of text.slice(gap, token.at).matchAll(COMMENTS))
        spans.push({ from: gap + index, to: gap + index + comment.length, role: 'comment' });
      while ((statements[statement + 1]?.first ?? Infinity) <= at) statement++;
      const mark = marks.get(at);
      const role = mark?.role ?? LEXICAL[token.kind] ?? (this.sees(at, ...OPERATORS) ? 'operator' : undefined);
      if (role === undefined) continue;
      const name = mark?.numbered ? declaredAs(mark.name!, (name) => defined.has(role + name)) : mark?.name;
      const definition = mark?.defines ? extents[statement] : undefined;
      spans.push({ ...rangeOf(at), role, name, suffix: (mark?.name ?? '').length - (name ?? '').length, definition });
      at = mark?.last ?? at;
    }
    const entries = statements.flatMap(({ title, kind }, at) =>
      title === undefined ? [] : { ...extents[at]!, kind: kind!, title: rangeOf(title) },
    );
    return { spans, entries };
  }
}

function stemOf(name: string): string {
  return name.replace(/(?<=[^\d])_?\d+$/, '');
}

/** `L2` and `L_2` are occurrences of `L`, if that is declared. */
function declaredAs(name: string, isDeclared: (name: string) => boolean): string {
  return isDeclared(stemOf(name)) ? stemOf(name) : name;
}

function isLineKeyword(marker: Marker, at: number): boolean {
  return marker.sees(at, ...LINE_KEYWORDS) && marker.tokens[at]!.startsLine && marker.isWord(at + 1);
}

/** `let`, `in` and `newtemp` are ordinary names, but for where they stand. */
function markExpressionWords(marker: Marker): void {
  const { tokens, marks } = marker;
  let open = 0;
  for (const at of tokens.keys()) {
    if (marker.sees(at - 1, '.') || marker.sees(at + 1, '.')) continue;
    const opens = isLet(marker, at);
    const closes = open > 0 && marker.sees(at, 'in');
    open += Number(opens) - Number(closes);
    if (opens || closes || (marker.sees(at, ...FRESH_PREFIXES.keys()) && !marks.has(at)))
      marks.set(at, { role: 'keyword' });
    if (opens) marks.set(at + 1, { role: 'variable' });
  }
}

function isLet(marker: Marker, at: number): boolean {
  return marker.sees(at, 'let') && marker.isWord(at + 1) && marker.sees(at + 2, '=');
}

function markAg(marker: Marker): void {
  const { tokens, marks } = marker;
  const [defined, operations] = [new Set<string>(), new Set<string>()];
  let depth = 0;
  for (const [at, { text, startsLine }] of tokens.entries()) {
    // An arrow in brackets makes a map, but a bracket that is still open must not hide the rest of the file.
    const isHead = depth <= 0 || (startsLine && !marker.sees(at - 1, '{', ',')) || marker.labelBefore(at) < at;
    depth += marker.nesting(at);
    if (!marker.isWord(at)) continue;
    if ((isHead && marker.sees(at + 1, '→', '::=')) || marker.sees(at - 1, 'token')) {
      marker.name(at, 'symbol', { defines: true, numbered: !marker.sees(at - 1, 'token') });
      defined.add(text);
      depth = 0;
    } else if (marker.sees(at - 1, 'operation')) operations.add(text);
  }

  // What a word that stands alone is, from here on.
  let expected: 'symbol' | 'attribute' | 'term' = 'symbol';
  let statement = '';
  let parameters = new Set<string>();
  /** The symbols of this production, as they are written. */
  let members = new Set<string>();
  const declared = new Set<string>();
  const isMember = (at: number): boolean => members.has(tokens[at]!.text);
  for (const [at, { text }] of tokens.entries()) {
    const declares = statement === 'Inh' || statement === 'Syn';
    if (marks.has(at)) {
      const { role, defines } = marks.get(at)!;
      if (role !== 'symbol' || !defines || marker.sees(at - 1, 'token')) continue;
      marker.beginRule(at, at);
      members = new Set([text]);
      [statement, expected, parameters] = ['', 'symbol', new Set()];
    } else if (marker.sees(at, ...AG_DECLARATIONS, ...PRECEDENCES) || isLineKeyword(marker, at)) {
      marks.set(at, { role: 'keyword' });
      const isNamed = (text === 'token' || text === 'operation') && marker.isWord(at + 1);
      marker.begin(at, isNamed ? at + 1 : undefined);
      statement = text;
      expected = text === 'circular' ? 'attribute' : text === 'use' || text === 'operation' ? 'term' : 'symbol';
      [parameters, members] = [new Set(), new Set()];
      if (text !== 'operation' || !isNamed) continue;
      for (let next = at + 3; marker.sees(next - 1, '(', ',') && marker.isWord(next); next += 2)
        parameters.add(tokens[next]!.text);
    } else if (marker.sees(at, '%prec', ...KEYWORDS) || (statement === 'circular' && marker.sees(at, 'from'))) {
      marks.set(at, { role: 'keyword' });
      expected = text === 'output' || text === '%prec' || PRECEDENCES.includes(statement) ? 'symbol' : 'term';
    } else if (expected === 'term' && isLet(marker, at)) parameters.add(tokens[at + 1]!.text);
    else if (marker.sees(at, '|')) expected = 'symbol';
    else if (marker.sees(at, '{')) expected = declares ? 'attribute' : 'term';
    else if (marker.sees(at, '=', '←', ':=')) expected = 'term';
    else if (!marker.isWord(at)) continue;
    else if (marker.sees(at + 1, '.') && marker.isWord(at + 2) && (isMember(at) || isMember(at + 2))) {
      const [symbol, attribute] = isMember(at + 2) ? [at + 2, at] : [at, at + 2];
      marker.name(symbol, 'symbol', { numbered: true });
      // An attribute that is not declared is defined by the rules that give it a value.
      const startsRule = !marker.sees(at - 1, ...KEYWORDS, '(', '=', '←', ':=');
      const isGiven = startsRule && marker.sees(at + 3, '=', '←', ':=');
      marker.name(attribute, 'attribute', { defines: isGiven && !declared.has(tokens[attribute]!.text) });
    } else if (parameters.has(text)) marks.set(at, { role: 'variable' });
    else if (expected !== 'symbol' && expected !== 'attribute') {
      if (operations.has(text)) marker.name(at, 'operation', { defines: marker.sees(at - 1, 'operation') });
    } else if (expected === 'attribute') {
      marker.name(at, 'attribute', { defines: declares });
      if (declares) declared.add(text);
    } else if (text !== 'ε') {
      // Where only `Syn[L]` has the bare name, or `%right UMINUS` any, that is what declares it.
      const defines = (declares || PRECEDENCES.includes(statement)) && !defined.has(text);
      if (defines) defined.add(text);
      marker.name(at, 'symbol', { numbered: true, defines });
      members.add(text);
    }
  }
}

function markEag(marker: Marker): void {
  const { tokens, marks } = marker;
  const free: number[] = [];
  let section = 'rules';
  let depth = 0;
  /** The name of the symbol whose `<` is open. */
  let form: number | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const { text, startsLine } = tokens[at]!;
    depth = Math.max(0, depth + marker.nesting(at));
    const last = marker.sees(at, '<') ? endOfSymbolName(marker, at) : undefined;
    if (last !== undefined) {
      const words = tokens.slice(at + 1, last + 1).map((token) => token.text);
      const name = words.join(' ').replaceAll(' - ', '-');
      marks.set((form = at + 1), name === 'empty' ? { role: 'keyword' } : { role: 'symbol', name, last });
      if (section === 'vocabulary') marker.begin(at);
      [at, depth] = [last, 0];
    } else if (marker.sees(at, '<') && tokens[at + 1]?.kind === 'text') form = undefined;
    else if (marker.sees(at, '>') && depth === 0 && form !== undefined) {
      if (marker.sees(at + 1, '::=')) marker.beginRule(form - 1, form);
      if (marker.sees(at + 1, '::=', '=')) marks.set(form, { ...marks.get(form)!, defines: true });
      form = undefined;
    } else if (marker.sees(at, '%prec', ...PRECEDENCES)) marks.set(at, { role: 'keyword' });
    else if (!marker.isWord(at)) continue;
    else if (form === undefined && (marker.sees(at, ...HEADINGS) || isLineKeyword(marker, at))) {
      marks.set(at, { role: 'keyword' });
      marker.begin(at);
      if (['domains', 'vocabulary', 'variables', 'rules'].includes(text)) section = text;
      if (text === 'use') at++;
      depth = 0;
    } else if (section === 'rules') {
      if (marker.sees(at, ...EAG_KEYWORDS)) marks.set(at, { role: 'keyword' });
      else free.push(at);
    } else if (section === 'domains' && marker.sees(at + 1, '=')) {
      marker.name(at, 'domain', { defines: true });
      marker.begin(at, at);
      depth = 0;
    } else if (section === 'variables' && depth === 0 && marker.sees(at + 1, ',', ':')) {
      marker.name(at, 'variable', { defines: true });
      if (startsLine || !marker.sees(at - 1, ',')) marker.begin(at);
    } else if (marker.sees(at + 1, ':')) marker.name(at, 'attribute', { defines: true });
    else if (depth > 0 && (marker.sees(at + 1, '(', '|') || marker.sees(at - 1, '|')))
      marker.name(at, 'selector', { defines: true });
    else marker.name(at, 'domain');
  }
  const declared = new Set([...marks.values()].map(({ role, name }) => role + name));
  for (const at of free.filter((at) => !marks.has(at))) {
    const { text } = tokens[at]!;
    if (marker.sees(at - 1, '.')) marker.name(at, 'attribute');
    else if (declared.has(`variable${text}`)) marker.name(at, 'variable');
    else if (declared.has(`selector${text}`)) marker.name(at, 'selector');
    else if (declared.has(`variable${stemOf(text)}`)) marker.name(at, 'variable', { numbered: true });
  }
}

/** The last word of the name after a `<`. Undefined if that is a comparison. */
function endOfSymbolName(marker: Marker, open: number): number | undefined {
  let at = open + 1;
  while (marker.isWord(at) || (at > open + 1 && marker.sees(at, '-') && marker.isWord(at + 1))) at++;
  const after = marker.tokens[at]?.kind === 'number' ? at + 1 : at;
  return at > open + 1 && marker.sees(after, '↓', '↑', '>') ? at - 1 : undefined;
}
