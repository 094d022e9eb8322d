import { setTimeout as sleep } from 'node:timers/promises';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { DiagnosticSeverity, type Diagnostic, type Range as LspRange } from 'vscode-languageserver/node';
import { findingsIn, type Range } from '../../../src/editor/index.js';
import { SourceError, parse, type Diagnostic as Fault, type ParseSearch } from '../../../src/index.js';
import { explain } from '../../ending.js';
import type { ServedLanguage } from './language.js';
import { Outline } from './outline.js';

/** Edits that come in a burst are judged once. */
const PAUSE_MILLISECONDS = 15;
const NAME = 'program';

/** One text of a program, as one grammar judges it. */
export class Version {
  readonly document: TextDocument;
  /** Undefined if the work was dropped. */
  readonly diagnostics: Promise<Diagnostic[] | undefined>;
  /** That of this text once it is judged, if its syntax is right; else that of the latest text which had one. */
  outline: Outline | undefined;
  private readonly dropped = new AbortController();

  constructor(
    readonly text: string,
    readonly language: ServedLanguage,
    earlier: Version | undefined,
  ) {
    this.outline = earlier?.outline?.movedTo(text);
    this.document = TextDocument.create(NAME, '', 0, text);
    this.diagnostics = this.judge();
  }

  /** For when a later version has made the work stale. */
  drop(): void {
    this.dropped.abort();
  }

  range({ from, to }: Range): LspRange {
    return { start: this.document.positionAt(from), end: this.document.positionAt(to) };
  }

  private async judge(): Promise<Diagnostic[] | undefined> {
    const { signal } = this.dropped;
    const { grammar, fault, options } = this.language;
    await sleep(PAUSE_MILLISECONDS);
    if (signal.aborted) return undefined;
    if (grammar === undefined)
      return [this.notice(`This text is not checked, as its grammar cannot be read: ${fault}`)];
    let search: ParseSearch;
    try {
      search = parse(grammar, this.text, { name: NAME, limit: 1, tree: true, timeout: options.timeout, signal });
      // The search pauses now and then, and that is when edits and requests are taken.
      await search[Symbol.asyncIterator]().next();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return this.underlined(error.diagnostics);
    }
    if (signal.aborted) return undefined;
    if (search.tree) this.outline = new Outline(search, this.text);
    if (search.verdict === 'undecided')
      return [this.notice(`undecided: ${explain(search.cutOff!, undefined, options)}`)];
    const faults = this.underlined(search.rejections);
    return search.verdict === 'no' && faults.length === 0
      ? [this.notice('The grammar does not produce this text.')]
      : faults;
  }

  private underlined(faults: readonly Fault[]): Diagnostic[] {
    // The lines and columns of a fault do not count a byte-order mark.
    const text = this.text.replace(/^\ufeff+/, '');
    const mark = this.text.length - text.length;
    return findingsIn({ file: NAME, text }, faults).map(({ from, to, message }) => ({
      range: this.range({ from: from + mark, to: to + mark }),
      severity: DiagnosticSeverity.Error,
      source: 'wgram',
      message,
    }));
  }

  /** About the text as a whole. */
  private notice(message: string): Diagnostic {
    return { range: this.range({ from: 0, to: 0 }), severity: DiagnosticSeverity.Warning, source: 'wgram', message };
  }
}
