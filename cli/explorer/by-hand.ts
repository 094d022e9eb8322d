import {
  Protonotions,
  readProtonotion,
  type UserMove,
  type Offer,
  type OpenMetanotion,
  type Row,
} from '../../src/explore/index.js';
import type { Desk } from './desk.js';
import type { Navigator } from './navigator.js';
import type { ListItem } from './state.js';
import { STYLES, dim, span, squeezed, wrapped, type Line } from './text.js';
import { glossLines, substitutionLine } from './views/rule.js';

const LONGEST_TITLE = 48;
const LONGEST_VALUE = 24;

function make(desk: Desk, navigator: Navigator, move: UserMove): void {
  desk.closeDialogs();
  navigator.steer(move);
  // The cursor goes on to the next goal, ready for the next move.
  const { rows, focus, steerable } = navigator.scene;
  const isGoal = ({ status }: Row): boolean => status === 'open' || status === 'waiting';
  const next = [rows.findIndex((row, at) => at >= focus && isGoal(row)), rows.findIndex(isGoal)].find((at) => at >= 0);
  if (steerable) desk.update(({ cursors }) => (cursors.Derivation = next));
}

/** Offers the rules that fit an open goal, and the nearest that do not. */
export function chooseRule(desk: Desk, navigator: Navigator, row: Row): void {
  navigator.here(() => {
    const offers = navigator.session.offers(row.node!, navigator.folding);
    const column = Math.max(...offers.map(({ rule }) => rule.length)) + 2;
    const item = (offer: Offer): ListItem => ({
      label: [
        offer.misfit ? span('✗ ', STYLES.bad) : span('  '),
        span(offer.rule.padEnd(column)),
        ...summaryOf(offer, offers),
      ],
      detail: (width, height) => detailOf(offer, width, height),
      choose: () => make(desk, navigator, offer.move),
    });
    desk.menu(`Pick a rule for ${squeezed(row.text(), LONGEST_TITLE)}`, offers.map(item));
  });
}

function summaryOf({ rule, instance, misfit }: Offer, offers: readonly Offer[]): Line {
  if (instance === undefined) return [dim(misfit ?? 'the notion as it stands')];
  if (misfit !== undefined) return [dim(instance.production)];
  // The ways in which one alternative fits differ in their values, which a long line would cut off.
  const ways = offers.filter((other) => other.rule === rule && other.instance?.alternative === instance.alternative);
  const values = ways.length > 1 ? [...substitutionLine(instance, LONGEST_VALUE), span('   ')] : [];
  return [...values, span(withShortHead(instance.production))];
}

/** The title has the head, and the members are what there is to choose between. */
function withShortHead(production: string): string {
  return production.replace(/^[^:]*/, (head) => squeezed(head, LONGEST_VALUE));
}

function detailOf({ instance, misfit }: Offer, width: number, height: number): readonly Line[] {
  if (misfit !== undefined) return wrapped([span('It does not fit: ', STYLES.bad), span(`${misfit}.`)], width);
  return instance === undefined ? [] : glossLines(instance, width, height);
}

/** Offers the unknowns of the row at the cursor, and then values for one. */
export function chooseValue(desk: Desk, navigator: Navigator, cursor: number): void {
  const { node } = navigator.scene.rows[cursor]!;
  navigator.here(() => {
    const unknowns = node === undefined ? [] : navigator.session.openMetanotions(node, navigator.folding);
    const choose = (unknown: OpenMetanotion): void => offerValues(desk, navigator, unknown);
    if (unknowns.length === 0) return desk.notify('This line has no unknown. Move to one that has, and press v again.');
    if (unknowns.length === 1) return choose(unknowns[0]!);
    desk.menu(
      'Give a value to',
      unknowns.map((unknown) => ({
        label: [span(unknown.name), dim(unknown.known === unknown.name ? '' : `  so far ${unknown.known}`)],
        choose: () => choose(unknown),
      })),
    );
  });
}

function offerValues(desk: Desk, navigator: Navigator, { node, where, name, metanotion }: OpenMetanotion): void {
  const { grammar } = navigator.session.quest;
  const give = (value: Protonotions['found'][number]['value'], text: string): void =>
    make(desk, navigator, { kind: 'value', node, where, name, value, label: `${name} = ${text}` });
  const type = (start: string): void =>
    desk.prompt(
      `A value for ${name}`,
      'Small marks: {12}i is twelve i’s, and nothing is the empty protonotion.',
      start,
      (text) => (text.trim() === '' ? give([], 'ε') : give(readProtonotion(grammar, text), text.trim())),
    );
  const values = new Protonotions(grammar, metanotion);
  const items = (count: number): ListItem[] => [
    { label: [span('type one…')], choose: () => type('') },
    ...values
      .extendTo(count)
      .found.map(({ value, text }) => ({ label: [span(text)], choose: () => give(value, text) })),
  ];
  desk.open({
    kind: 'menu',
    title: `A value for ${name}: type one, or pick a protonotion of ${metanotion}`,
    items,
    onType: type,
    cursor: 0,
  });
}
