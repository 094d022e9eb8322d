import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from '@codemirror/view';
import type { Finding } from '../../src/editor/findings.js';
import type { Range } from '../../src/editor/markup.js';

export interface Stroke extends Range {
  readonly className: string;
}

/** Classes on stretches of the text, which move with it until they are replaced. */
class Layer {
  readonly replace = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (set, { effects, changes }) => effects.find((effect) => effect.is(this.replace))?.value ?? set.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
}

const [COLOURS, POINTED] = [new Layer(), new Layer()];

/** What the editor of a grammar has and that of an input lacks. */
export function forGrammars(names: () => Iterable<string>): Extension {
  const complete: CompletionSource = (context) => {
    const from = context.matchBefore(/[A-Z]\w*/)?.from ?? context.pos;
    return { from, options: Array.from(new Set(names()), (label) => ({ label })) };
  };
  return [
    lineNumbers(),
    lintGutter(),
    autocompletion({ override: [complete], activateOnTyping: false, icons: false }),
    keymap.of([...searchKeymap, ...lintKeymap]),
  ];
}

/** A text with colours, marks of faults, and one stretch that is pointed at. Tab leaves it. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, label: string, onChange: (text: string) => void, more: Extension = []) {
    this.extensions = [
      more,
      history(),
      // Ctrl-Enter is the page's.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      COLOURS.field,
      POINTED.field,
    ];
    this.view = new EditorView({ parent });
  }

  /** With every line end as LF. */
  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  colour(strokes: readonly Stroke[]): void {
    this.view.dispatch({ effects: this.paint(COLOURS, strokes) });
  }

  point(range: Range | undefined): void {
    const effects: StateEffect<unknown>[] = [this.paint(POINTED, range ? [{ ...range, className: 'pointed' }] : [])];
    this.view.dispatch({ effects });
    if (range === undefined) return;
    // Only the editor scrolls: on a narrow screen, the page must stay at the tree.
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(this.within(range).from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight - (bottom - top))
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  mark(findings: readonly Finding[]): void {
    const diagnostics = findings.map(({ severity, message, ...range }) => ({
      ...this.within(range),
      severity: severity === 'note' ? ('info' as const) : severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(range: Range): void {
    this.view.dispatch({ selection: { anchor: this.within(range).from }, scrollIntoView: true });
    this.view.focus();
  }

  private paint(layer: Layer, strokes: readonly Stroke[]): StateEffect<DecorationSet> {
    const marks = strokes.flatMap(({ className, ...range }) => {
      const { from, to } = this.within(range);
      return from < to ? Decoration.mark({ class: className }).range(from, to) : [];
    });
    return layer.replace.of(Decoration.set(marks, true));
  }

  private within({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
