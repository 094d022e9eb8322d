import type { Piece } from '../messages.js';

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
  return Object.assign(element('button', className, ...children), { type: 'button', onclick: onClick });
}

export function colourClass(metanotion: string, colours: Colours): string {
  return `metanotion colour-${colours.get(metanotion) ?? 0}`;
}

export function coloured({ text, metanotion }: Piece, colours: Colours): HTMLElement {
  return element('span', metanotion === undefined ? '' : colourClass(metanotion, colours), text);
}
