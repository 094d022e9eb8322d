import { RANGES, isAttributeSheet, type Command, type Query, type Sheet } from '../sheet.js';
import { button, byId, element } from './dom.js';
import { Editor } from './editor.js';

type Field = Exclude<keyof Query, 'command'>;

const FORMS: Record<Command, { help: string; fields: Field[] }> = {
  derive: { help: 'Lists sentences, simplest first.', fields: ['notion', 'limit'] },
  prove: { help: 'Asks whether a predicate holds. Capitals in it are unknowns.', fields: ['notion', 'limit'] },
  parse: { help: 'Asks whether a text is a sentence.', fields: ['notion', 'text'] },
  random: { help: 'Draws sentences at random.', fields: ['notion', 'limit', 'size', 'seed'] },
  eval: { help: 'Parses a text, and evaluates its attributes.', fields: ['text'] },
};

/** The form for a query, and the example's own queries to try. */
export class QueryPane {
  readonly input: Editor;
  private readonly form = byId<HTMLFormElement>('query');
  private isAttribute = false;

  constructor(
    private readonly onChange: (change: Partial<Query>) => void,
    private readonly onRun: () => void,
  ) {
    this.input = new Editor(byId('text'), 'Text', (text) => onChange({ text }));
    for (const [name, range] of Object.entries(RANGES)) Object.assign(this.form.elements.namedItem(name)!, range);
    this.form.oninput = ({ target }) => {
      if (!(target instanceof HTMLInputElement) || !target.validity.valid) return;
      onChange({ [target.name]: target.type === 'number' ? target.valueAsNumber : target.value });
      if (target.name === 'command') this.arrange(target.value as Command);
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      onRun();
    };
  }

  open(sheet: Sheet, suggestions: readonly Query[]): void {
    this.isAttribute = isAttributeSheet(sheet);
    this.fill(sheet.query);
    const choose = (query: Query): void => {
      this.fill(query);
      this.onChange(query);
      this.onRun();
    };
    const items = suggestions.map((query) => {
      const subject = FORMS[query.command].fields.includes('text') ? query.text : query.notion;
      return button('suggestion', () => choose(query), element('b', '', query.command), ` ${subject}`);
    });
    byId('suggestions').replaceChildren(...(items.length > 0 ? ['Try ', ...items] : []));
  }

  private fill(query: Query): void {
    const { text, ...fields } = query;
    for (const name of ['command', 'notion', 'limit', 'size', 'seed'] as const)
      (this.form.elements.namedItem(name) as HTMLInputElement).value = String(fields[name]);
    this.input.open(text);
    this.arrange(query.command);
  }

  private arrange(command: Command): void {
    const { help, fields } = FORMS[command];
    byId('help').textContent = help;
    byId('notion-label').textContent = command === 'prove' ? 'Predicate' : 'Notion';
    byId<HTMLInputElement>('notion').placeholder = command === 'prove' ? '' : 'the start notion';
    for (const field of this.form.querySelectorAll<HTMLElement>('[data-field]')) {
      field.hidden = !fields.includes(field.dataset.field as Field);
      field.querySelector('input')?.toggleAttribute('disabled', field.hidden);
    }
    const offered = this.isAttribute ? ['eval', 'derive', 'random'] : ['derive', 'prove', 'parse', 'random'];
    for (const choice of this.form.querySelectorAll<HTMLInputElement>('[name=command]'))
      choice.parentElement!.hidden = !offered.includes(choice.value);
    if (this.isAttribute) byId('notion').parentElement!.hidden = true;
  }
}
