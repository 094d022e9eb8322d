import type { TreeRow } from '../../src/editor/index.js';
import { element, rowElement, type Colours } from './dom.js';

/** A tree opens level by level while it has no more rows than this. */
const FIRST_ROWS = 120;

/** A tree that folds, with the keys of the WAI-ARIA tree view. */
export class TreeView {
  private rows: readonly TreeRow[] = [];
  private colours: Colours = new Map();
  private readonly folded = new Set<number>();
  /** The element of each row that is in sight. */
  private items = new Map<number, HTMLElement>();
  private cursor = 0;

  constructor(
    private readonly list: HTMLElement,
    private readonly onPoint: (row: TreeRow | undefined) => void,
    private readonly onClick: (row: TreeRow) => void,
  ) {
    list.addEventListener('keydown', (event) => {
      const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
      if (isPlain && this.press(event.key)) event.preventDefault();
    });
    list.addEventListener('focusout', () => onPoint(undefined));
    list.onpointerleave = () => onPoint(list.contains(document.activeElement) ? this.rows[this.cursor] : undefined);
  }

  show(rows: readonly TreeRow[], colours: Colours): void {
    Object.assign(this, { rows, colours, cursor: 0, items: new Map() });
    const widths: number[] = [];
    for (const { depth } of rows) widths[depth] = (widths[depth] ?? 0) + 1;
    let total = 0;
    const tooDeep = widths.findIndex((width, depth) => (total += width) > FIRST_ROWS && depth > 1);
    this.folded.clear();
    if (tooDeep > 0) for (const [at, { depth }] of rows.entries()) if (depth >= tooDeep - 1) this.folded.add(at);
    this.draw();
    this.list.scrollTo(0, 0);
  }

  private isParent(at: number): boolean {
    return (this.rows[at + 1]?.depth ?? 0) > this.rows[at]!.depth;
  }

  private draw(): void {
    const items = new Map<number, HTMLElement>();
    let hiddenBelow = Infinity;
    for (const [at, { depth }] of this.rows.entries()) {
      if (depth > hiddenBelow) continue;
      hiddenBelow = this.folded.has(at) ? depth : Infinity;
      const item = this.items.get(at) ?? this.itemOf(at);
      if (this.isParent(at)) item.ariaExpanded = String(!this.folded.has(at));
      items.set(at, item);
    }
    this.items = items;
    this.list.replaceChildren(...items.values());
  }

  private itemOf(at: number): HTMLElement {
    const row = this.rows[at]!;
    const handle = element('span', 'sign');
    const item = rowElement(row, handle, this.colours);
    Object.assign(item, { role: 'treeitem', ariaLevel: row.depth + 1, tabIndex: at === this.cursor ? 0 : -1 });
    item.onclick = () => this.onClick(row);
    item.onpointerenter = () => this.onPoint(row);
    item.onfocus = () => this.moveTo(at);
    item.ondblclick = () => this.fold(at);
    handle.onclick = () => this.fold(at);
    handle.ondblclick = (event) => event.stopPropagation();
    return item;
  }

  private moveTo(at: number | undefined): void {
    if (at === undefined) return;
    this.items.get(this.cursor)?.setAttribute('tabindex', '-1');
    this.cursor = at;
    Object.assign(this.items.get(at)!, { tabIndex: 0 }).focus();
    this.onPoint(this.rows[at]);
  }

  private fold(at: number): void {
    if (!this.isParent(at)) return;
    if (!this.folded.delete(at)) this.folded.add(at);
    this.draw();
    this.moveTo(at);
  }

  private unfoldAll(top: number): void {
    for (let at = top; at === top || (this.rows[at]?.depth ?? 0) > this.rows[top]!.depth; at++) this.folded.delete(at);
    this.draw();
    this.moveTo(top);
  }

  private press(key: string): boolean {
    const { cursor, rows } = this;
    const shown = [...this.items.keys()];
    const place = shown.indexOf(cursor);
    const [isParent, isFolded] = [this.isParent(cursor), this.folded.has(cursor)];
    const parent = shown.findLast((at) => at < cursor && rows[at]!.depth < rows[cursor]!.depth);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => this.moveTo(shown[place + 1]),
      ArrowUp: () => this.moveTo(shown[place - 1]),
      Home: () => this.moveTo(shown[0]),
      End: () => this.moveTo(shown.at(-1)),
      ArrowRight: () => isParent && (isFolded ? this.fold(cursor) : this.moveTo(cursor + 1)),
      ArrowLeft: () => (isParent && !isFolded ? this.fold(cursor) : this.moveTo(parent)),
      Enter: () => this.fold(cursor),
      ' ': () => this.fold(cursor),
      '*': () => this.unfoldAll(cursor),
    };
    actions[key]?.();
    return key in actions;
  }
}
