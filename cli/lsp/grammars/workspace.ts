import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, Range as LspRange } from 'vscode-languageserver/node';
import { Project, notationOf, type Markup, type Notation, type Place, type Range } from '../../../src/editor/index.js';
import type { LspClient } from '../editor.js';
import type { Files, OpenFile } from '../files.js';

/** The editor's word for the language decides, and else the ending. Some editors say `ag` of both attribute notations. */
function notationIn({ document: { languageId }, path }: OpenFile): Notation {
  const byEnding = notationOf(path);
  if (languageId === 'ag') return byEnding === 'eag' ? 'eag' : 'ag';
  return languageId === 'wg' || languageId === 'eag' ? languageId : byEnding;
}

/** The open documents at one moment, and the grammar that each is part of. */
export class Workspace {
  readonly files: Files;
  /** One for each open document that no other includes: an included file may need what its includer declares. */
  readonly roots: Project[] = [];
  private readonly positions = new WeakMap<Markup, TextDocument>();

  constructor(editor: LspClient) {
    const files = (this.files = editor.files());
    const all = [...files.open.values()].flatMap((file) => {
      try {
        return new Project(file.name, file.document.getText(), files.includesOf(file.name), notationIn(file));
      } catch (error) {
        // One document that breaks a reader must not take the others with it.
        editor.log(error);
        return [];
      }
    });
    for (const project of all.sort((a, b) => b.files.length - a.files.length))
      if (this.having(project.name).length === 0) this.roots.push(project);
  }

  /** The grammars that have a say in a file. A copy, such as an old version under `git:`, has none in its includes. */
  having(name: string): Project[] {
    const isCopy = (root: Project): boolean => !/^(?:file|untitled):/i.test(this.files.uriOf(root.name));
    return this.roots.filter((root) => root.name === name || (root.file(name) && !isCopy(root)));
  }

  /** For turning offsets into lines and UTF-16 units, and back. */
  documentOf(markup: Markup): TextDocument {
    if (!this.positions.has(markup)) this.positions.set(markup, TextDocument.create(markup.file, '', 0, markup.text));
    return this.positions.get(markup)!;
  }

  range(markup: Markup, { from, to }: Range): LspRange {
    const document = this.documentOf(markup);
    return { start: document.positionAt(from), end: document.positionAt(to) };
  }

  location(project: Project, place: Place): Location {
    return { uri: this.files.uriOf(place.file), range: this.range(project.file(place.file)!, place) };
  }
}
