// Ties the panes to the desk, which holds the work.
import { readsText, type SheetQuery } from '../sheet.js';
import { takeOpenSheets } from './bookmark.js';
import { Desk } from './desk.js';
import { download, isIncluded, readFile, type TextFile } from './disk.js';
import { byId, copy, element } from './dom.js';
import { GrammarPane } from './grammar-pane.js';
import { fragmentOf, sheetIn } from './link.js';
import { fillMenu } from './menu.js';
import { attempt, notify } from './notice.js';
import { FIRST, SERVED_DIGEST, suggestionsFor } from './originals.js';
import { QueryPane } from './query-pane.js';
import { Remote } from './remote.js';
import { ResultPane } from './result-pane.js';
import { Shelf } from './shelf.js';
import { hasSameTexts, type Change } from './work.js';

const shelf = new Shelf();
const desk = new Desk(shelf, notify);
const grammarPane = new GrammarPane((file, text) => {
  desk.write(file, text);
  grammarChanged();
});
const queryPane = new QueryPane({
  onChange: queryChanged,
  onForget(query) {
    desk.forget(query);
    showShelf();
  },
  onRun: () => void resultPane.run(desk.sources, true),
});
const resultPane = new ResultPane(grammarPane, queryPane);
/** The field that shows the link. It goes at the first change, as the link is then out of date. */
let linkField: HTMLInputElement | undefined;

/** Shows what the desk has just opened. */
function showWork(): void {
  resultPane.clear();
  desk.query = queryPane.open(desk.sources.sheet);
  grammarPane.open(desk.sources);
  withdrawLink();
  showShelf();
}

function showAndRun(): void {
  showWork();
  const { work, query } = desk;
  const lacksText = readsText(query) && query.text === '';
  if (work.grammar !== '' && !lacksText) void resultPane.run(desk.sources, false);
}

function showShelf(): void {
  fillMenu(shelf.drafts, desk.work);
  queryPane.offer(suggestionsFor(desk.work), desk.otherQueries);
  byId('rename').hidden = byId('discard').hidden = !desk.isDraft;
  const names = shelf.unstored.map(({ name }) => name).join(', ');
  byId('unstored').textContent =
    names &&
    `This browser will not store ${names}. Only this tab has it: download it, or make room by deleting drafts.`;
}

function grammarChanged(): void {
  resultPane.outdate('grammar');
  grammarPane.inspect(desk.sources);
  withdrawLink();
  showShelf();
}

function queryChanged(query: SheetQuery, change: Change): void {
  const { name } = desk.work;
  desk.ask(query, change);
  resultPane.outdate('query');
  if (desk.work.name !== name) grammarPane.inspect(desk.sources);
  withdrawLink();
  showShelf();
}

/** After another tab has stored something. */
function follow(): void {
  const before = desk.work;
  desk.follow();
  const outdate = (): void => (resultPane.outdate('grammar'), withdrawLink());
  const isChanged = desk.work.name !== before.name || !hasSameTexts(desk.work, before);
  if (isChanged) {
    grammarPane.replace(desk.work.grammar);
    outdate();
  }
  if (isChanged || grammarPane.isBehind(desk.sources)) grammarPane.inspect(desk.sources, undefined, outdate);
  showShelf();
}

function withdrawLink(): void {
  if (linkField?.isConnected) notify();
  linkField = undefined;
}

async function share(): Promise<void> {
  const field = (linkField = Object.assign(element('input', ''), { readOnly: true, ariaLabel: 'Link' }));
  // The reader has none of this browser's drafts, so all that the grammar includes goes along.
  const [{ sources }, engine] = [desk, new Remote('engine')];
  const included = await engine.askOnce('gather', sources).finally(() => engine.end());
  const files = Object.fromEntries(included!.map(({ name, text }) => [name, text]));
  field.value = location.href.split('#')[0] + (await fragmentOf({ ...sources.sheet, files }));
  const isCopied = linkField === field && (await copy(field.value));
  if (linkField !== field) return;
  notify(`${isCopied ? 'Copied. ' : ''}This link holds the grammar and the query:`, field);
  field.select();
}

/** The address loses the link once it is kept, so that a reload shows what was typed since. */
async function openLink(): Promise<boolean> {
  if (location.hash === '') return false;
  const sheet = await sheetIn(location.hash);
  notify(...(sheet ? [] : ['This link is damaged, or was cut short when it was copied. Your work is as you left it.']));
  if (sheet) {
    desk.receive(sheet);
    showAndRun();
  }
  history.replaceState(null, '', location.href.split('#')[0]);
  return sheet !== undefined;
}

/** Keeps them all. Shows the one that no other includes; the open grammar stays if it includes them. */
async function openFiles(chosen: readonly File[]): Promise<void> {
  notify();
  const files: TextFile[] = [];
  for (const file of chosen) await attempt(async () => files.push(await readFile(file)));
  const texts = [desk.work.grammar, ...[...grammarPane.included, ...files].map(({ text }) => text)];
  const ids = files.map(({ name, text }) => desk.take(name, text));
  const main = ids[files.findIndex(({ name }) => !isIncluded(name, texts))];
  desk.follow();
  if (main === undefined) return grammarChanged();
  desk.open(main);
  showWork();
}

function rename(): void {
  const name = prompt('A name for this draft. It ends in .wg, .ag or .eag, by its notation.', desk.work.name)?.trim();
  if (!name) return;
  notify();
  desk.rename(name);
  // The ending may have changed, and with it the commands.
  desk.query = queryPane.open(desk.sources.sheet);
  grammarChanged();
}

function start(): void {
  const migrated = takeOpenSheets();
  for (const sheet of migrated) desk.receive(sheet);
  if (migrated.length > 0 && SERVED_DIGEST !== undefined) desk.open(FIRST.id);
  void openLink().then((isLinked) => {
    // What was open may be what exhausted the tab's memory, so it waits for Run.
    if (!isLinked && desk.resume()) showWork();
    else if (!isLinked && desk.open(FIRST.id)) showAndRun();
    shelf.watch(follow);
  });
}

const [menu, chooser] = [byId<HTMLSelectElement>('examples'), byId<HTMLInputElement>('file')];
menu.onchange = () => {
  notify();
  desk.open(menu.value);
  showAndRun();
};
chooser.onchange = () => {
  void openFiles([...chooser.files!]);
  chooser.value = '';
};
byId('open').onclick = () => chooser.click();
byId('share').onclick = () => void attempt(share);
byId('download').onclick = () => download(grammarPane.file);
byId('rename').onclick = () => void attempt(rename);
byId('discard').onclick = () => {
  if (!confirm(`Delete the draft ${desk.work.name}, with its queries?`)) return;
  notify();
  desk.discard();
  showAndRun();
};
addEventListener('hashchange', () => void openLink());
addEventListener('beforeunload', (event) => shelf.unstored.length > 0 && event.preventDefault());
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) byId<HTMLFormElement>('query').requestSubmit();
  else if (key === 'Escape') resultPane.stop();
});
start();
