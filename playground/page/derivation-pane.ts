import type { TreeRow } from '../../src/editor/index.js';
import { byId, type Colours } from './dom.js';
import { PictureView } from './picture.js';
import { Remote, WorkerStopped } from './remote.js';
import { TreeView } from './tree.js';

type View = 'tree' | 'picture';

/** The derivation of one answer. It has its own line for what goes wrong, so that the verdict stays. */
export class DerivationPane {
  readonly graphviz = new Remote('graphviz');
  private readonly tree: TreeView;
  private readonly picture = new PictureView();
  /** What is to be shown. Replies about anything else are dropped. */
  private wanted: { answer: number; view: View; colours: Colours; worker: unknown } | undefined;

  constructor(
    private readonly engine: Remote,
    private readonly onWork: () => void,
    ...listeners: [onPoint: (row: TreeRow | undefined) => void, onClick: (row: TreeRow) => void]
  ) {
    this.tree = new TreeView(byId('tree'), ...listeners);
    for (const view of ['tree', 'picture'] as const)
      byId(`show-${view}`).onclick = () => void this.draw({ ...this.wanted!, view });
  }

  clear(): void {
    this.wanted = undefined;
    if (this.graphviz.isBusy) this.graphviz.end();
    this.tree.show([], new Map());
    byId('derivation').hidden = true;
  }

  show(answer: number, colours: Colours): void {
    void this.draw({ worker: this.engine.worker, view: 'tree', ...this.wanted, answer, colours });
  }

  private async draw(wanted: NonNullable<typeof this.wanted>): Promise<void> {
    const isFirst = this.wanted === undefined;
    this.wanted = wanted;
    if (this.graphviz.isBusy) this.graphviz.end();
    this.tree.show([], wanted.colours);
    for (const view of ['tree', 'picture']) byId(`show-${view}`).ariaPressed = String(view === wanted.view);
    // A text with a syntax error has no tree, so the pane waits until there is one.
    if (!isFirst) this.reveal(undefined, 'Drawing…');
    try {
      // The derivations are gone with the worker that found them.
      if (this.engine.worker !== wanted.worker) throw new WorkerStopped();
      const drawing = wanted.view === 'tree' ? this.drawTree(wanted) : this.drawPicture(wanted);
      this.onWork();
      await drawing;
    } catch (error) {
      const isKept = this.engine.worker === wanted.worker;
      const stopped = isKept ? 'Stopped.' : 'The search was stopped. Run it again to see a derivation.';
      if (this.wanted === wanted)
        this.reveal(undefined, error instanceof WorkerStopped ? stopped : (error as Error).message);
    } finally {
      this.onWork();
    }
  }

  private async drawTree(wanted: NonNullable<typeof this.wanted>): Promise<void> {
    const rows = await this.engine.askOnce('tree', { answer: wanted.answer });
    if (this.wanted !== wanted || !rows?.length) return;
    this.reveal('tree');
    this.tree.show(rows, wanted.colours);
  }

  private async drawPicture(wanted: NonNullable<typeof this.wanted>): Promise<void> {
    const dot = await this.engine.askOnce('picture', { answer: wanted.answer });
    if (this.wanted !== wanted || dot === undefined) return;
    const drawing = this.graphviz.askOnce('draw', { dot });
    this.onWork();
    const svg = await drawing;
    if (this.wanted === wanted) await this.picture.show(svg!);
    if (this.wanted === wanted) this.reveal('picture');
  }

  private reveal(view: View | undefined, message = ''): void {
    byId('derivation').hidden = false;
    byId('tree').hidden = view !== 'tree';
    byId('canvas').hidden = byId('zoom').hidden = view !== 'picture';
    byId('undrawn').textContent = message;
  }
}
