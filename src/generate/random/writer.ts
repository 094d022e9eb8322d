/* The text of a tree of productions. */
import { categoriesOf, type Category, type Production } from '../../context-free/random/syntax.js';
import type { Branch } from '../../context-free/random/tree.js';
import { Layout, hasLayout } from '../../derivation/layout.js';
import type { Terminal } from '../../derivation/terminals.js';
import type { Grammar } from '../../grammar/grammar.js';
import { tick } from '../../source/meter.js';
import type { Source } from './syntax.js';

const INDENT = '  ';
/** So that a text does not grow with the square of its depth. */
const DEEPEST = 20;

export class Writer {
  /** Whether only `parse` can tell how a text is read: rules spell its words, or it has keywords that are not quoted. */
  readonly needsParsing: boolean;
  private readonly layout: Layout | undefined;
  /** Whether a blank between terminals makes no difference, so that lines can be indented. */
  private readonly hasBlanks: boolean;
  /** By leaf and text. */
  private readonly verdicts = new Map<Production<Source>, Map<string, boolean>>();

  constructor(
    private readonly grammar: Grammar,
    start: Category<Source>,
  ) {
    const isSymbol = ({ isLeaf, source }: Production<Source>): boolean =>
      isLeaf && source.reading.link.clause.kind !== 'token';
    this.layout = hasLayout(grammar) ? new Layout(grammar) : undefined;
    this.hasBlanks = hasLayout(grammar) && (grammar.layout?.some((pattern) => pattern.matches(' ')) ?? true);
    this.needsParsing =
      hasLayout(grammar) &&
      (grammar.words.length > 0 || categoriesOf(start).some(({ productions }) => productions.some(isSymbol)));
  }

  write(tree: Branch<Source>): string {
    return this.textOf(this.terminalsOf(tree).tidy);
  }

  /** Its `key` is the text that plain `derive` would print. Undefined if it would be read as other terminals. */
  sentenceOf(tree: Branch<Source>): { text: string; key: string } | undefined {
    const { plain, tidy } = this.terminalsOf(tree);
    const text = this.textOf(tidy);
    if (this.layout?.misreading(tidy, text) !== undefined) return undefined;
    return { text, key: tidy.every((each, at) => each === plain[at]) ? text : this.textOf(plain) };
  }

  /** False if a token with this text would be read as something else even on its own, such as a keyword. */
  isReadAs(text: string, leaf: Production<Source>): boolean {
    const { layout, verdicts } = this;
    const terminal = this.terminalOf(text, leaf, undefined);
    if (terminal.patterns === undefined) return true;
    const known = verdicts.get(leaf) ?? verdicts.set(leaf, new Map()).get(leaf)!;
    if (!known.has(text)) known.set(text, layout!.misreading([terminal], layout!.write([terminal])) === undefined);
    return known.get(text)!;
  }

  private terminalOf(spelling: string, { source }: Production<Source>, word: number | undefined): Terminal {
    const { kind, slots } = source.reading.link.clause;
    return {
      spelling,
      patterns: kind === 'token' ? [this.grammar.tokens.get(slots[0]!.metanotion)!] : undefined,
      word,
    };
  }

  private textOf(terminals: readonly Terminal[]): string {
    return this.layout?.write(terminals) ?? terminals.map(({ spelling }) => spelling).join('');
  }

  /** The `tidy` ones are indented, and have no two blanks in a row. */
  private terminalsOf(tree: Branch<Source>): { plain: Terminal[]; tidy: Terminal[] } {
    const [plain, tidy]: [Terminal[], Terminal[]] = [[], []];
    const add = (terminal: Terminal, depth: number): void => {
      const last = plain[plain.length - 1];
      if (this.hasBlanks && last !== undefined && last.patterns === undefined && last.word === undefined) {
        const { spelling } = last;
        if (depth > 0 && spelling.endsWith('\n'))
          tidy[tidy.length - 1] = { ...last, spelling: spelling + INDENT.repeat(Math.min(depth, DEEPEST)) };
        else if (spelling.endsWith(' ') && terminal.patterns === undefined && /^\s/.test(terminal.spelling))
          tidy[tidy.length - 1] = { ...last, spelling: spelling.slice(0, -1) };
      }
      plain.push(terminal);
      tidy.push(terminal);
    };
    const stack: { item: Branch<Source> | string; word: number | undefined; depth: number }[] = [];
    let words = 0;
    for (stack.push({ item: tree, word: undefined, depth: 0 }); stack.length > 0; tick()) {
      const { item, word: outer, depth } = stack.pop()!;
      if (typeof item === 'string') {
        add({ spelling: item, patterns: undefined, word: outer }, depth);
        continue;
      }
      const { production, children, text } = item;
      const { body } = production;
      const word = outer ?? (production.source.isWord ? words++ : undefined);
      if (production.isLeaf) add(this.terminalOf(text, production, word), depth);
      const indents = this.hasBlanks && body.some(endsLine) ? indentsOf(body) : undefined;
      for (let at = body.length, child = children.length; at-- > 0;) {
        const member = body[at]!;
        const item = typeof member === 'string' ? member : children[--child]!;
        stack.push({ item, word, depth: depth + (indents?.[at] ?? 0) });
      }
    }
    return { plain, tidy };
  }
}

const endsLine = (member: Category<Source> | string): boolean => typeof member === 'string' && member.endsWith('\n');

/**
 * The terminals that end lines pair off like brackets, and what stands between two is indented. An odd one pairs with
 * the last terminal; or it stands in the middle, as `else` does.
 */
function indentsOf(body: Production<Source>['body']): number[] {
  const marks = [...body.keys()].filter((at) => endsLine(body[at]!));
  const last = body.findLastIndex((member) => typeof member === 'string');
  if (marks.length % 2 === 1 && !marks.includes(last)) marks.push(last);
  const middle = marks[(marks.length - 1) / 2];
  return body.map((_, at) => {
    const pairs = Math.min(marks.filter((mark) => mark < at).length, marks.filter((mark) => mark > at).length);
    return Math.max(0, pairs - Number(at === middle));
  });
}
