import { valuePiece } from '../../src/editor/index.js';
import { MARKS, type ToldAlley, type Waypoint, type Why } from '../../src/explore/index.js';
import { element, rowElement, type Colours } from './dom.js';

const MEANINGS: Readonly<Record<keyof typeof MARKS, string>> = {
  'blind alley': 'the blind alley',
  begun: 'begun, not finished',
  derived: 'derived',
  vanished: 'derived',
  open: 'not yet tried',
  waiting: 'waits, as it has several ways on',
  'cut-off': 'left for later',
};

/** Each blind alley in words, then the way into it; and what the signs in those mean. */
export function alleyElements({ opening, alleys, closing }: Why, colours: Colours): HTMLElement[] {
  const statuses = alleys.flatMap(({ way }) => way.flatMap(({ status }) => status ?? []));
  const signs = new Map(statuses.map((status) => [MARKS[status], MEANINGS[status]]));
  const legend = Array.from(signs, ([mark, meaning]) => element('span', '', element('b', '', mark), ` ${meaning}`));
  return [
    ...alleys.map((alley) => alleyElement(alley, colours)),
    element('p', 'legend', ...legend.flatMap((entry) => [entry, ' '])),
    ...[...opening, ...closing].map((remark) => element('p', 'note', remark)),
  ];
}

function alleyElement({ sentence, details, way }: ToldAlley, colours: Colours): HTMLElement {
  const words = [element('p', 'lead', sentence), ...details.map((detail) => element('p', '', detail))];
  return element('section', 'alley', ...words, element('div', 'way', ...way.map((one) => wayRow(one, colours))));
}

function wayRow({ depth, status, text, rule = '', values = [] }: Waypoint, colours: Colours): HTMLElement {
  const sign = element('span', status === 'blind alley' ? 'sign error' : 'sign', status ? MARKS[status] : '');
  if (status) sign.title = MEANINGS[status];
  const pieces = values.map(({ name, value }) => valuePiece(name, value));
  return rowElement(
    { depth, kind: status ? 'rule' : 'elision', pieces: [{ text }], note: rule, values: pieces },
    sign,
    colours,
  );
}
