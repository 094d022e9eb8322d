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

  /** Undefined if it would be read as other terminals, and `checks` is set. */
  write(tree: Branch<Source>, checks: boolean): string | undefined {
    const { layout } = this;
    const terminals = this.terminalsOf(tree);
    if (layout === undefined) return terminals.map(({ spelling }) => spelling).join('');
    const text = layout.write(terminals);
    return checks && layout.misreading(terminals, text) !== undefined ? undefined : text;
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

  /** A member is indented if a quoted terminal that ends a line stands before it, and a quoted terminal after it. */
  private terminalsOf(tree: Branch<Source>): Terminal[] {
    const terminals: Terminal[] = [];
    const add = (terminal: Terminal, depth: number): void => {
      const last = terminals[terminals.length - 1];
      if (this.hasBlanks && last !== undefined && last.patterns === undefined && last.word === undefined) {
        const { spelling } = last;
        const indent = spelling.endsWith('\n') ? INDENT.repeat(Math.min(depth, DEEPEST)) : '';
        const isDoubled = spelling.endsWith(' ') && terminal.patterns === undefined && /^\s/.test(terminal.spelling);
        if (indent || isDoubled)
          terminals[terminals.length - 1] = { ...last, spelling: isDoubled ? spelling.slice(0, -1) : spelling + indent };
      }
      terminals.push(terminal);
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
      const opens = this.hasBlanks ? body.findIndex((each) => typeof each === 'string' && each.endsWith('\n')) : -1;
      const closes = opens < 0 ? -1 : body.findLastIndex((each) => typeof each === 'string');
      for (let at = body.length, child = children.length; at-- > 0;) {
        const member = body[at]!;
        if (typeof member === 'string') stack.push({ item: member, word, depth });
        else stack.push({ item: children[--child]!, word, depth: depth + Number(opens < at && at < closes) });
      }
    }
    return terminals;
  }
}
