/** One of the browser's two stores. Where it is forbidden it reads as empty, and takes nothing. */
class Store {
  constructor(private readonly name: 'localStorage' | 'sessionStorage') {}

  /** What follows the prefix in each key that has it. */
  after(prefix: string): string[] {
    const keys = this.attempt((storage) => Object.keys(storage)) ?? [];
    return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  }

  get(key: string): string | undefined {
    return this.attempt((storage) => storage.getItem(key)) ?? undefined;
  }

  /** False if there is no room. What the key held is then as it was. */
  set(key: string, value: string): boolean {
    return this.attempt((storage) => (storage.setItem(key, value), true)) ?? false;
  }

  remove(key: string): void {
    this.attempt((storage) => storage.removeItem(key));
  }

  private attempt<T>(action: (storage: Storage) => T): T | undefined {
    try {
      return action(window[this.name]);
    } catch {
      return undefined;
    }
  }
}

/** Shared by all tabs, and kept when the browser closes. */
export const lasting = new Store('localStorage');
/** This tab's own. It outlives a reload. */
export const session = new Store('sessionStorage');

/** A browser has one store for a whole host, so every key begins with the site's folder. */
export const SITE = `wgram ${new URL('.', location.href).pathname} `;

/** Undefined if the text is missing or damaged. */
export function parsed(json: string | undefined): unknown {
  try {
    return JSON.parse(json ?? '');
  } catch {
    return undefined;
  }
}
