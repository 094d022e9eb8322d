import type { Finding, Place, Span } from '../../src/editor/index.js';
import type { Exchanges, IncludedFile, Sources } from '../messages.js';
import { isAttributeSheet } from '../sheet.js';
import { button, byId, colourClass, element, findingItems } from './dom.js';
import { Editor, forGrammars } from './editor.js';
import { Remote, WorkerStopped } from './remote.js';

const PAUSE_MILLISECONDS = 120;

/** What an empty grammar shows. */
function hintFor(name: string): string {
  if (/\.eag$/i.test(name))
    return 'Write an extended attribute grammar here.\nThe menu has some, such as two-registers.eag.';
  const rules = isAttributeSheet({ name })
    ? 'S0 → S1 "a" { S0.n = S1.n + 1 }\nS → "a" { S.n = 1 }'
    : 'N :: i; N i.\npairs: N letters, "-", N letters.\ni letters: "a".\nN i letters: "a", N letters.';
  return `Write a grammar here, such as\n\n${rules}`;
}

const ORIGINS: Record<IncludedFile['origin'], { label: string; note: string }> = {
  brought: { label: '', note: 'This file came with the grammar, and is kept with it.' },
  draft: { label: ' (draft)', note: 'This is one of your drafts. A change here changes that draft.' },
  example: {
    label: ' (example)',
    note: 'An example cannot be changed here. Choose it in the menu to make a draft of it.',
  },
};

/** The grammar's own file, or one that it includes. */
interface Tab {
  readonly editor: Editor;
  readonly button: HTMLElement;
  file: IncludedFile | undefined;
}

/** An editor for each of the grammar's files, with its colours and what `check` finds. */
export class GrammarPane {
  private readonly inspector = new Remote('engine');
  private name = '';
  /** The grammar's own comes first. */
  private tabs: Tab[] = [];
  private shown!: Tab;
  private spans: readonly Span[] = [];
  private pointed: Place | undefined;
  /** What is being looked at. Replies about anything older are dropped. */
  private sources: Sources | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onType: (file: IncludedFile | undefined, text: string) => void) {}

  get included(): IncludedFile[] {
    return this.tabs.flatMap(({ file }) => file ?? []);
  }

  /** The file that is in sight. */
  get file(): { name: string; text: string } {
    return { name: this.nameOf(this.shown), text: this.shown.editor.text };
  }

  open(sources: Sources): void {
    for (const { editor } of this.tabs) editor.destroy();
    this.name = sources.sheet.name;
    this.tabs = [this.tabFor(undefined, sources.sheet.grammar)];
    this.show(this.tabs[0]!);
    byId('findings').replaceChildren();
    this.inspect(sources, 0);
  }

  /** Shows a text that was changed elsewhere. */
  replace(grammar: string): void {
    this.tabs[0]!.editor.replace(grammar);
  }

  /** Whether `%include` may now find other texts: a draft has come or gone, or an included one has changed. */
  isBehind({ drafts }: Sources): boolean {
    return (
      String([...drafts.keys()]) !== String([...this.sources!.drafts.keys()]) ||
      this.included.some(({ name, origin, text }) => origin === 'draft' && drafts.get(name) !== text)
    );
  }

  /** Looks at the grammar once the typing pauses. `onOthers` is called if what it includes is not as it was. */
  inspect(sources: Sources, pause: number = PAUSE_MILLISECONDS, onOthers?: () => void): void {
    this.sources = sources;
    this.name = sources.sheet.name;
    this.label();
    byId('findings').ariaBusy = 'true';
    clearTimeout(this.timer);
    const take = (reply: Exchanges['inspect']['reply']): void => {
      if (this.sources !== sources) return;
      if ('findings' in reply) return this.list(reply.findings);
      if (JSON.stringify(reply.included) !== JSON.stringify(this.included)) onOthers?.();
      this.include(reply.included);
      this.colour(reply);
    };
    this.timer = setTimeout(() => {
      if (this.inspector.isBusy) this.inspector.end();
      this.inspector
        .ask('inspect', sources, take)
        .catch((error: Error) => error instanceof WorkerStopped || this.say(element('li', 'error', error.message)));
    }, pause);
  }

  /** Marks a stretch, and the tab of its file if that is out of sight. */
  point(place: Place | undefined): void {
    this.pointed = place;
    for (const tab of this.tabs) {
      const isThere = place?.file === this.nameOf(tab);
      tab.editor.point(isThere ? place : undefined);
      tab.button.classList.toggle('pointed', isThere && tab !== this.shown);
    }
  }

  showFile(name: string): Editor | undefined {
    const tab = this.tabs.find((each) => this.nameOf(each) === name);
    if (tab) this.show(tab);
    return tab?.editor;
  }

  private nameOf({ file }: Tab): string {
    return file?.name ?? this.name;
  }

  private tabFor(file: IncludedFile | undefined, text: string): Tab {
    const names = (): string[] => this.spans.flatMap(({ name, definition }) => (definition && name) ?? []);
    const extensions = forGrammars(names, file ? '' : hintFor(this.name), file?.origin === 'example');
    const editor = new Editor('Grammar', (typed) => this.onType(tab.file, typed), extensions);
    const tab: Tab = { editor, file, button: button('file', () => this.show(tab)) };
    editor.open(text);
    return tab;
  }

  private show(tab: Tab): void {
    if (tab !== this.shown) byId('grammar').replaceChildren(tab.editor.element);
    this.shown = tab;
    byId('origin').textContent = tab.file ? ORIGINS[tab.file.origin].note : '';
    this.label();
    this.point(this.pointed);
  }

  private label(): void {
    for (const tab of this.tabs) {
      tab.button.textContent = this.nameOf(tab) + (tab.file ? ORIGINS[tab.file.origin].label : '');
      tab.button.ariaPressed = String(tab === this.shown);
    }
    const [bar, buttons] = [byId('files'), this.tabs.map((tab) => tab.button)];
    // Putting a button in again would take the focus from it.
    if (bar.children.length !== buttons.length || buttons.some((one, at) => one !== bar.children[at]))
      bar.replaceChildren(...buttons);
  }

  /** A file that is still included keeps its editor, and so what can be undone in it. */
  private include(files: readonly IncludedFile[]): void {
    const [own, ...before] = this.tabs;
    const tabs = files.map((file) => {
      const kept = before.find((tab) => tab.file!.name === file.name && tab.file!.origin === file.origin);
      kept?.editor.replace(file.text);
      return kept ? Object.assign(kept, { file }) : this.tabFor(file, file.text);
    });
    for (const tab of before) if (!tabs.includes(tab)) tab.editor.destroy();
    this.tabs = [own!, ...tabs];
    if (!this.tabs.includes(this.shown)) this.show(own!);
    this.label();
  }

  private colour({ spans, colours }: Extract<Exchanges['inspect']['reply'], { spans: unknown }>): void {
    this.spans = [...spans.values()].flat();
    for (const tab of this.tabs) {
      const { text } = tab.editor;
      const strokes = (spans.get(this.nameOf(tab)) ?? []).map(({ from, to, role }) => ({
        from,
        to,
        className: role === 'metanotion' ? colourClass(text.slice(from, to), colours) : role,
      }));
      tab.editor.colour(strokes);
    }
  }

  private list(findings: readonly Finding[] | undefined): void {
    for (const tab of this.tabs) tab.editor.mark(findings?.filter(({ file }) => file === this.nameOf(tab)) ?? []);
    if (findings === undefined) return this.say(element('li', '', 'There is no rule yet. Help shows the notation.'));
    if (findings.length === 0) return this.say(element('li', 'clean', 'No errors or warnings.'));
    const sourceOf = ({ file }: Finding): string | undefined => (file === this.name ? undefined : file);
    this.say(...findingItems(findings, sourceOf, (finding) => this.showFile(finding.file)?.goTo(finding)));
  }

  private say(...items: HTMLElement[]): void {
    byId('findings').replaceChildren(...items);
    byId('findings').ariaBusy = 'false';
  }
}
