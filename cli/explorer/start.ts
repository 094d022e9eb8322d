import { readdirSync } from 'node:fs';
import { UsageError } from '../exit.js';
import { grammarPath, isAttributeGrammar, openGrammar } from '../files.js';
import { shippedGrammars, type HeaderExample } from '../shipped.js';
import { AttributeSubject } from './attributes.js';
import type { Desk, Subject } from './desk.js';
import type { Request } from './request.js';
import { SearchSubject } from './search.js';
import type { ListItem } from './state.js';
import { dim, span, wrapped } from './text.js';
import { typedPath } from './typed-path.js';

/** The dialogs that lead to a grammar and a query. */
export class Start {
  private last: Partial<Request> = {};

  constructor(
    private readonly desk: Desk,
    private readonly show: (subject: Subject) => void,
  ) {}

  /** Asks for whatever the request leaves open. */
  from(request: Partial<Request>): void {
    this.last = request;
    if (request.grammar === undefined) return this.chooseGrammar();
    const path = grammarPath(request.grammar);
    if (!isAttributeGrammar(path) || request.text !== undefined) return this.open({ ...request, grammar: path });
    AttributeSubject.check(path, this.last.encoding);
    this.chooseQuery(path);
  }

  chooseGrammar(): void {
    const grammars = shippedGrammars();
    const column = Math.max(...grammars.map(({ name }) => name.length)) + 2;
    const shipped = grammars.map(({ name, path, summary, kind }): ListItem => ({
      label: [span(name.padEnd(column)), dim(summary)],
      detail: (width) =>
        wrapped([span(`${kind === 'attribute' ? 'An attribute' : 'A two-level'} grammar. ${summary}`)], width),
      choose: () => this.chooseQuery(path),
    }));
    const take = (path: string): void => {
      if (isAttributeGrammar(path)) AttributeSubject.check(path, this.last.encoding);
      else openGrammar(path, { encoding: this.last.encoding });
      this.chooseQuery(path);
    };
    const local = localGrammars().map((name): ListItem => ({
      label: [span(`${name}  `.padEnd(column)), dim('in this folder')],
      choose: () => take(name),
    }));
    const ask = (): void =>
      this.desk.prompt('Grammar file', 'A .wg, .ag or .eag file.', '', (text) => take(grammarPath(typedPath(text))));
    this.desk.menu('Choose a grammar', [...local, ...shipped, { label: [span('another file…')], choose: ask }]);
  }

  chooseQuery(path: string): void {
    const { desk, last } = this;
    const { induction, backend, encoding } = last;
    const previous = last.grammar === path ? last : {};
    const open = (request: Partial<Request>): void =>
      this.open({ induction, backend, encoding, with: previous.with, ...request, grammar: path });
    const own = (
      label: string,
      hint: string,
      text: string | undefined,
      request: (text: string) => Partial<Request>,
    ): ListItem => ({
      label: [span(`${label}…`)],
      choose: () =>
        desk.prompt(label[0]!.toUpperCase() + label.slice(1), hint, text ?? '', (typed) => open(request(typed))),
    });
    const unknowns = 'Its metanotions are unknowns, and {12}i is twelve i’s.';
    const typed = isAttributeGrammar(path)
      ? [own('evaluate a text of your own', 'A sentence of the grammar.', previous.text, (text) => ({ text }))]
      : [
          own(
            'derive a notion of your own',
            `${unknowns} Leave it blank for the start notion.`,
            previous.notion,
            (text) => ({ notion: text.trim() || undefined }),
          ),
          own('prove a predicate of your own', unknowns, previous.notion, (notion) => ({ aim: 'prove', notion })),
          own('parse a text of your own', 'It is parsed as the start notion.', previous.text, (text) => ({ text })),
        ];
    const examples = new Map<string, ListItem>();
    for (const example of shippedGrammars().find((each) => each.path === path)?.examples ?? []) {
      const request = requestOf(example);
      if (request === undefined) continue;
      const { notion, text, backend, term } = request;
      const what = text === undefined ? (notion ?? 'the start notion') : `"${text}"${notion ? ` as ${notion}` : ''}`;
      const notes = [backend && `by ${backend}`, term && 'as a term', example.verdict === 'no' && 'fails'].filter(
        Boolean,
      );
      const label = [
        dim(example.args[0]!.padEnd(8)),
        span(what),
        dim(notes.length > 0 ? `  (${notes.join(', ')})` : ''),
      ];
      examples.set(JSON.stringify(request), { label, choose: () => open(request) });
    }
    desk.menu(`Choose a query for ${path.replace(/.*[/\\]/, '')}`, [...examples.values(), ...typed]);
  }

  private open(request: Request): void {
    const isAttribute = isAttributeGrammar(request.grammar);
    if (isAttribute && request.notion !== undefined)
      throw new UsageError('an attribute grammar takes no notion: give --text');
    this.show(isAttribute ? new AttributeSubject(this.desk, request) : new SearchSubject(this.desk, request));
    this.last = request;
  }
}

/** The grammars in the current folder. One that cannot be listed has none. */
function localGrammars(): string[] {
  try {
    return readdirSync('.', { withFileTypes: true })
      .filter((entry) => !entry.isDirectory() && /\.(?:wg|e?ag)$/i.test(entry.name))
      .map(({ name }) => name)
      .sort();
  } catch {
    return [];
  }
}

/** Undefined for an example that runs no search and no evaluation. */
function requestOf({ args }: HeaderExample): Partial<Request> | undefined {
  const [command, , third] = args;
  const option = (name: string): string | undefined => (args.includes(name) ? args[args.indexOf(name) + 1] : undefined);
  const [notion, text] = [third?.startsWith('--') ? option('--notion') : third, option('--text')];
  if (command === 'derive' || command === 'prove')
    return { aim: command, notion, maxLength: Number(option('--max-length')) || undefined };
  if (command === 'explore' || (text !== undefined && command === 'parse')) return { notion, text };
  if (text === undefined || command !== 'eval') return undefined;
  return {
    text,
    ...(option('--backend') && { backend: option('--backend') }),
    ...(args.includes('--term') && { term: true }),
  };
}
