import {
  backends,
  loadAttributeGrammar,
  trace,
  type AttributeGrammar,
  type BackendName,
} from '../../src/attribute/index.js';
import { START, grouped, readSource, type Pausable } from '../../src/explore/index.js';
import { limits } from '../../src/index.js';
import { readGrammarText } from '../files.js';
import { linesOf, type Desk, type Hint, type Subject } from './desk.js';
import { Evaluating } from './evaluating.js';
import type { Band, Size } from './layout.js';
import { pictureItems } from './saving.js';
import type { Request } from './request.js';
import type { View } from './state.js';
import { dim, span, type Line } from './text.js';
import { AttributedTreeView } from './views/attributed-tree.js';
import { SourceView, type Marked } from './views/source.js';

interface Loaded {
  readonly grammar: AttributeGrammar;
  readonly evaluating: Evaluating;
  readonly tree: AttributedTreeView;
  readonly source: SourceView;
}

/** An attribute grammar and a text: the tree fills in, in the order of one backend. */
export class AttributeSubject implements Subject {
  readonly path: string;
  readonly views: readonly View[] = ['Attributes', 'Grammar'];
  private backend: BackendName;
  private loaded: Loaded;

  /** Throws if the file is no attribute grammar. */
  static check(path: string, encoding: string | undefined): void {
    loadAttributeGrammar(readGrammarText(path, encoding).content, path);
  }

  constructor(
    private readonly desk: Desk,
    private readonly request: Request,
  ) {
    this.path = request.grammar;
    this.backend = (request.backend as BackendName | undefined) ?? backends[0]!;
    this.loaded = this.load(this.backend);
  }

  reload(): void {
    const { step } = this.desk.state.place;
    this.restart(this.backend);
    this.desk.run('Reloading…', this.advance(step));
    this.desk.notify('The grammar was reloaded.', 'good');
  }

  where(): string {
    return `${this.backend} · step ${grouped(this.step)}`;
  }

  draw(size: Size): Band[] {
    const { tree, source } = this.loaded;
    return this.desk.state.view === 'Grammar' ? source.draw(this.marked(), size) : tree.draw(this.step, size);
  }

  status(): Line {
    return this.loaded.tree.status(this.step);
  }

  hints(): Hint[] {
    return [
      ['space', 'step'],
      ['u', 'undo'],
      ['r', 'run'],
      ['e', 'backend'],
      ['s', 'save'],
      ['tab', 'view'],
      ['n', 'new text'],
    ];
  }

  look(key: string): boolean {
    const { tree, source } = this.loaded;
    return this.desk.state.view === 'Grammar' ? source.look(key, this.marked()) : tree.look(key, this.step);
  }

  act(key: string): void {
    const { desk } = this;
    if (key === ' ' || key === 'r') desk.run('Evaluating…', this.advance(key === ' ' ? this.step + 1 : Infinity));
    else if (key === 'u' || key === 'U') {
      if (key === 'u' ? desk.store.undo() : desk.store.redo()) desk.follow();
      else desk.notify(`There is nothing to ${key === 'u' ? 'undo' : 'redo'}.`);
    } else if (key === 'e') this.chooseBackend();
    else if (key === 's' && this.loaded.evaluating.trace.nodeCount > 0) {
      const { grammar, evaluating } = this.loaded;
      const dot = (): Iterable<string> => evaluating.picture(this.trace(grammar, this.backend), this.step);
      desk.menu('Save', pictureItems(desk, [this.path], 'the tree with its dependencies', 'attributes', dot));
    }
  }

  private get step(): number {
    return this.desk.state.place.step;
  }

  private trace(grammar: AttributeGrammar, backend: BackendName): ReturnType<typeof trace> {
    const { text, term } = this.request;
    return trace(grammar, text!, { backend, term, name: 'text' });
  }

  private load(backend: BackendName): Loaded {
    const { content, name } = readGrammarText(this.path, this.request.encoding);
    const grammar = loadAttributeGrammar(content, name);
    const evaluating = new Evaluating(this.trace(grammar, backend));
    const source = new SourceView(this.desk, readSource(content, name, limits.grammarBytes).text);
    return { grammar, evaluating, source, tree: new AttributedTreeView(this.desk, evaluating) };
  }

  private restart(backend: BackendName): void {
    const { desk } = this;
    const loaded = this.load(backend);
    desk.stop();
    [this.loaded, this.backend] = [loaded, backend];
    desk.store.forget();
    desk.update((draft) => Object.assign(draft, { place: START, folds: {}, cursors: {}, dialogs: [] }));
  }

  private *advance(wanted: number): Pausable {
    const { evaluating } = this.loaded;
    try {
      while (evaluating.steps.length < wanted && evaluating.extend()) yield;
    } finally {
      this.desk.goTo({ course: 0, step: Math.min(wanted, evaluating.steps.length) });
    }
  }

  private chooseBackend(): void {
    const refusal = (backend: BackendName): string => {
      try {
        trace(this.loaded.grammar, '', { backend });
        return '';
      } catch (error) {
        return linesOf(error)[0]!.replace(/^.*?:\d+:\d+: /, '');
      }
    };
    const items = backends.map((backend) => ({
      label: [span(backend.padEnd(12)), dim(backend === this.backend ? 'in use' : refusal(backend))],
      choose: () => this.restart(backend),
    }));
    this.desk.menu('Evaluate with', items);
  }

  private marked(): Marked | undefined {
    const line = this.loaded.tree.lineAt(this.step);
    return line === undefined ? undefined : { line };
  }
}
