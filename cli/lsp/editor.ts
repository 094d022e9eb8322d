import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  TextDocumentSyncKind,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  type InitializeParams,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { Files, pathOf } from './files.js';
import { FileWatcher } from './watcher.js';

export const SYNCHRONISATION: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
};

/** The editor as both servers see it: what it can do, the documents that it has open, and the files behind those. */
export class LspClient {
  readonly capabilities: ClientCapabilities;
  readonly documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  readonly watcher: FileWatcher;
  private readonly folder: string;
  private isStopped = false;

  constructor(
    private readonly connection: Connection,
    { capabilities, workspaceFolders, rootUri }: InitializeParams,
    onDiskChange: () => void,
  ) {
    this.capabilities = capabilities;
    this.folder = pathOf(workspaceFolders?.[0]?.uri ?? rootUri ?? '') ?? process.cwd();
    this.watcher = new FileWatcher(connection, capabilities, onDiskChange);
    this.documents.listen(connection);
  }

  /** The files as they are now. Those that are then read from the disk are watched, in place of any before. */
  files(): Files {
    this.watcher.clear();
    return new Files(this.documents.all(), this.folder, (path) => this.watcher.add(path));
  }

  /** They must be those of the document's present text. */
  publish(uri: string, diagnostics: Diagnostic[]): void {
    const takesVersion = this.capabilities.textDocument?.publishDiagnostics?.versionSupport;
    const version = takesVersion ? this.documents.get(uri)?.version : undefined;
    if (!this.isStopped) void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  /** For a fault of the server's own. */
  readonly log = (error: unknown): void => {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  };

  stop(): void {
    this.isStopped = true;
    this.watcher.stop();
  }
}
