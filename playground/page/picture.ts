import { byId } from './dom.js';

/** What one press of a button zooms by. */
const STEP = 1.5;
const MOST_ZOOM = 4;

/** A picture that opens fitted to its pane. It zooms by buttons, keys and Ctrl+wheel, and is moved by dragging. */
export class PictureView {
  private readonly pane = byId('canvas');
  private readonly image = byId<HTMLImageElement>('picture');
  /** Undefined while the picture is fitted, so that it follows the size of the pane. */
  private scale: number | undefined;

  constructor() {
    const { pane } = this;
    const actions: Record<string, (() => void) | undefined> = {
      '+': () => this.zoom(STEP),
      '=': () => this.zoom(STEP),
      '-': () => this.zoom(1 / STEP),
      '0': () => this.resize(undefined),
    };
    for (const control of byId('zoom').querySelectorAll('button')) control.onclick = actions[control.value]!;
    pane.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => ctrlKey || metaKey || actions[key]?.());
    pane.addEventListener('dblclick', (event) => this.zoom(STEP, event));
    pane.addEventListener('wheel', (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(STEP ** Math.max(-1, Math.min(1, -event.deltaY / 100)), event);
    });
    pane.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY, target }) => {
      if (buttons === 1 && pointerType === 'mouse' && target === this.image) pane.scrollBy(-movementX, -movementY);
    });
  }

  /** As an image, an SVG can run no script. */
  async show(svg: string): Promise<void> {
    URL.revokeObjectURL(this.image.src);
    this.image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    this.resize(undefined);
    await this.image.decode();
  }

  /** Keeps the point under the pointer in its place; with no pointer, the middle of the top, where the root is. */
  private zoom(factor: number, pointer?: MouseEvent): void {
    const { image, pane } = this;
    const [frame, before] = [pane.getBoundingClientRect(), image.getBoundingClientRect()];
    const x = pointer?.clientX ?? frame.left + pane.clientWidth / 2;
    const y = pointer?.clientY ?? frame.top + (pane.scrollTop > 0 ? pane.clientHeight / 2 : 0);
    const fitted = Math.min(1, pane.clientWidth / image.naturalWidth, pane.clientHeight / image.naturalHeight);
    const scale = Math.min(MOST_ZOOM, (this.scale ?? fitted) * factor);
    this.resize(scale > fitted * 1.01 ? scale : undefined);
    const after = image.getBoundingClientRect();
    const growth = after.width / before.width;
    pane.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
  }

  private resize(scale: number | undefined): void {
    this.scale = scale;
    this.image.classList.toggle('fitted', scale === undefined);
    this.image.style.width = scale === undefined ? '' : `${this.image.naturalWidth * scale}px`;
  }
}
