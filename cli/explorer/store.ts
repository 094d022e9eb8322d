import { applyPatches, enablePatches, produce, produceWithPatches, type Draft, type Patch } from 'immer';

enablePatches();

interface Change {
  readonly forward: readonly Patch[];
  readonly back: readonly Patch[];
}

/** How many changes can be undone. */
export const HISTORY = 500;

/** An immutable state, with undo and redo for the changes that are committed. */
export class StateStore<State extends object> {
  private past: Change[] = [];
  private future: Change[] = [];

  constructor(
    public state: State,
    private readonly onChange: () => void,
  ) {}

  /** A change that undo passes over. */
  update(recipe: (draft: Draft<State>) => void): void {
    this.set(produce(this.state, (draft) => void recipe(draft)));
  }

  commit(recipe: (draft: Draft<State>) => void): void {
    const [state, forward, back] = produceWithPatches(this.state, (draft) => void recipe(draft));
    if (forward.length === 0) return;
    if (this.past.push({ forward, back }) > HISTORY) this.past.shift();
    this.future = [];
    this.set(state);
  }

  /** Adds to the last committed change, so that one undo takes both back. */
  amend(recipe: (draft: Draft<State>) => void): void {
    const [state, forward, back] = produceWithPatches(this.state, (draft) => void recipe(draft));
    const last = this.past.pop();
    this.past.push({ forward: [...(last?.forward ?? []), ...forward], back: [...back, ...(last?.back ?? [])] });
    this.set(state);
  }

  undo(): boolean {
    return this.move(this.past, this.future, 'back');
  }

  redo(): boolean {
    return this.move(this.future, this.past, 'forward');
  }

  forget(): void {
    [this.past, this.future] = [[], []];
  }

  private move(from: Change[], to: Change[], way: keyof Change): boolean {
    const change = from.pop();
    if (change === undefined) return false;
    to.push(change);
    this.set(applyPatches(this.state, change[way]));
    return true;
  }

  private set(state: State): void {
    if (state === this.state) return;
    this.state = state;
    this.onChange();
  }
}
