import type { Variable } from './term.js';

/** What must be undone on backtracking, oldest first. */
export class Trail {
  /** Bindings are most of it, so they need no closure: a variable stands here with its old value in `values`. */
  private readonly entries: (Variable | (() => void))[] = [];
  private readonly values: Variable['value'][] = [];

  get mark(): number {
    return this.entries.length;
  }

  assign<V extends Variable>(variable: V, value: V['value']): void {
    this.entries.push(variable);
    this.values.push(variable.value);
    variable.value = value;
  }

  onUndo(undo: () => void): void {
    this.entries.push(undo);
  }

  undoTo(mark: number): void {
    while (this.entries.length > mark) {
      const entry = this.entries.pop()!;
      if (typeof entry === 'function') entry();
      else entry.value = this.values.pop();
    }
  }

  /** Makes all that came after `mark` permanent, so that a long run without choices keeps no history. */
  forgetSince(mark: number): void {
    while (this.entries.length > mark) if (typeof this.entries.pop() !== 'function') this.values.pop();
  }
}
