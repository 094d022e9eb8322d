import { loadAttributeGrammar } from '../attribute/index.js';
import { checkGrammar } from '../check/check.js';
import type { LoadOptions } from '../grammar/files.js';
import type { Grammar } from '../grammar/grammar.js';
import { grammarOf, type GrammarAttempt } from '../grammar/read.js';
import { attemptGrammar } from '../load.js';
import { MAX_GRAMMAR_BYTES, readSource } from '../source/decode.js';
import { SourceError, type Diagnostic } from '../source/diagnostic.js';
import { attributeMarkup } from './attribute-markup.js';
import { findingsIn, type Finding } from './findings.js';
import { rangeAt, type Markup, type Span } from './markup.js';
import { Meetings } from './meetings.js';
import { twoLevelMarkup } from './two-level-markup.js';

export type Notation = 'wg' | 'ag' | 'eag';
export type Include = LoadOptions['include'];

export function notationOf(name: string): Notation {
  return (/\.(e?ag)$/i.exec(name)?.[1]!.toLowerCase() as Notation | undefined) ?? 'wg';
}

export interface NameOccurrence {
  readonly markup: Markup;
  readonly span: Span;
}

/** A grammar that is being edited, with the files that it includes. Making one is quick, whatever faults it has. */
export class Project {
  /** Its own file comes first. */
  readonly files: readonly Markup[];
  private readonly content: string;
  private attempt: GrammarAttempt | undefined;
  private met: Meetings | undefined;
  /** Why the text was not read at all: it is too large, or is no text. */
  private refusal: SourceError | undefined;

  constructor(
    readonly name: string,
    text: string,
    private readonly include?: Include,
    readonly notation: Notation = notationOf(name),
  ) {
    this.content = inPlace(text);
    try {
      this.files = this.read();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.refusal = error;
      this.files = [{ file: name, text: this.content, spans: [], entries: [], notions: [], includes: [] }];
    }
  }

  /** Reads a project's files again, perhaps with other texts. Each `%include` leads where it did. */
  static of(files: readonly Pick<Markup, 'file' | 'text' | 'includes'>[], notation: Notation): Project {
    const named = (name: string | undefined): (typeof files)[number] | undefined =>
      files.find(({ file }) => file === name);
    const include: Include = (wanted, from) => {
      const found = named(named(from)?.includes.find(({ path }) => path === wanted)?.target);
      return found && { name: found.file, content: found.text };
    };
    return new Project(files[0]!.file, files[0]!.text, include, notation);
  }

  /** As much of a two-level grammar as can be read. */
  get grammar(): Grammar | undefined {
    return this.attempt?.grammar;
  }

  get meetings(): Meetings | undefined {
    return this.grammar && (this.met ??= new Meetings(this.grammar, this.files));
  }

  file(name: string): Markup | undefined {
    return this.files.find(({ file }) => file === name);
  }

  /** The span at an offset, if it is a name. */
  nameAt(file: string, offset: number): Span | undefined {
    const names = this.file(file)?.spans.filter(({ name }) => name !== undefined);
    return rangeAt(names ?? [], offset);
  }

  occurrences({ role, name }: Pick<Span, 'role' | 'name'>): NameOccurrence[] {
    return this.files.flatMap((markup) =>
      markup.spans.flatMap((span) => (span.role === role && span.name === name ? { markup, span } : [])),
    );
  }

  /** What the reader says. This is quick. */
  errors(): Finding[] {
    const { name, content, notation, attempt, refusal } = this;
    if (refusal) return this.findings(refusal.diagnostics);
    // An attribute grammar is read under a name that tells its notation, which its own name may not.
    const found = (diagnostics: readonly Diagnostic[]): Finding[] =>
      this.findings(attempt ? diagnostics : diagnostics.map((each) => ({ ...each, file: name })));
    try {
      if (attempt === undefined) return found(loadAttributeGrammar(content, `grammar.${notation}`).warnings);
      grammarOf(attempt);
      return [];
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return found(error.diagnostics);
    }
  }

  /** What `check` warns of in a two-level grammar; its notes are no faults. This can take seconds. */
  check(): Finding[] {
    const diagnostics = this.grammar ? checkGrammar(this.grammar).diagnostics : [];
    return this.findings(diagnostics.filter(({ severity }) => severity !== 'note'));
  }

  private findings(diagnostics: readonly Diagnostic[]): Finding[] {
    const own = this.files.flatMap((markup) => findingsIn(markup, diagnostics));
    // An included file that is no text at all has no markup.
    const others = diagnostics.filter(({ file }) => this.file(file) === undefined);
    const told = others.map(({ file, message, ...rest }) => ({
      ...rest,
      file: this.name,
      line: 1,
      column: 1,
      message: `${file}: ${message}`,
    }));
    return [...own, ...findingsIn(this.files[0]!, told)];
  }

  private read(): Markup[] {
    const { name, content, notation } = this;
    if (notation !== 'wg') return [attributeMarkup(name, readSource(content, name, MAX_GRAMMAR_BYTES).text, notation)];
    const targets = new Map<string, string | undefined>();
    const include: Include = (path, from) => {
      const text = this.include?.(path, from);
      targets.set(`${from}\0${path}`, text?.name);
      return typeof text?.content === 'string' ? { ...text, content: inPlace(text.content) } : text;
    };
    this.attempt = attemptGrammar({ name, content }, { include });
    return twoLevelMarkup(this.attempt.read.files, (path, from) => targets.get(`${from}\0${path}`));
  }
}

/** The readers drop a byte-order mark, which would shift every offset in an editor's text. */
function inPlace(text: string): string {
  return text.replace(/^\ufeff+/, (marks) => ' '.repeat(marks.length));
}
