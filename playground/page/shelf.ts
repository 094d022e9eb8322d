import { isSheet } from '../sheet.js';
import { SITE, lasting, parsed, session } from './storage.js';
import { isWork, workOf, type Work } from './work.js';

const DRAFT = `${SITE}draft `;

/**
 * The first format was a sheet under this key and its name, with no site. Such a draft has that key as its id, and is
 * listed by every site of the host until one of them changes it, and so takes it over.
 */
const FIRST_FORMAT = 'wgram draft ';

/** The drafts of this site. */
export class Shelf {
  /** Drafts that the browser had no room for. This tab holds them, over a reload too if its own store has room. */
  private readonly held = new Map<string, Work>();
  /** Saves parsing every draft at each key press. */
  private readonly read = new Map<string, { json: string; draft: Work | undefined }>();

  constructor() {
    for (const id of session.after(DRAFT)) {
      const draft = parsed(session.get(DRAFT + id));
      if (isWork(draft)) this.held.set(id, draft);
    }
  }

  /** By name. */
  get drafts(): Work[] {
    const older = lasting.after(FIRST_FORMAT).map((name) => FIRST_FORMAT + name);
    const ids = new Set([...this.held.keys(), ...lasting.after(DRAFT), ...older]);
    const drafts = [...ids].flatMap((id) => this.find(id) ?? []);
    return drafts.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  }

  get unstored(): Work[] {
    return [...this.held.values()];
  }

  find(id: string): Work | undefined {
    return this.held.get(id) ?? this.stored(id);
  }

  /** Whether another tab has stored the draft since this version of it was read. */
  isOvertaken({ id, revision }: Work): boolean {
    return (this.stored(id)?.revision ?? revision) !== revision;
  }

  /** Gives the draft as it is now kept. */
  save(draft: Work): Work {
    const { id } = draft;
    const next = { ...draft, revision: draft.revision + 1 };
    // There may be no room for both formats at once.
    const older = id.startsWith(FIRST_FORMAT) ? lasting.get(id) : undefined;
    if (older !== undefined) lasting.remove(id);
    if (lasting.set(DRAFT + id, JSON.stringify(next))) {
      this.release(id);
      return next;
    }
    if (older !== undefined) lasting.set(id, older);
    this.held.set(id, draft);
    session.set(DRAFT + id, JSON.stringify(draft));
    return draft;
  }

  /** Forgets the version that only this tab holds. */
  release(id: string): void {
    this.held.delete(id);
    session.remove(DRAFT + id);
  }

  discard(id: string): void {
    this.release(id);
    lasting.remove(DRAFT + id);
    if (id.startsWith(FIRST_FORMAT)) lasting.remove(id);
  }

  /** Calls back when another tab may have changed a draft. A page in the back-forward cache hears of no change. */
  watch(onChange: () => void): void {
    addEventListener('storage', onChange);
    addEventListener('pageshow', ({ persisted }) => persisted && onChange());
  }

  private stored(id: string): Work | undefined {
    const json = lasting.get(DRAFT + id) ?? (id.startsWith(FIRST_FORMAT) ? lasting.get(id) : undefined);
    if (json === undefined) return undefined;
    if (this.read.get(id)?.json !== json) {
      const value = parsed(json);
      this.read.set(id, { json, draft: isWork(value) ? value : isSheet(value) ? workOf(id, value, true) : undefined });
    }
    return this.read.get(id)!.draft;
  }
}
