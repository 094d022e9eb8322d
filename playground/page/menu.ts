import { byId, element } from './dom.js';
import { ORIGINALS } from './originals.js';
import type { Work } from './work.js';

const menu = byId<HTMLSelectElement>('examples');
/** What the menu lists. Filling it again would close it under the user's hand. */
let listed = '';

export function fillMenu(drafts: readonly Work[], open: Work): void {
  const isKnown = [...drafts, ...ORIGINALS].some(({ id }) => id === open.id);
  const choices = [
    ...(isKnown ? [] : [{ group: 'Deleted in another tab', id: open.id, label: open.name }]),
    ...drafts.map(({ id, name }) => ({ group: 'Your drafts', id, label: `${name} (draft)` })),
    ...ORIGINALS.map(({ group, id, name }) => ({ group, id, label: name })),
  ];
  if (listed !== (listed = JSON.stringify(choices))) {
    const groups = new Map<string, HTMLElement>();
    for (const { group, id, label } of choices) {
      if (!groups.has(group)) groups.set(group, Object.assign(element('optgroup', ''), { label: group }));
      groups.get(group)!.append(new Option(label, id));
    }
    menu.replaceChildren(...groups.values());
  }
  menu.value = open.id;
}
