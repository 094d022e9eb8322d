import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, Range as LspRange } from 'vscode-languageserver/node';
import type { Markup, Place, Range } from '../../src/editor/markup.js';
import { Project } from '../../src/editor/project.js';
import { includeAmong } from './include.js';

/** What the readers call a document: its path, or its address if it is no file. */
export function nameOf(uri: string): string {
  return uri.startsWith('file:') ? resolve(fileURLToPath(uri)) : uri;
}

/** The open documents, and the grammar that each is part of. */
export class Workspace {
  private projects: Project[] | undefined;
  private readonly positions = new WeakMap<Markup, TextDocument>();

  constructor(private readonly documents: { all(): TextDocument[] }) {}

  /** For when any document or file has changed. */
  forget(): void {
    this.projects = undefined;
  }

  get texts(): Map<string, string> {
    return new Map(this.documents.all().map((document) => [nameOf(document.uri), document.getText()]));
  }

  /** One for each open document that no other includes: an included file may need what its includer declares. */
  get roots(): Project[] {
    if (this.projects !== undefined) return this.projects;
    const { texts } = this;
    const all = Array.from(texts, ([name, text]) => new Project(name, text, includeAmong(texts, name)));
    const roots: Project[] = [];
    for (const project of all.sort((a, b) => b.files.length - a.files.length))
      if (!roots.some((root) => root.file(project.name))) roots.push(project);
    return (this.projects = roots);
  }

  isCurrent(project: Project): boolean {
    return this.projects?.includes(project) ?? false;
  }

  /** The grammars that have a file. */
  having(name: string): Project[] {
    return this.roots.filter((root) => root.file(name));
  }

  uriOf(name: string): string {
    return this.documents.all().find(({ uri }) => nameOf(uri) === name)?.uri ?? pathToFileURL(name).href;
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
    return { uri: this.uriOf(place.file), range: this.range(project.file(place.file)!, place) };
  }
}
