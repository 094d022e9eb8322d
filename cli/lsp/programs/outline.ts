import type { Range } from '../../../src/editor/index.js';
import type { ParseSearch, TreeNode } from '../../../src/index.js';

/** A name is a phrase many times over, as a factor, a term and so on. Hover shows the innermost of them. */
const MOST_NOTIONS = 3;
const LETTER = /[\p{L}\p{N}_]/u;

/** What a parse has found out about a text. It answers for a later text too, wherever that is still the same. */
export class Outline {
  /** How much the two texts share at their beginning, and at their end. */
  private readonly head: number;
  private readonly tail: number;

  constructor(
    private readonly search: ParseSearch,
    private readonly parsed: string,
    private readonly text: string = parsed,
  ) {
    const most = Math.min(parsed.length, text.length);
    let [head, tail] = [0, 0];
    while (head < most && parsed[head] === text[head]) head++;
    while (head + tail < most && parsed.at(-1 - tail) === text.at(-1 - tail)) tail++;
    [this.head, this.tail] = [head, tail];
  }

  movedTo(text: string): Outline {
    return new Outline(this.search, this.parsed, text);
  }

  /** The smallest phrases that hold the whole word at an offset, from the inside out. */
  phrasesAt(offset: number): (Range & { notions: string[] }) | undefined {
    const at = this.inParsed(offset);
    if (at === undefined) return undefined;
    const { parsed } = this;
    let [from, to] = [at, at + 1];
    while (LETTER.test(parsed[from] ?? '') && LETTER.test(parsed[from - 1] ?? '')) from--;
    while (LETTER.test(parsed[to - 1] ?? '') && LETTER.test(parsed[to] ?? '')) to++;
    const holds = (node: TreeNode): boolean => node.head !== undefined && node.from <= from && to <= node.to;
    const path: TreeNode[] = [];
    for (let node = [this.search.tree!].find(holds); node; node = node.children.find(holds)) path.push(node);
    const innermost = path.at(-1);
    const alike = path
      .slice(-MOST_NOTIONS)
      .filter((each) => each.from === innermost!.from && each.to === innermost!.to);
    const [range] = innermost ? this.inText(innermost) : [];
    return range && { ...range, notions: alike.reverse().map(({ notion }) => notion!) };
  }

  declarationOf(offset: number): Range[] {
    const at = this.inParsed(offset);
    const found = at === undefined ? undefined : this.search.declarationOf(at);
    return found ? this.inText(found) : [];
  }

  usesOf(offset: number): Range[] {
    const at = this.inParsed(offset);
    return at === undefined ? [] : this.search.usesOf(at).flatMap((each) => this.inText(each));
  }

  private inParsed(offset: number): number | undefined {
    if (offset >= this.text.length - this.tail) return offset + this.parsed.length - this.text.length;
    return offset < this.head ? offset : undefined;
  }

  /** None if one of its ends has been edited. */
  private inText({ from, to }: Range): Range[] {
    const [rest, shift] = [this.parsed.length - this.tail, this.text.length - this.parsed.length];
    const start = from < this.head ? from : from >= rest ? from + shift : undefined;
    const end = to <= this.head ? to : to > rest ? to + shift : undefined;
    return start === undefined || end === undefined ? [] : [{ from: start, to: end }];
  }
}
