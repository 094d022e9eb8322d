import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  LSPErrorCodes,
  ResponseError,
  SymbolKind,
  TextDocumentSyncKind,
  TextDocuments,
  type Connection,
  type Location,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import manifest from '../../package.json' with { type: 'json' };
import { rangeAt, type Markup, type Place, type Span } from '../../src/editor/markup.js';
import type { Project } from '../../src/editor/project.js';
import { metered } from '../../src/source/meter.js';
import { LEGEND, semanticTokens } from './colours.js';
import { completions } from './completion.js';
import { Diagnostics } from './diagnostics.js';
import { describeName } from './hover.js';
import { renaming } from './renaming.js';
import { Workspace, nameOf } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: { triggerCharacters: ['%'] },
  documentSymbolProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

/** A request holds up all that follow it. */
const PATIENCE_SECONDS = 5;

type Side = 'heads' | 'members';

interface Request {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

/** Where a request points. */
interface Cursor {
  readonly project: Project;
  readonly markup: Markup;
  readonly offset: number;
  readonly name: Span | undefined;
}

/** Answers an editor until it says `exit`. A request that throws fails alone. */
export function serve(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);
  const log = (error: Error): void => connection.console.error(error.stack ?? error.message);
  const diagnostics = new Diagnostics(connection, workspace, log);

  const changed = (): void => {
    workspace.forget();
    diagnostics.schedule();
  };
  documents.onDidChangeContent(changed);
  documents.onDidClose(changed);
  documents.onDidSave(changed);
  connection.onDidChangeWatchedFiles(changed);

  /** A request about a document that is not open has no answer. */
  const atCursor =
    <R extends Request, T>(answer: (cursor: Cursor, request: R) => T) =>
    (request: R): T | null => {
      const file = nameOf(request.textDocument.uri);
      const [project] = workspace.having(file);
      if (project === undefined) return null;
      const markup = project.file(file)!;
      const offset = request.position ? workspace.documentOf(markup).offsetAt(request.position) : 0;
      return inTime(() => answer({ project, markup, offset, name: project.nameAt(file, offset) }, request));
    };
  const locations = (project: Project, places: readonly Place[]): Location[] =>
    [...new Map(places.map((place) => [`${place.from} ${place.file}`, place])).values()].map((place) =>
      workspace.location(project, place),
    );
  const placesOf = (project: Project, name: Span, wanted: (span: Span) => boolean): Place[] =>
    project.occurrences(name).flatMap(({ markup, span }) => (wanted(span) ? { ...span, file: markup.file } : []));
  const notionsAt = ({ project: { meetings }, markup, offset }: Cursor, wanted: readonly Side[]): Place[] => {
    if (meetings === undefined) return [];
    const heads = meetings.headsAt(markup.file, offset);
    const notions = wanted.flatMap((side) => (side === 'heads' ? heads : meetings.membersMeeting(heads)));
    return notions.map((notion) => meetings.placeOf(notion));
  };

  connection.onInitialize(() => ({
    capabilities: CAPABILITIES,
    serverInfo: { name: 'wgram', version: manifest.version },
  }));

  connection.onDefinition(
    atCursor((cursor) => {
      const { project, markup, offset, name } = cursor;
      const include = rangeAt(markup.includes, offset);
      if (include && project.file(include.target))
        return locations(project, [{ file: include.target, from: 0, to: 0 }]);
      const defines = ({ definition }: Span): boolean => definition !== undefined;
      return locations(project, name ? placesOf(project, name, defines) : notionsAt(cursor, ['heads']));
    }),
  );

  connection.onReferences(
    atCursor((cursor, { context: { includeDeclaration } }) => {
      const { project, name } = cursor;
      const wanted = ({ definition }: Span): boolean => includeDeclaration || definition === undefined;
      if (name) return locations(project, placesOf(project, name, wanted));
      return locations(project, notionsAt(cursor, includeDeclaration ? ['heads', 'members'] : ['members']));
    }),
  );

  connection.onHover(
    atCursor(({ project, markup, name }) => {
      const value = name && describeName(project, name);
      return value ? { contents: { kind: 'markdown', value }, range: workspace.range(markup, name) } : null;
    }),
  );

  connection.onPrepareRename(
    atCursor(({ markup, name }) => {
      if (name === undefined) return null;
      const range = workspace.range(markup, { from: name.from, to: name.to - (name.suffix ?? 0) });
      return { range, placeholder: name.name! };
    }),
  );

  connection.onRenameRequest(
    atCursor(({ markup, name }, { newName }) => (name ? renaming(workspace, markup.file, name, newName.trim()) : null)),
  );

  connection.onCompletion(
    atCursor(({ project, markup, offset }) =>
      completions(project, markup, offset).map(([item, range]) => ({
        ...item,
        textEdit: { range: workspace.range(markup, range), newText: item.label },
      })),
    ),
  );

  connection.onDocumentSymbol(
    atCursor(({ markup }) =>
      markup.entries.map(({ kind, title, from, to }) => ({
        name: markup.text.slice(title.from, title.to).replace(/\s+/g, ' '),
        kind: kind === 'rule' ? SymbolKind.Function : SymbolKind.Class,
        range: workspace.range(markup, { from: Math.min(from, title.from), to: Math.max(to, title.to) }),
        selectionRange: workspace.range(markup, title),
      })),
    ),
  );

  const colours = atCursor(({ markup }) => semanticTokens(workspace.documentOf(markup), markup.spans));
  connection.languages.semanticTokens.on((request) => colours(request) ?? { data: [] });

  documents.listen(connection);
  connection.listen();
}

function inTime<T>(work: () => T): T {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  return metered(() => {
    if (Date.now() > deadline)
      throw new ResponseError(LSPErrorCodes.RequestFailed, `This takes over ${PATIENCE_SECONDS} seconds.`);
  }, work);
}
