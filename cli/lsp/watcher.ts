import {
  DidChangeWatchedFilesNotification,
  type ClientCapabilities,
  type Connection,
} from 'vscode-languageserver/node';
import { statusOf } from './files.js';

const POLL_MILLISECONDS = 500;

function stampOf(path: string): string | undefined {
  const status = statusOf(path);
  return status && `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
}

/**
 * Tells when a file that was read, or looked for, has changed on the disk. An editor that can watch files is asked to,
 * as it knows at once. It sees only its own folders, and not every editor can, so the files are polled as well.
 */
export class FileWatcher {
  private readonly stamps = new Map<string, string | undefined>();
  private readonly timer = setInterval(() => this.look(), POLL_MILLISECONDS);

  constructor(
    connection: Connection,
    { workspace }: ClientCapabilities,
    private readonly onChange: () => void,
  ) {
    connection.onDidChangeWatchedFiles(() => this.look());
    connection.onInitialized(() => {
      if (!workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const options = { watchers: [{ globPattern: '**/*.wg' }] };
      // If the editor refuses, polling is enough.
      connection.client.register(DidChangeWatchedFilesNotification.type, options).catch(() => {});
    });
  }

  /** To be called before the file is read, so that no change falls between the two. */
  add(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  /** For when the files are to be read anew. */
  clear(): void {
    this.stamps.clear();
  }

  look(): void {
    if (![...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) return;
    this.clear();
    this.onChange();
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
