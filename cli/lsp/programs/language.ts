import { SourceError, limits, loadGrammar, type Grammar } from '../../../src/index.js';
import { UsageError } from '../../exit.js';
import { readText } from '../../files.js';
import type { LspClient } from '../editor.js';
import { identityOf, type Files } from '../files.js';

export interface LanguageOptions {
  /** The grammar's file, from the root. */
  readonly path: string;
  readonly with?: readonly string[] | undefined;
  /** The seconds that one text may take. */
  readonly timeout?: number | undefined;
}

/** The grammar of the programs, as it is at one moment. */
export class ServedLanguage {
  /** Undefined while the grammar cannot be read, and `fault` then says why. */
  readonly grammar: Grammar | undefined;
  readonly fault: string | undefined;
  /** Of the grammar's own file and of those that it includes. */
  private readonly identities = new Set<string>();

  constructor(
    editor: LspClient,
    readonly options: LanguageOptions,
  ) {
    const files = editor.files();
    editor.watcher.add(options.path);
    try {
      this.grammar = this.read(files);
    } catch (error) {
      if (!(error instanceof SourceError || error instanceof UsageError)) throw error;
      const [first] = error instanceof SourceError ? error.diagnostics : [];
      this.fault = first ? `${first.file}:${first.line}:${first.column}: ${first.message}` : error.message;
    }
  }

  /** Whether the file is part of the grammar, and so is no program. */
  has(path: string | undefined): boolean {
    return path !== undefined && this.identities.has(identityOf(path));
  }

  private read(files: Files): Grammar {
    const { path } = this.options;
    this.identities.add(identityOf(path));
    const content = files.documentsOf(path)[0]?.document.getText() ?? readText(path, limits.grammarBytes).content;
    const find = files.includesOf(path);
    return loadGrammar(content, path, {
      with: this.options.with,
      include: (file, from) => {
        const found = find(file, from);
        if (found) this.identities.add(identityOf(found.name));
        // An include that leads back to the grammar's own file must give that its own name, or it is read twice.
        return found && identityOf(found.name) === identityOf(path) ? { name: path, content } : found;
      },
    });
  }
}
