import { setTimeout as sleep } from 'node:timers/promises';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Connection, InitializeParams, Location, TextDocumentPositionParams } from 'vscode-languageserver/node';
import type { Range } from '../../../src/editor/index.js';
import type { Service } from '../connection.js';
import { LspClient, SYNCHRONISATION } from '../editor.js';
import { pathOf } from '../files.js';
import { hoverContents } from '../hover.js';
import { ServedLanguage, type LanguageOptions } from './language.js';
import type { Outline } from './outline.js';
import { Version } from './version.js';

/** After this long a request is answered from an earlier text. */
const PATIENCE_MILLISECONDS = 2000;

/** Serves the programs of one language, from its grammar alone. */
export function servePrograms(connection: Connection, client: InitializeParams, options: LanguageOptions): Service {
  const editor = new LspClient(connection, client, readGrammar);
  const { documents } = editor;
  /** The latest of each open program, by its address. */
  const versions = new Map<string, Version>();
  let language = new ServedLanguage(editor, options);

  function readGrammar(): void {
    language = new ServedLanguage(editor, options);
    for (const document of documents.all()) {
      if (language.has(pathOf(document.uri))) forget(document);
      else judge(document);
    }
  }

  function judge(document: TextDocument): void {
    const { uri } = document;
    versions.get(uri)?.drop();
    const version = new Version(document.getText(), language, versions.get(uri));
    versions.set(uri, version);
    version.diagnostics.then((diagnostics) => diagnostics && editor.publish(uri, diagnostics), editor.log);
  }

  function forget({ uri }: TextDocument): void {
    versions.get(uri)?.drop();
    if (versions.delete(uri)) editor.publish(uri, []);
  }

  documents.onDidChangeContent(({ document }) =>
    language.has(pathOf(document.uri)) ? readGrammar() : judge(document),
  );
  documents.onDidClose(({ document }) => (language.has(pathOf(document.uri)) ? readGrammar() : forget(document)));

  /** Answers from the outline of a text, once that text is judged or has taken too long. */
  const atCursor =
    <Request extends TextDocumentPositionParams, Result>(
      answer: (outline: Outline, offset: number, locate: (range: Range) => Location, request: Request) => Result,
    ) =>
    async (request: Request): Promise<Result | null> => {
      const { uri } = request.textDocument;
      const version = versions.get(uri);
      await Promise.race([version?.diagnostics, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
      if (version?.outline === undefined) return null;
      const locate = (range: Range): Location => ({ uri, range: version.range(range) });
      return answer(version.outline, version.document.offsetAt(request.position), locate, request);
    };

  connection.onHover(
    atCursor((outline, offset, locate) => {
      const found = outline.phrasesAt(offset);
      const paragraphs = found && [{ code: found.notions.join('\n'), language: 'wg' }];
      return found ? { contents: hoverContents(paragraphs!, client.capabilities), range: locate(found).range } : null;
    }),
  );
  connection.onDefinition(atCursor((outline, offset, locate) => outline.declarationOf(offset).map(locate)));
  connection.onReferences(
    atCursor((outline, offset, locate, { context }) => {
      const uses = outline.usesOf(offset);
      // A name that has uses is their declaration, even if it is a use itself.
      const declaration = context.includeDeclaration && uses[0] ? outline.declarationOf(uses[0].from) : [];
      return [...declaration, ...uses].map(locate);
    }),
  );

  return {
    capabilities: { ...SYNCHRONISATION, hoverProvider: true, definitionProvider: true, referencesProvider: true },
    stop() {
      editor.stop();
      for (const version of versions.values()) version.drop();
    },
  };
}
