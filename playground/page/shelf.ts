import { isSheet, type Sheet } from '../sheet.js';

const DRAFT = 'wgram draft ';
const CURRENT = 'wgram current';
const SERVED = 'wgram served';

/** What a tab has open, and whether that is one of the drafts. */
export interface Current {
  readonly sheet: Sheet;
  readonly isDraft: boolean;
}

/** The browser's storage. Drafts are shared by all tabs; what is open belongs to one, so no other can change it. */
export class Shelf {
  /** `onFailure` is called if storage is full or forbidden. */
  constructor(private readonly onFailure: () => void) {}

  drafts(): Sheet[] {
    const keys = this.guarded(() => Object.keys(localStorage).filter((key) => key.startsWith(DRAFT))) ?? [];
    return keys
      .sort()
      .map((key) => parsed(localStorage.getItem(key)))
      .filter(isSheet);
  }

  current(): Current | undefined {
    const stored = this.guarded(() => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT));
    const current = parsed(stored) as Current | undefined;
    return isSheet(current?.sheet) ? current : undefined;
  }

  keep(current: Current): void {
    this.guarded(() => {
      const stored = JSON.stringify(current);
      sessionStorage.setItem(CURRENT, stored);
      if (current.isDraft) localStorage.setItem(DRAFT + current.sheet.name, JSON.stringify(current.sheet));
      localStorage.setItem(CURRENT, stored);
    });
  }

  /** Whether another tab has changed the draft, so that saving this one's would lose that work. */
  hasMovedOn({ name, grammar }: Sheet): boolean {
    const stored = parsed(this.guarded(() => localStorage.getItem(DRAFT + name)));
    return isSheet(stored) && stored.grammar !== grammar;
  }

  discard(name: string): void {
    this.guarded(() => localStorage.removeItem(DRAFT + name));
  }

  /** The name itself, or with a number if a draft has it. */
  freeName(name: string): string {
    const taken = new Set(this.drafts().map((draft) => draft.name));
    let free = name;
    for (let number = 2; taken.has(free); number++) free = name.replace(/(\.\w+)?$/, `-${number}$&`);
    return free;
  }

  /** True the first time that this tab sees what `wgram play` was given, so that a reload keeps later work. */
  isNew(served: Sheet): boolean {
    const stored = JSON.stringify(served);
    if (this.guarded(() => sessionStorage.getItem(SERVED)) === stored) return false;
    this.guarded(() => sessionStorage.setItem(SERVED, stored));
    return true;
  }

  private guarded<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch {
      this.onFailure();
      return undefined;
    }
  }
}

function parsed(stored: string | null | undefined): unknown {
  try {
    return JSON.parse(stored ?? '');
  } catch {
    return undefined;
  }
}
