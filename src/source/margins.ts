/** A line of a tree that is listed in preorder. */
export interface Placed {
  /** The root has depth 0, and the parent of any other line is the last before it that is less deep. */
  readonly depth: number;
  /** Whether it is the last child of its parent. */
  readonly last: boolean;
}

/** Indentation goes no deeper than this. Then it moves back by `SHIFT` levels, and each line says by how many. */
const MAX_INDENT = 24;
const SHIFT = 16;

/** Gives what ties each line to its parent, if it is called for them in order. `arm` lengthens the branches. */
export function margins(arm = ''): (line: Placed) => string {
  const guides: string[] = [];
  const blank = ' '.repeat(1 + arm.length);
  return ({ depth, last }) => {
    const hidden = Math.max(0, Math.ceil((depth - MAX_INDENT) / SHIFT)) * SHIFT;
    guides[depth] = (last ? ' ' : '│') + blank;
    const branch = depth === 0 ? '' : `${last ? '└' : '├'}${arm} `;
    return `${hidden > 0 ? `+${hidden} ` : ''}${guides.slice(hidden + 1, depth).join('')}${branch}`;
  };
}
