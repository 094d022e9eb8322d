import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, placeholder, type DecorationSet } from '@codemirror/view';
import type { Finding, Range } from '../../src/editor/index.js';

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

/** Marks a change that the page made, and the user did not. */
const UNTYPED = Annotation.define<true>();

/** What the editor of a grammar has and that of an input lacks. `hint` shows while it is empty. */
export function forGrammars(names: () => Iterable<string>, hint: string, isReadOnly: boolean): Extension {
  const complete: CompletionSource = (context) => {
    const from = context.matchBefore(/[A-Z]\w*/)?.from ?? context.pos;
    return { from, options: Array.from(new Set(names()), (label) => ({ label })) };
  };
  return [
    lintGutter(),
    placeholder(hint),
    EditorState.readOnly.of(isReadOnly),
    autocompletion({ override: [complete], activateOnTyping: false, icons: false }),
    keymap.of(searchKeymap),
  ];
}

/** A text with colours, marks of faults, and one stretch that is pointed at. Tab leaves it. */
export class Editor {
  private readonly view = new EditorView();
  private readonly extensions: Extension;

  constructor(label: string, onType: (text: string) => void, more: Extension = []) {
    this.extensions = [
      lineNumbers(),
      more,
      history(),
      // Ctrl-Enter is the page's.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((one) => one.docChanged && !one.annotation(UNTYPED))) onType(state.doc.toString());
      }),
      COLOURS.field,
      POINTED.field,
    ];
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  /** With every line end as LF. */
  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Puts in another text, as one step that can be undone. The cursor stays, if its part of the text does. */
  replace(wanted: string): void {
    const [old, text] = [this.text, this.view.state.toText(wanted).toString()];
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < shorter && old[from] === text[from]) from++;
    while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      annotations: [UNTYPED.of(true), isolateHistory.of('full')],
    });
  }

  colour(strokes: readonly Stroke[]): void {
    this.view.dispatch({ effects: this.paint(COLOURS, strokes) });
  }

  point(range: Range | undefined): void {
    this.view.dispatch({ effects: this.paint(POINTED, range ? [{ ...range, className: 'pointed' }] : []) });
    if (range === undefined) return;
    // Only the editor scrolls: on a narrow screen, the page must stay at the tree.
    const { view } = this;
    const { from } = this.within(range);
    view.requestMeasure({
      key: this,
      read: () => (view.coordsAtPos(from)?.top ?? view.documentTop + view.lineBlockAt(from).top) - view.documentTop,
      write: (top, { scrollDOM, defaultLineHeight }) => {
        const { scrollTop, clientHeight } = scrollDOM;
        if (top < scrollTop || top + 2 * defaultLineHeight > scrollTop + clientHeight)
          scrollDOM.scrollTop = top - clientHeight / 3;
      },
    });
  }

  mark(findings: readonly Finding[]): void {
    const diagnostics = findings.map(({ severity, message, ...range }) => ({
      ...this.within(range),
      severity: severity === 'note' ? ('info' as const) : severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Scrolls the editor, and the page if need be. */
  reveal(range: Range): void {
    this.view.dispatch({ effects: EditorView.scrollIntoView(this.within(range).from, { yMargin: 40 }) });
  }

  goTo(range: Range): void {
    this.view.dispatch({ selection: { anchor: this.within(range).from } });
    this.view.focus();
    this.reveal(range);
  }

  destroy(): void {
    this.view.destroy();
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
