import type { Finding, ColouredText, TreeRow } from '../../src/editor/index.js';

export type Colours = ReadonlyMap<string, number>;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings become text nodes. Nothing on the page is ever written as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  return Object.assign(element('button', className, ...children), { type: 'button', onclick: () => void onClick() });
}

export function colourClass(metanotion: string, colours: Colours): string {
  return `metanotion colour-${colours.get(metanotion) ?? 0}`;
}

export function coloured({ text, metanotion }: ColouredText, colours: Colours): HTMLElement {
  return element('span', metanotion === undefined ? '' : colourClass(metanotion, colours), text);
}

/** Deeper rows are indented no further. */
const MAX_INDENT = 28;

/** A row of a derivation. `sign` stands before it, and long lines wrap clear of that. */
export function rowElement(
  { depth, kind, pieces, note, values = [] }: TreeRow,
  sign: Node,
  colours: Colours,
): HTMLElement {
  const parts = [
    element('span', 'notion', ...pieces.map((piece) => coloured(piece, colours))),
    ...(note ? [element('span', 'note', note)] : []),
    ...values.map((value) => element('span', 'value', coloured(value, colours))),
  ];
  const row = element('div', `row ${kind}`, sign, element('span', 'parts', ...parts.flatMap((one) => [one, ' '])));
  row.style.setProperty('--depth', String(Math.min(depth, MAX_INDENT)));
  return row;
}

const MOST_LISTED = 50;

/** The items of a list of faults. Each begins with its place, which goes there; its message can be selected. */
export function findingItems<T extends Finding>(
  findings: readonly T[],
  sourceOf: (finding: T) => string | undefined,
  goTo: (finding: T) => void,
): HTMLElement[] {
  const items = findings.slice(0, MOST_LISTED).map((finding) => {
    const { line, column, severity, message } = finding;
    const source = sourceOf(finding);
    const place = `${source === undefined ? 'Line' : `${source}, line`} ${line}, column ${column}`;
    const item = element('li', severity, Object.assign(element('button', 'place', place), { type: 'button' }));
    item.append(`: ${severity === 'error' ? '' : `${severity}: `}${message}`);
    item.onclick = ({ target }) => void (target === item && isSelecting(item) ? undefined : goTo(finding));
    return item;
  });
  const more = findings.length - MOST_LISTED;
  return more > 0 ? [...items, element('li', '', `and ${more} more`)] : items;
}

/** Whether some of an element's text is selected, so that a click on it was the end of a drag. */
function isSelecting(target: HTMLElement): boolean {
  const selection = getSelection();
  return selection !== null && !selection.isCollapsed && target.contains(selection.anchorNode);
}

/** False if the browser does not allow it, as on a site without HTTPS. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
