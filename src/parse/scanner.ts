/* Layout, words and keywords: see "Real text" in docs/notation.md. */
import { foldCase } from '../grammar/pattern/characters.js';
import type { Pattern } from '../grammar/pattern/pattern.js';
import { isContextual } from '../grammar/spelling.js';
import { analysing, tick } from '../source/meter.js';
import { Chart, NONE, Sweep, type Scanner } from './chart.js';
import type { Word } from './skeleton.js';
import type { Syntax } from './syntax.js';
import { quotedTerminal } from './terminal.js';

/** A token or a `%word` that holds no white space. */
type Name = Pattern | Word;

/** The keywords of a syntax, each with the names that could have its text. */
function keywordsOf(syntax: Syntax): Map<string, Name[]> {
  const { skeleton, terminals, firstTerminal } = syntax;
  const { grammar } = skeleton.program;
  const terminalsFrom = (start: number, inWord: boolean): typeof terminals =>
    syntax.reachable([start], inWord).flatMap((symbol) => terminals[symbol - firstTerminal] ?? []);
  const outside = terminalsFrom(skeleton.start.id, false);
  const quoted = (grammar.words.length > 0 ? [] : grammar.rules).flatMap(({ alternatives }) =>
    alternatives
      .flat()
      .flatMap((member) => (member.kind === 'quoted' && quotedTerminal(member.spelling, grammar)) || []),
  );
  const inWords = new Set(
    skeleton.words.flatMap(({ any }) => terminalsFrom(any.id, true)).map(({ pattern }) => pattern),
  );
  const isName = (pattern: Pattern): boolean =>
    !pattern.canHoldWhiteSpace && (!inWords.has(pattern) || outside.some((each) => each.pattern === pattern));
  const tokens = [...grammar.tokens.values()].filter(isName);
  const words = skeleton.words.filter(({ any }) =>
    terminalsFrom(any.id, true).every(
      ({ texts, pattern }) => !pattern?.canHoldWhiteSpace && !texts?.some((text) => /\s/.test(text)),
    ),
  );
  const keywords = new Map<string, Name[]>();
  if (tokens.length + words.length === 0) return keywords;
  for (const text of new Set([...outside, ...quoted].flatMap(({ texts }) => texts ?? []))) {
    if (!/^\p{L}/u.test(text)) continue;
    const inner = new WordScanner(new Chart(syntax, text), text);
    const names = [
      ...tokens.filter((pattern) => (grammar.ignoreCase ? pattern.folded : pattern).matches(text)),
      ...words.filter((word) => inner.longest(word, 0).end === text.length),
    ];
    if (names.length > 0) keywords.set(text, names);
  }
  return keywords;
}

/** Reads the inside of a word: no layout, and no keywords. */
class WordScanner implements Scanner {
  readonly inWord = true;

  constructor(
    private readonly chart: Chart,
    /** As it was typed. */
    private readonly text: string,
  ) {}

  skip(position: number): number {
    return position;
  }

  scan(symbol: number, set: number, nodes: number[]): void {
    const { chart } = this;
    const terminal = chart.syntax.terminals[symbol - chart.syntax.firstTerminal]!;
    const from = chart.positions.get(set);
    if (terminal.texts) {
      for (const text of terminal.texts)
        if (chart.text.startsWith(text, from)) nodes.push(chart.node(symbol, set, from + text.length));
    } else if (terminal.pattern) {
      const end = terminal.pattern.longest(this.text, from);
      if (end > from) nodes.push(chart.node(symbol, set, end));
    } else for (const end of terminal.ends!(chart.text, from)) nodes.push(chart.node(symbol, set, end));
  }

  /** Where the longest word of a kind ends, or -1; and the node of each of some nonterminals that ends there. */
  longest({ any }: Word, from: number, symbols: readonly number[] = []): { end: number; nodes: number[] } {
    const { chart } = this;
    let [end, nodes] = [-1, [] as number[]];
    for (const run = new Sweep(chart, this, from, [any.id, ...symbols]); run.advance();) {
      if (chart.completed(any.id, run.first) === NONE) continue;
      [end, nodes] = [chart.positions.get(run.set), symbols.map((symbol) => chart.completed(symbol, run.first))];
    }
    return { end, nodes };
  }
}

const knownKeywords = new WeakMap<Syntax, Map<string, Name[]>>();
const WHITE_SPACE = /\s+/y;

export class TextScanner implements Scanner {
  readonly inWord = false;
  readonly chart: Chart;
  /** For each place, how far the words went that were tried there. Undefined if the grammar has none. */
  readonly reach: Int32Array | undefined;
  private readonly inner: WordScanner;
  private readonly keywords: ReadonlyMap<string, readonly Name[]>;
  private readonly layout: readonly Pattern[] | undefined;
  /** The words that have been read at the latest set. */
  private words = { set: NONE, read: new Map<Word, { end: number; symbols: number[]; nodes: number[] }>() };

  constructor(
    syntax: Syntax,
    readonly text: string,
  ) {
    const { layout, ignoreCase, tokens, words } = syntax.skeleton.program.grammar;
    this.chart = new Chart(syntax, ignoreCase ? foldCase(text) : text);
    this.inner = new WordScanner(this.chart, text);
    if (!knownKeywords.has(syntax))
      knownKeywords.set(
        syntax,
        analysing(() => keywordsOf(syntax)),
      );
    this.keywords = knownKeywords.get(syntax)!;
    this.layout = layout;
    this.reach = tokens.size + words.length > 0 ? new Int32Array(text.length + 1) : undefined;
  }

  skip(position: number): number {
    const { layout, text } = this;
    if (layout === undefined) {
      const code = text.charCodeAt(position);
      if (code > 0x20 && code < 0x7f) return position;
      WHITE_SPACE.lastIndex = position;
      return WHITE_SPACE.test(text) ? WHITE_SPACE.lastIndex : position;
    }
    for (let end = position; ; position = end) {
      tick();
      for (const pattern of layout) end = Math.max(end, pattern.longest(text, position));
      if (end === position) return end;
    }
  }

  scan(symbol: number, set: number, nodes: number[]): void {
    const { chart, keywords, reach } = this;
    const { terminals, firstTerminal, skeleton } = chart.syntax;
    const [from, first] = [chart.positions.get(set), nodes.length];
    const word = skeleton.nonterminals[symbol]?.word;
    if (word === undefined) this.inner.scan(symbol, set, nodes);
    else {
      const { end, symbols, nodes: inner } = this.wordAt(word, set);
      const node = inner[symbols.indexOf(symbol)] ?? NONE;
      if (node !== NONE) nodes.push(chart.node(symbol, set, end, chart.nodes.item.get(node)));
    }
    if (reach === undefined || nodes.length === first) return;
    const end = chart.nodes.to.get(nodes[first]!);
    const name = word ?? terminals[symbol - firstTerminal]!.pattern;
    if (name !== undefined) reach[from] = Math.max(reach[from]!, end);
    if (keywords.size === 0) return;
    const isRead = (node: number): boolean => {
      const to = chart.nodes.to.get(node);
      const names = keywords.get(chart.text.slice(from, to)) ?? [];
      if (name !== undefined)
        return !names.includes(name) || isContextual(skeleton.program.grammar, chart.text.slice(from, to));
      const longest = Math.max(
        ...names.map((each) => ('any' in each ? this.wordAt(each, set).end : each.longest(this.text, from))),
      );
      reach[from] = Math.max(reach[from]!, longest);
      return longest <= to;
    };
    nodes.push(...nodes.splice(first).filter(isRead));
  }

  private wordAt(word: Word, set: number): { end: number; symbols: number[]; nodes: number[] } {
    const { chart } = this;
    if (this.words.set !== set) this.words = { set, read: new Map() };
    let read = this.words.read.get(word);
    if (read === undefined) {
      const from = chart.positions.get(set);
      const symbols = chart
        .scannedAt(set, false, chart.lookaheadAt(from))
        .filter((symbol) => chart.syntax.skeleton.nonterminals[symbol]?.word === word);
      this.words.read.set(word, (read = { ...this.inner.longest(word, from, symbols), symbols }));
      this.reach![from] = Math.max(this.reach![from]!, read.end);
    }
    return read;
  }
}
