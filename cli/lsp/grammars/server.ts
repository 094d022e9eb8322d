import {
  SymbolKind,
  type Connection,
  type InitializeParams,
  type Location,
  type Position,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { rangeAt, type Markup, type Place, type Project, type Span } from '../../../src/editor/index.js';
import type { Service } from '../connection.js';
import { LspClient, SYNCHRONISATION } from '../editor.js';
import { hoverContents } from '../hover.js';
import { inTime } from '../patience.js';
import { LEGEND, semanticTokens } from './colours.js';
import { completions } from './completion.js';
import { Diagnostics } from './diagnostics.js';
import { describeName } from './names.js';
import { renaming, workspaceEdit } from './renaming.js';
import { Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  ...SYNCHRONISATION,
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['%'] },
  documentSymbolProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

type Side = 'heads' | 'members';

interface Request {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

/** Where a request points. */
interface Cursor {
  readonly workspace: Workspace;
  readonly project: Project;
  readonly markup: Markup;
  readonly offset: number;
  readonly name: Span | undefined;
}

/** Serves the files of grammars. A request that throws fails alone. */
export function serveGrammars(connection: Connection, client: InitializeParams): Service {
  let latest: Workspace | undefined;
  const changed = (): void => {
    latest = undefined;
    diagnostics.schedule();
  };
  const editor = new LspClient(connection, client, changed);
  const { capabilities, documents } = editor;
  const current = (): Workspace => (latest ??= new Workspace(editor));
  const diagnostics = new Diagnostics(editor, current);
  documents.onDidChangeContent(changed);
  documents.onDidClose(changed);
  documents.onDidSave(changed);

  /** A request about a document that is not open has no answer. */
  const atCursor =
    <R extends Request, T>(answer: (cursor: Cursor, request: R) => T) =>
    (request: R): T | null => {
      // A rename by the old text of an included file would corrupt that file.
      editor.watcher.look();
      const workspace = current();
      const file = workspace.files.nameOf(request.textDocument.uri);
      const [project] = file === undefined ? [] : workspace.having(file);
      if (project === undefined) return null;
      const markup = project.file(file!)!;
      const offset = request.position ? workspace.documentOf(markup).offsetAt(request.position) : 0;
      return inTime(() =>
        answer({ workspace, project, markup, offset, name: project.nameAt(markup.file, offset) }, request),
      );
    };

  connection.onDefinition(
    atCursor((cursor) => {
      const { project, markup, offset, name } = cursor;
      const include = rangeAt(markup.includes, offset);
      if (include && project.file(include.target)) return locations(cursor, [{ file: include.target, from: 0, to: 0 }]);
      const defines = ({ definition }: Span): boolean => definition !== undefined;
      return locations(cursor, name ? placesOf(project, name, defines) : notionsAt(cursor, ['heads']));
    }),
  );

  connection.onReferences(
    atCursor((cursor, { context: { includeDeclaration } }) => {
      const { project, name } = cursor;
      const wanted = ({ definition }: Span): boolean => includeDeclaration || definition === undefined;
      if (name) return locations(cursor, placesOf(project, name, wanted));
      return locations(cursor, notionsAt(cursor, includeDeclaration ? ['heads', 'members'] : ['members']));
    }),
  );

  connection.onHover(
    atCursor(({ workspace, project, markup, name }) => {
      const paragraphs = name ? describeName(project, name) : [];
      if (paragraphs.length === 0) return null;
      return { contents: hoverContents(paragraphs, capabilities), range: workspace.range(markup, name!) };
    }),
  );

  connection.onPrepareRename(
    atCursor(({ workspace, markup, name }) => {
      if (name === undefined) return null;
      const range = workspace.range(markup, { from: name.from, to: name.to - (name.suffix ?? 0) });
      return { range, placeholder: name.name! };
    }),
  );

  connection.onRenameRequest(
    atCursor(({ workspace, markup, name }, { newName }) =>
      name ? workspaceEdit(workspace, renaming(workspace, markup.file, name, newName.trim()), capabilities) : null,
    ),
  );

  connection.onCompletion(
    atCursor(({ workspace, project, markup, offset }) =>
      completions(project, markup, offset).map(([item, range]) => ({
        ...item,
        textEdit: { range: workspace.range(markup, range), newText: item.label },
      })),
    ),
  );

  connection.onDocumentSymbol(
    atCursor(({ workspace, markup }, { textDocument: { uri } }) => {
      const symbols = markup.entries.map(({ kind, title, from, to }) => ({
        name: markup.text.slice(title.from, title.to).replace(/\s+/g, ' '),
        kind: kind === 'rule' ? SymbolKind.Function : SymbolKind.Class,
        range: workspace.range(markup, { from: Math.min(from, title.from), to: Math.max(to, title.to) }),
        selectionRange: workspace.range(markup, title),
      }));
      if (capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
      return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
    }),
  );

  const colours = atCursor(({ workspace, markup }) => semanticTokens(workspace.documentOf(markup), markup.spans));
  connection.languages.semanticTokens.on((request) => colours(request) ?? { data: [] });

  const renameProvider = capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true;
  return {
    capabilities: { ...CAPABILITIES, renameProvider },
    stop() {
      editor.stop();
      diagnostics.stop();
    },
  };
}

function locations({ workspace, project }: Cursor, places: readonly Place[]): Location[] {
  const distinct = new Map(places.map((place) => [`${place.from} ${place.file}`, place]));
  return Array.from(distinct.values(), (place) => workspace.location(project, place));
}

function placesOf(project: Project, name: Span, wanted: (span: Span) => boolean): Place[] {
  return project.occurrences(name).flatMap(({ markup, span }) => (wanted(span) ? { ...span, file: markup.file } : []));
}

function notionsAt({ project: { meetings }, markup, offset }: Cursor, wanted: readonly Side[]): Place[] {
  if (meetings === undefined) return [];
  const heads = meetings.headsAt(markup.file, offset);
  const notions = wanted.flatMap((side) => (side === 'heads' ? heads : meetings.membersMeeting(heads)));
  return notions.map((notion) => meetings.placeOf(notion));
}
