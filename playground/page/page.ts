import { MAX_GRAMMAR_BYTES, readSource } from '../../src/source/decode.js';
import { blankQuery, type Catalogue, type Example, type Sheet } from '../sheet.js';
import { byId, element } from './dom.js';
import { GrammarPane } from './grammar-pane.js';
import { fragmentOf, sheetIn } from './link.js';
import { QueryPane } from './query-pane.js';
import { Remote } from './remote.js';
import { ResultPane } from './result-pane.js';
import { Shelf, type Current } from './shelf.js';

const { examples, opened } = JSON.parse(byId('catalogue').textContent) as Catalogue;
const BLANKS = ['new.wg', 'new.ag', 'new.eag'].map((name) => ({
  group: 'Start afresh',
  name,
  grammar: '',
  queries: [],
}));

/** What a newcomer sees: the classic language that no context-free grammar has. */
const first = { sheet: opened ?? sheetOf(examples.find(({ name }) => name === 'anbncn.wg')!), isDraft: false };

const menu = byId<HTMLSelectElement>('examples');
const chooser = byId<HTMLInputElement>('file');
const shelf = new Shelf(() => notify('This browser will not store your work. Copy a link to keep it.'));
const grammarPane = new GrammarPane(editGrammar);
const queryPane = new QueryPane(editQuery, run);
const resultPane = new ResultPane(grammarPane.editor, queryPane.input);
let current: Current;
/** What each option of the menu opens. */
let choices: Current[] = [];

function notify(...message: (string | Node)[]): void {
  byId('notice').replaceChildren(...message);
}

function sheetOf({ name, grammar, queries }: Omit<Example, 'group'>): Sheet {
  return { name, grammar, files: {}, query: queries[0] ?? blankQuery(name) };
}

function open({ sheet, isDraft }: Current): void {
  grammarPane.editor.open(sheet.grammar);
  queryPane.open(sheet, examples.find(({ name }) => name === sheet.name)?.queries ?? []);
  // The editors have made all line ends alike.
  const query = { ...sheet.query, text: queryPane.input.text };
  current = { sheet: { ...sheet, grammar: grammarPane.editor.text, query }, isDraft };
  edit({});
  fillMenu();
  resultPane.clear();
  grammarPane.inspect(withLibrary(), 0);
}

/** The first change to an example or a link makes a draft of it. So does one to a draft that another tab has changed. */
function edit(change: Partial<Sheet>): void {
  const { sheet, isDraft } = current;
  const forks = isDraft ? shelf.hasMovedOn(sheet) : change.grammar !== undefined;
  const name = forks ? shelf.freeName(sheet.name) : sheet.name;
  shelf.keep((current = { sheet: { ...sheet, ...change, name }, isDraft: isDraft || forks }));
  if (forks) fillMenu();
}

function editGrammar(grammar: string): void {
  edit({ grammar });
  resultPane.outdate();
  grammarPane.inspect(withLibrary());
}

function editQuery(change: Partial<Sheet['query']>): void {
  edit({ query: { ...current.sheet.query, ...change } });
  resultPane.outdate();
}

/** The open sheet, with the examples and the drafts among the files that it may include. */
function withLibrary(): Sheet {
  const { sheet } = current;
  const library = Object.fromEntries([...examples, ...shelf.drafts()].map(({ name, grammar }) => [name, grammar]));
  return { ...sheet, files: { ...library, ...sheet.files } };
}

function run(): void {
  void resultPane.run(withLibrary());
}

function fillMenu(): void {
  const { sheet, isDraft } = current;
  const listed = [
    ...(opened ? [{ group: 'From the command line', sheet: opened, isDraft: false }] : []),
    ...shelf.drafts().map((draft) => ({ group: 'Your drafts', sheet: draft, isDraft: true })),
    // A grammar with nothing to try is only there to be included.
    ...[...examples.filter(({ queries }) => queries.length > 0), ...BLANKS].map((example) => ({
      group: example.group,
      sheet: sheetOf(example),
      isDraft: false,
    })),
  ];
  const isOpen = (choice: Current): boolean =>
    choice.isDraft === isDraft &&
    choice.sheet.name === sheet.name &&
    (isDraft || choice.sheet.grammar === sheet.grammar);
  if (!listed.some(isOpen)) listed.unshift({ group: 'Open', ...current });
  const groups = new Map<string, HTMLElement>();
  for (const choice of listed) {
    const { group } = choice;
    if (!groups.has(group)) groups.set(group, Object.assign(element('optgroup', ''), { label: group }));
    groups.get(group)!.append(element('option', '', choice.sheet.name + (choice.isDraft ? ' (draft)' : '')));
  }
  choices = listed;
  menu.replaceChildren(...groups.values());
  menu.selectedIndex = listed.findIndex(isOpen);
  byId('discard').hidden = !isDraft;
}

function openAndRun(choice: Current): void {
  open(choice);
  const { grammar, query } = choice.sheet;
  const lacksText = (query.command === 'parse' || query.command === 'eval') && query.text === '';
  if (grammar !== '' && !lacksText) run();
}

/** The address loses the link once it is open, so that a reload keeps what is typed afterwards. */
async function openLink(): Promise<boolean> {
  const { hash } = location;
  if (hash === '') return false;
  const sheet = await sheetIn(hash);
  history.replaceState(null, '', location.href.split('#')[0]);
  if (sheet) openAndRun({ sheet, isDraft: false });
  notify(sheet ? '' : 'This link is damaged, or was cut short when it was copied. Your own work is as you left it.');
  return sheet !== undefined;
}

async function share(): Promise<void> {
  // The reader has none of this browser's drafts, so those that the grammar includes go along.
  let sheet = withLibrary();
  const engine = new Remote('engine');
  await engine.ask('gather', { sheet }, (files) => (sheet = { ...sheet, files }));
  engine.end();
  const link = location.href.split('#')[0] + (await fragmentOf(sheet));
  const field = Object.assign(element('input', ''), { value: link, readOnly: true, ariaLabel: 'Link' });
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notify(`${isCopied ? 'Copied. ' : ''}This link holds the grammar and the query:`, field);
  field.select();
}

async function openFile(file: File): Promise<void> {
  const { name } = file;
  const bytes = new Uint8Array(await file.slice(0, MAX_GRAMMAR_BYTES + 1).arrayBuffer());
  const grammar = readSource(bytes, name, MAX_GRAMMAR_BYTES).text;
  notify();
  open({ sheet: sheetOf({ name, grammar, queries: [] }), isDraft: false });
}

menu.onchange = () => {
  const { sheet, isDraft } = choices[menu.selectedIndex]!;
  notify();
  // The menu has each draft as it was when the menu was filled.
  openAndRun({ sheet: (isDraft && shelf.drafts().find(({ name }) => name === sheet.name)) || sheet, isDraft });
};
byId('share').onclick = () => void share().catch((error: Error) => notify(error.message));
byId('discard').onclick = () => {
  if (!confirm(`Delete the draft ${current.sheet.name}?`)) return;
  shelf.discard(current.sheet.name);
  openAndRun(first);
};
byId('open').onclick = () => chooser.click();
chooser.onchange = () => {
  for (const file of chooser.files!) openFile(file).catch((error: Error) => notify(error.message));
  chooser.value = '';
};
byId('download').onclick = () => {
  const href = URL.createObjectURL(new Blob([current.sheet.grammar], { type: 'application/octet-stream' }));
  Object.assign(element('a', ''), { href, download: current.sheet.name }).click();
};
addEventListener('hashchange', () => void openLink());
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) byId<HTMLFormElement>('query').requestSubmit();
  else if (key === 'Escape') resultPane.stop();
});

void openLink().then((isLinked) => {
  if (isLinked) return;
  const restored = opened && shelf.isNew(opened) ? undefined : shelf.current();
  // What was open may be what exhausted the tab's memory, so it waits for Run.
  if (restored) open(restored);
  else openAndRun(first);
});
