import type { Finding } from '../../src/editor/findings.js';
import type { Span } from '../../src/editor/markup.js';
import type { Sheet } from '../sheet.js';
import { button, byId, colourClass, element, type Colours } from './dom.js';
import { Editor, forGrammars } from './editor.js';
import { Remote, Stopped } from './remote.js';

const PAUSE_MILLISECONDS = 120;
const MOST_LISTED = 50;

/** The grammar's editor, with its colours and what `check` finds. */
export class GrammarPane {
  readonly editor: Editor;
  private readonly inspector = new Remote('engine');
  private spans: readonly Span[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(onChange: (text: string) => void) {
    const names = (): string[] => this.spans.flatMap(({ name, definition }) => (definition && name) ?? []);
    this.editor = new Editor(byId('grammar'), 'Grammar', onChange, forGrammars(names));
  }

  /** Looks at the grammar once the typing pauses. */
  inspect(sheet: Sheet, pause: number = PAUSE_MILLISECONDS): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.inspector.isBusy) this.inspector.end();
      byId('findings').ariaBusy = 'true';
      this.inspector
        .ask('inspect', { sheet }, (reply) => {
          if (sheet.grammar !== this.editor.text) return;
          if ('spans' in reply) this.colour(sheet, reply.spans, reply.colours);
          else this.list(sheet, reply.findings);
        })
        .catch((error: Error) => error instanceof Stopped || this.say(element('li', 'error', error.message)));
    }, pause);
  }

  private colour({ grammar }: Sheet, spans: readonly Span[], colours: Colours): void {
    this.spans = spans;
    this.editor.colour(
      spans.map(({ from, to, role }) => ({
        from,
        to,
        className: role === 'metanotion' ? colourClass(grammar.slice(from, to), colours) : role,
      })),
    );
  }

  private list({ name }: Sheet, findings: readonly Finding[]): void {
    this.editor.mark(findings.filter(({ file }) => file === name));
    const items = findings.slice(0, MOST_LISTED).map((finding) => {
      const { file, line, severity, message } = finding;
      const text = `${file === name ? 'Line' : `${file}, line`} ${line}, ${severity}: ${message}`;
      return element('li', severity, file === name ? button('plain', () => this.editor.goTo(finding), text) : text);
    });
    if (findings.length > MOST_LISTED) items.push(element('li', '', `and ${findings.length - MOST_LISTED} more`));
    if (findings.every(({ severity }) => severity === 'note'))
      items.unshift(element('li', 'clean', 'No errors or warnings.'));
    this.say(...items);
  }

  private say(...items: HTMLElement[]): void {
    byId('findings').replaceChildren(...items);
    byId('findings').ariaBusy = 'false';
  }
}
