import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Connection, InitializeParams } from 'vscode-languageserver/node';
import type { Service } from '../connection.js';
import { Editor, SYNCHRONISATION } from '../editor.js';
import { pathOf } from '../files.js';
import { Language, type LanguageOptions } from './language.js';
import { Version } from './version.js';

/** Serves the programs of one language, from its grammar alone. */
export function servePrograms(connection: Connection, client: InitializeParams, options: LanguageOptions): Service {
  const editor = new Editor(connection, client, readGrammar);
  const { documents } = editor;
  /** The latest of each open program, by its address. */
  const versions = new Map<string, Version>();
  let language = new Language(editor, options);

  function readGrammar(): void {
    language = new Language(editor, options);
    for (const document of documents.all()) {
      if (language.has(pathOf(document.uri))) forget(document);
      else judge(document);
    }
  }

  function judge(document: TextDocument): void {
    const { uri } = document;
    versions.get(uri)?.drop();
    const version = new Version(document.getText(), language);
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

  return {
    capabilities: SYNCHRONISATION,
    stop() {
      editor.stop();
      for (const version of versions.values()) version.drop();
    },
  };
}
