/* Which call an item makes: its next member as it stands, or with some values left open so that calls come to an end. */
import type { Store } from '../unify/store.js';
import { isGround, keyOf } from '../unify/term.js';
import type { Site } from '../program.js';
import type { ChartOptions } from './chart.js';
import type { Item } from './items.js';
import type { Request, State } from './states.js';
import type { Transitions } from './transitions.js';

const NONE: readonly number[] = [];

/** A member that calls itself, larger, without reading text is called with its changing values left open. */
export function requestFor(
  transitions: Transitions,
  { state, visit }: Item,
  position: number,
  { level, general }: ChartOptions,
): Request {
  const { store } = transitions.branch;
  const nesting = general ? (state.nesting ??= nestingIn(store, state)) : NONE;
  const request = requestWith(transitions, state, nesting);
  if (request.call.site.used.length === 0 || request.call.size < visit.call.size) return request;
  let patience = 2 ** level;
  for (let above = visit; above.origin === position && above.callers.length > 0; above = above.callers[0]!.visit) {
    const earlier = above.callers[0]!.state;
    const grows = earlier.next === state.next && above.call !== request.call && above.call.size <= request.call.size;
    if (grows && --patience === 0)
      return requestWith(transitions, state, [...new Set([...differences(store, state, earlier), ...nesting])]);
  }
  return request;
}

export function requestWith(transitions: Transitions, state: State, opened: readonly number[]): Request {
  if (opened.length === 0) return (state.request ??= transitions.request(state, opened));
  const key = opened.join();
  state.generalised ??= new Map();
  if (!state.generalised.has(key)) state.generalised.set(key, transitions.request(state, opened));
  return state.generalised.get(key)!;
}

/** The slots in which two calls of one member differ. */
function differences(store: Store, a: State, b: State): number[] {
  const keyIn = ({ values }: State, slot: number): string => keyOf(store.resolve([values[slot]!]), new Map());
  return (a.next as Site).used.filter((slot) => keyIn(a, slot) !== keyIn(b, slot));
}

/** The slots of the next member that hold part of a value of self-embedding metarules, such as `REF to MODE`. */
function nestingIn(store: Store, { next, values }: State): number[] {
  const { used, production } = next as Site;
  return used.filter((slot) => {
    const { syntax, nonterminal } = production.head.slots[slot]!.language;
    const value = store.resolve([values[slot]!]);
    return syntax.families[nonterminal]!.embeds && value.length > 1 && !isGround(value);
  });
}
