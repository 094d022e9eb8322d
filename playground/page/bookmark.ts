// What a tab remembers of itself over a reload.
import { isQuery, isSheet, type SheetQuery, type Sheet } from '../sheet.js';
import { SITE, lasting, parsed, session } from './storage.js';
import { newId } from './work.js';

const [TAB, BOOKMARK] = [`${SITE}tab`, `${SITE}open`];
/** The first format kept the open sheet itself under this key. */
const FIRST_FORMAT = 'wgram current';

/** What is open. It holds no work, so losing it loses nothing. */
export interface Bookmark {
  readonly id: string;
  /** For an example. A draft has its queries with it. */
  readonly query?: SheetQuery | undefined;
  /** The digest of the grammar that the site was made for. */
  readonly served: string | undefined;
}

/** Duplicating a tab copies its store, so the tab's name is in there only between two loads. */
export function nameOfTab(): string {
  const name = session.get(TAB) ?? newId();
  addEventListener('pageshow', () => session.remove(TAB));
  addEventListener('pagehide', () => session.set(TAB, name));
  return name;
}

/**
 * This tab's, or else the last that any tab left. A site that was made for a grammar opens that instead, in a new tab
 * and when the grammar has changed.
 */
export function readBookmark(served: string | undefined): Bookmark | undefined {
  const json = session.get(BOOKMARK) ?? (served === undefined ? lasting.get(BOOKMARK) : undefined);
  const bookmark = Object(parsed(json)) as Bookmark;
  if (typeof bookmark.id !== 'string' || (served !== undefined && bookmark.served !== served)) return undefined;
  return { ...bookmark, query: isQuery(bookmark.query) ? bookmark.query : undefined };
}

export function writeBookmark(bookmark: Bookmark): void {
  for (const store of [session, lasting]) store.set(BOOKMARK, JSON.stringify(bookmark));
}

/** Takes out what was open in the first format, this tab's last. It may be the only copy of a text or of a link. */
export function takeOpenSheets(): Sheet[] {
  return [lasting, session].flatMap((store) => {
    const { sheet } = Object(parsed(store.get(FIRST_FORMAT))) as { sheet?: unknown };
    store.remove(FIRST_FORMAT);
    return isSheet(sheet) ? sheet : [];
  });
}
