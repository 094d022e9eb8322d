import type { Range } from '../../src/editor/index.js';
import { RANGES, isAttributeSheet, readsText, type Command, type SheetQuery, type Sheet } from '../sheet.js';
import { button, byId, element } from './dom.js';
import { Editor } from './editor.js';
import type { Change } from './work.js';

type Field = Exclude<keyof SheetQuery, 'command'>;

const FORMS: Record<Command, { help: string; fields: Field[] }> = {
  derive: { help: 'Lists sentences, simplest first.', fields: ['notion', 'limit'] },
  prove: { help: 'Asks whether a predicate holds. Capitals in it are unknowns.', fields: ['notion', 'limit'] },
  parse: { help: 'Asks whether a text is a sentence.', fields: ['notion', 'text'] },
  random: { help: 'Draws sentences at random.', fields: ['notion', 'limit', 'size', 'seed', 'wrong'] },
  eval: { help: 'Parses a text, and evaluates its attributes.', fields: ['text'] },
};

/** So much of a query is on its button. */
const SUBJECT_LENGTH = 80;

interface Listeners {
  onChange(query: SheetQuery, change: Change): void;
  onForget(query: SheetQuery): void;
  onRun(): void;
}

/** The form for a query, and buttons for other queries: the example's, and the user's earlier ones. */
export class QueryPane {
  readonly input = new Editor('Text', (text) => this.change({ text }, 'typed'));
  private readonly form = byId<HTMLFormElement>('query');
  private query!: SheetQuery;
  private commands: readonly Command[] = [];

  constructor(private readonly listeners: Listeners) {
    byId('text').append(this.input.element);
    for (const [name, range] of Object.entries(RANGES)) Object.assign(this.field(name), range);
    this.form.addEventListener('input', ({ target }) => {
      if (!(target instanceof HTMLInputElement)) return;
      const { name, type, value, valueAsNumber, checked, validity } = target;
      // A number that is half typed changes nothing, but the result no longer fits the form.
      const part = validity.valid ? { [name]: { number: valueAsNumber, checkbox: checked }[type] ?? value } : {};
      this.change(part, name === 'notion' ? 'typed' : 'set');
      if (name === 'command') this.arrange();
    });
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      listeners.onRun();
    });
    byId('draw-again').onclick = () => this.drawAgain();
  }

  /** Gives the query as it is shown, which has a command that the notation has. */
  open(sheet: Sheet): SheetQuery {
    this.commands = isAttributeSheet(sheet) ? ['eval', 'derive', 'random'] : ['derive', 'prove', 'parse', 'random'];
    this.input.open(sheet.query.text);
    this.fill(sheet.query);
    return this.query;
  }

  offer(suggested: readonly SheetQuery[], earlier: readonly SheetQuery[]): void {
    const choices = (query: SheetQuery): HTMLElement => {
      const subject = (readsText(query) ? query.text : query.notion) || query.text || query.notion;
      const command = query.command === 'random' && query.wrong ? 'random, with one fault' : query.command;
      const label = [element('b', '', command), ` ${subject.slice(0, SUBJECT_LENGTH)}`];
      return button('suggestion', () => this.replace(query), ...label);
    };
    const own = (query: SheetQuery): HTMLElement => {
      const forget = button('forget', () => this.listeners.onForget(query), '×');
      return element('span', 'own', choices(query), Object.assign(forget, { ariaLabel: 'Delete this query' }));
    };
    showOnce(byId('suggestions'), 'Try', suggested, choices);
    showOnce(byId('earlier'), 'Yours', earlier, own);
  }

  /** Runs another query. Undo in the text brings back the old one. */
  replace(query: SheetQuery): void {
    this.fill(query);
    this.change({}, 'replaced');
    this.listeners.onRun();
  }

  goToNotion({ from, to }: Range): void {
    this.field('notion').focus();
    this.field('notion').setSelectionRange(from, to);
  }

  private drawAgain(): void {
    this.fill({ ...this.query, seed: (this.query.seed + 1) % (RANGES.seed.max + 1) });
    this.change({}, 'set');
    this.listeners.onRun();
  }

  private field(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private change(part: Partial<SheetQuery>, change: Change): void {
    this.listeners.onChange((this.query = { ...this.query, ...part }), change);
  }

  private fill(query: SheetQuery): void {
    const { commands } = this;
    const nearest = commands.find((command) => readsText({ command }) === readsText(query))!;
    this.query = commands.includes(query.command) ? query : { ...query, command: nearest };
    for (const name of ['command', 'notion', 'limit', 'size', 'seed'] as const)
      this.field(name).value = String(this.query[name]);
    this.field('wrong').checked = query.wrong === true;
    this.input.replace(query.text);
    this.arrange();
  }

  private arrange(): void {
    const { command } = this.query;
    const { help, fields } = FORMS[command];
    byId('help').textContent = help;
    byId('notion-label').textContent = command === 'prove' ? 'Predicate' : 'Notion';
    this.field('notion').placeholder = command === 'prove' ? '' : 'the start notion';
    for (const field of this.form.querySelectorAll<HTMLElement>('[data-field]')) {
      const name = field.dataset.field as Field;
      field.hidden = !fields.includes(name) || (name === 'notion' && !this.commands.includes('parse'));
      field.querySelector('input')?.toggleAttribute('disabled', field.hidden);
    }
    for (const choice of this.form.querySelectorAll<HTMLInputElement>('[name=command]'))
      choice.parentElement!.hidden = !this.commands.includes(choice.value as Command);
  }
}

const listed = new WeakMap<HTMLElement, readonly SheetQuery[]>();

/** Leaves a row of buttons as it is if its queries are, so that the one that was pressed keeps the focus. */
function showOnce(
  row: HTMLElement,
  title: string,
  queries: readonly SheetQuery[],
  make: (query: SheetQuery) => Node,
): void {
  const before = listed.get(row);
  if (before?.length === queries.length && before.every((query, at) => query === queries[at])) return;
  listed.set(row, queries);
  row.replaceChildren(...(queries.length > 0 ? [element('span', '', title), ...queries.map(make)] : []));
}
