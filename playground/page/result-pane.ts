import type { RunReply, TreeRow } from '../messages.js';
import type { Sheet } from '../sheet.js';
import { button, byId, coloured, element, type Colours } from './dom.js';
import type { Editor } from './editor.js';
import { Remote, Stopped } from './remote.js';
import { TreeView } from './tree.js';

/** Runs a query, and shows its answers as they come, and the derivation of the one that is chosen. */
export class ResultPane {
  private readonly engine = new Remote('engine');
  private readonly graphviz = new Remote('graphviz');
  private readonly tree = new TreeView(byId('tree'), (row) => this.point(row));
  private readonly picture = byId<HTMLImageElement>('picture');
  private colours: Colours = new Map();
  private answers: { text: string; item: HTMLElement }[] = [];
  private chosen = 0;
  private view: 'tree' | 'picture' = 'tree';
  /** What was run. Ranges hold only while the editors have its texts. */
  private sheet: Sheet | undefined;
  /** Whether the engine still has the answers' derivations. */
  private isKept = false;

  constructor(
    private readonly grammar: Editor,
    private readonly input: Editor,
  ) {
    byId('stop').onclick = () => this.stop();
    for (const view of ['tree', 'picture'] as const)
      byId(`show-${view}`).onclick = () => void this.choose(this.chosen, view);
  }

  clear(): void {
    for (const remote of [this.engine, this.graphviz]) if (remote.isBusy) remote.end();
    this.answers = [];
    this.sheet = undefined;
    this.view = 'tree';
    for (const id of ['answers', 'why', 'status']) byId(id).replaceChildren();
    byId('derivation').hidden = true;
    byId('status').className = byId('result').className = '';
    this.input.mark([]);
    this.tree.show([], this.colours);
  }

  /** Says that what is shown belongs to a grammar or a query that has changed since. */
  outdate(): void {
    byId('result').className = 'outdated';
    this.point(undefined);
  }

  async run(sheet: Sheet): Promise<void> {
    this.clear();
    this.sheet = sheet;
    this.isKept = true;
    this.say('running', 'Running…');
    await this.attempt(this.engine.ask('run', { sheet }, (reply) => this.take(reply, sheet)));
  }

  stop(): void {
    this.engine.stop();
    if (this.graphviz.isBusy) this.graphviz.end();
  }

  private take(reply: RunReply, sheet: Sheet): void {
    if (reply.kind === 'start') this.colours = reply.colours;
    else if (reply.kind === 'progress') this.say('running', reply.text);
    else if (reply.kind === 'why') byId('why').textContent = reply.text;
    else if (reply.kind === 'answer') this.add(reply);
    else {
      this.say(reply.verdict, reply.text);
      if (this.input.text === sheet.query.text) this.input.mark(reply.rejections);
      if (this.grammar.text === sheet.grammar && reply.rule) this.grammar.point(reply.rule);
      // An attributed tree shows why its text fails, too.
      if (sheet.query.command === 'eval' && reply.verdict === 'no') void this.choose(0);
    }
  }

  private add({ text, bindings }: Extract<RunReply, { kind: 'answer' }>): void {
    const at = this.answers.length;
    const values = bindings.map((binding) => element('span', 'value', coloured(binding, this.colours)));
    const item = button('answer', () => void this.choose(at), element('span', 'sentence', text), ...values);
    this.answers.push({ text, item });
    byId('answers').append(element('li', '', item));
    if (at === 0) void this.choose(0);
  }

  private async choose(answer: number, view = this.view): Promise<void> {
    this.point(undefined);
    this.answers[this.chosen]?.item.removeAttribute('aria-current');
    this.answers[answer]?.item.setAttribute('aria-current', 'true');
    Object.assign(this, { chosen: answer, view });
    if (!this.isKept) return this.say('undecided', 'Stopped. Run the query again to see a derivation.');
    const isWanted = (): boolean => this.chosen === answer && this.view === view;
    const reveal = (): void => {
      byId('derivation').hidden = false;
      for (const each of ['tree', 'picture']) {
        byId(each).hidden = each !== view;
        byId(`show-${each}`).ariaPressed = String(each === view);
      }
    };
    const showTree = (rows: readonly TreeRow[]): void => {
      if (!isWanted() || rows.length === 0) return;
      this.tree.show(rows, this.colours);
      reveal();
    };
    // As an image, an SVG can run no script.
    const showPicture = (svg: string): void => {
      if (!isWanted()) return;
      URL.revokeObjectURL(this.picture.src);
      this.picture.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
      reveal();
    };
    const draw = (dot: string): void => void this.attempt(this.graphviz.ask('draw', { dot }, showPicture));
    await this.attempt(
      view === 'tree' ? this.engine.ask('tree', { answer }, showTree) : this.engine.ask('picture', { answer }, draw),
    );
  }

  private point(row: TreeRow | undefined): void {
    const { sheet } = this;
    this.grammar.point(this.grammar.text === sheet?.grammar ? row?.rule : undefined);
    const hasInput = sheet?.query.command === 'parse' || sheet?.query.command === 'eval';
    this.input.point(hasInput && this.input.text === sheet.query.text ? row?.stretch : undefined);
    const answer = this.answers[this.chosen];
    if (hasInput || answer === undefined) return;
    const { from, to } = row?.stretch ?? { from: 0, to: 0 };
    const { text, item } = answer;
    const stretch = from < to ? [element('span', 'pointed', text.slice(from, to))] : [];
    item.firstElementChild!.replaceChildren(text.slice(0, from), ...stretch, text.slice(to));
  }

  /** Offers Stop while any work goes on, and tells how it failed. */
  private async attempt(work: Promise<void>): Promise<void> {
    const { sheet } = this;
    const stop = byId<HTMLButtonElement>('stop');
    stop.disabled = false;
    try {
      await work;
    } catch (error) {
      if (this.sheet !== sheet) return;
      if (!(error instanceof Stopped)) return this.say('error', (error as Error).message);
      this.isKept = this.engine.isAlive;
      if (byId('status').className === 'running') this.say('undecided', 'Stopped.');
    } finally {
      stop.disabled = !this.engine.isBusy && !this.graphviz.isBusy;
    }
  }

  private say(tone: string, text: string): void {
    Object.assign(byId('status'), { className: tone, textContent: text });
  }
}
