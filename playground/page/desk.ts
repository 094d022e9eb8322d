import type { IncludedFile, Sources } from '../messages.js';
import { baseName, blankQuery, isAttributeSheet, type SheetQuery, type Sheet } from '../sheet.js';
import { nameOfTab, readBookmark, writeBookmark } from './bookmark.js';
import { EXAMPLES, FIRST, ORIGINALS, SERVED_DIGEST, isOffered, originalOf } from './originals.js';
import type { Shelf } from './shelf.js';
import { hasSameTexts, hasSameWords, newId, withQuery, workOf, type Change, type Work } from './work.js';

/**
 * What this tab has open. Whatever is typed, opened or got by a link is a draft on the shelf from that moment, so
 * leaving it loses nothing. Only a change writes to the shelf; opening and reloading never do.
 */
export class Desk {
  work: Work = FIRST;
  query: SheetQuery = FIRST.queries[0]!.query;
  private readonly tab = nameOfTab();

  /** `tell` gets what the user should know of a step that was taken to keep work. */
  constructor(
    private readonly shelf: Shelf,
    private readonly tell: (message: string) => void,
  ) {}

  get isDraft(): boolean {
    return !ORIGINALS.some(({ id }) => id === this.work.id);
  }

  get sources(): Sources {
    const { id, name, grammar, files } = this.work;
    const others = this.shelf.drafts.filter((draft) => draft.id !== id);
    const drafts = new Map(others.map((draft) => [draft.name, draft.grammar]));
    return { sheet: { name, grammar, files, query: this.query }, drafts, examples: EXAMPLES };
  }

  /** What was typed and is not on show: it was replaced by a button, or typed in another tab. */
  get otherQueries(): SheetQuery[] {
    const others: SheetQuery[] = [];
    for (const { query, isTyped } of this.work.queries) {
      const isShown = [this.query, ...others].some((shown) => hasSameWords(shown, query));
      if (isTyped && !isShown && !isOffered(query, this.work)) others.push(query);
    }
    return others;
  }

  /** False if there is no such draft or example. */
  open(id: string, query?: SheetQuery): boolean {
    const work = this.shelf.find(id) ?? ORIGINALS.find((original) => original.id === id);
    if (work === undefined) return false;
    this.work = work;
    this.query = query ?? (work.queries.find(({ tab }) => tab === this.tab) ?? work.queries[0]!).query;
    this.mark();
    return true;
  }

  /** Opens what was open before. False if there was nothing, or it is gone. */
  resume(): boolean {
    const bookmark = readBookmark(SERVED_DIGEST);
    return bookmark !== undefined && this.open(bookmark.id, bookmark.query);
  }

  /** Opens the sheet of a link. It makes no new draft if an example or a draft has its grammar. */
  receive(sheet: Sheet): void {
    const { query } = sheet;
    const isLike = (draft: Work): boolean =>
      hasSameTexts(draft, sheet) && isAttributeSheet(draft) === isAttributeSheet(sheet);
    const original = originalOf(sheet);
    if (original && isOffered(query, original)) return void this.open(original.id, query);
    const known = this.shelf.drafts.find(isLike) ?? original;
    if (known === undefined) return void this.open(this.shelf.save(this.draftOf(workOf('', sheet, true))).id);
    this.open(known.id);
    this.ask(query, 'replaced');
    if (!known.queries.some((asked) => asked.isTyped && hasSameWords(asked.query, query))) this.ask(query, 'typed');
  }

  /**
   * Keeps a file from the disk. It takes the place of an older one of its name, among the drafts or the files that
   * the open grammar brought; that one becomes a draft of another name. Gives the id of the work that has the file.
   */
  take(name: string, grammar: string): string {
    const brought = Object.keys(this.work.files).find((path) => baseName(path) === name);
    const fresh = workOf(newId(), { name, grammar, files: {}, query: blankQuery(name) }, false);
    if (brought !== undefined) {
      const older = this.work.files[brought]!;
      if (older === grammar) return this.work.id;
      this.setAside({ ...fresh, grammar: older });
      this.write({ name: brought, origin: 'brought' }, grammar);
      return this.work.id;
    }
    const older = this.shelf.drafts.find((draft) => draft.name === name);
    if (older?.grammar === grammar) return older.id;
    if (older) this.setAside(older);
    return this.shelf.save({ ...fresh, ...(older && { queries: older.queries, files: older.files }) }).id;
  }

  /** Changes the grammar, or a file that it includes. */
  write(file: Pick<IncludedFile, 'name' | 'origin'> | undefined, text: string): void {
    const { work } = this;
    if (file === undefined) return this.keep({ ...work, grammar: text });
    if (file.origin === 'brought') return this.keep({ ...work, files: { ...work.files, [file.name]: text } });
    const draft = this.shelf.drafts.find(({ name }) => name === file.name || name === `${file.name}.wg`);
    if (draft) this.save({ ...draft, grammar: text });
  }

  ask(query: SheetQuery, change: Change): void {
    this.query = query;
    if (this.isDraft || change === 'typed') this.keep(withQuery(this.work, this.tab, query, change));
    else this.mark();
  }

  forget(query: SheetQuery): void {
    const { queries } = withQuery(this.work, this.tab, this.query, 'set');
    this.keep({ ...this.work, queries: queries.filter((asked) => !hasSameWords(asked.query, query)) });
  }

  /** A name without an ending keeps the old one, since that tells the notation. Throws if the name will not do. */
  rename(wanted: string): void {
    const name = /\.\w+$/.test(wanted) ? wanted : wanted + (/\.\w+$/.exec(this.work.name)?.[0] ?? '');
    if (name === this.work.name) return;
    if (/^\.|[/\\]/.test(name)) throw new Error('A name needs a letter before its ending, and has no slash.');
    if (this.shelf.drafts.some((draft) => draft.name === name)) throw new Error(`Another draft is called ${name}.`);
    this.keep({ ...this.work, name });
  }

  discard(): void {
    this.shelf.discard(this.work.id);
    // That may have made room.
    for (const draft of this.shelf.unstored) this.save(draft);
    this.open(FIRST.id);
  }

  /** Takes over what another tab has done to the open draft, but for its query. If it has deleted it, a change revives it. */
  follow(): void {
    this.work = this.shelf.find(this.work.id) ?? this.work;
  }

  private keep(work: Work): void {
    const isGone = this.isDraft && this.shelf.find(work.id) === undefined;
    const draft = this.isDraft && !isGone ? work : this.draftOf(withQuery(work, this.tab, this.query, 'set'));
    this.work = this.save(draft);
    this.mark();
  }

  /** Never over a version that this tab has not seen. */
  private save(draft: Work): Work {
    if (!this.shelf.isOvertaken(draft)) return this.shelf.save(draft);
    this.shelf.release(draft.id);
    const copy = this.shelf.save(this.draftOf(draft));
    this.tell(`Another tab changed ${draft.name} meanwhile. This tab's version is now ${copy.name}.`);
    return copy;
  }

  private setAside(older: Work): void {
    const { name } = this.save({ ...older, name: this.freeName(older.name, older.name) });
    this.tell(`The earlier ${older.name} is kept as the draft ${name}.`);
  }

  /** It never takes an example's name, which would change what `%include` finds for other grammars. */
  private draftOf(work: Work): Work {
    const name = this.freeName(EXAMPLES.has(work.name) ? `my-${work.name}` : work.name);
    return { ...work, id: newId(), name, revision: 0 };
  }

  /** The name itself, or with a number if it is taken. */
  private freeName(name: string, ...alsoTaken: string[]): string {
    const taken = new Set([...alsoTaken, ...this.shelf.drafts.map((draft) => draft.name)]);
    let free = name;
    for (let number = 2; taken.has(free); number++) free = name.replace(/(\.\w+)?$/, `-${number}$&`);
    return free;
  }

  private mark(): void {
    writeBookmark({ id: this.work.id, query: this.isDraft ? undefined : this.query, served: SERVED_DIGEST });
  }
}
