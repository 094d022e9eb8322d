/* A value as programs write it, by the grammar's `%spell` lines. */
import type { Message } from '../grammar/grammar.js';
import { clauseOf, type Clause } from '../solve/clause.js';
import { tick } from '../source/meter.js';
import type { Registers } from '../unify/bindings.js';
import { areEqual } from '../unify/solid.js';
import { matches } from '../unify/instance.js';
import type { Store } from '../unify/store.js';
import { Variable, clock, resolve, type Term } from '../unify/term.js';
import type { Stretch } from './fault.js';

/** The lines that one value may use. What is left after so many is an ellipsis. */
const MOST_USES = 60;

/** For a value that no line fits. */
type Plainly = (metanotion: string, value: Term) => string;

export class Spellings {
  private readonly lines: readonly (readonly [Message, Clause])[];

  constructor(
    lines: readonly Message[],
    private readonly store: Store,
  ) {
    this.lines = lines.map((line) => [line, clauseOf(store, 'lemma', line.notion)]);
  }

  /** A phrase without the parts at its start that a line spells as nothing, such as a comment. */
  trimmed(stretch: Stretch, text: string): Stretch {
    const fillers = this.lines.flatMap(([{ pieces }, { head }]) => (pieces.length === 0 ? head.shape : []));
    if (fillers.length === 0 || stretch.phrase === undefined) return stretch;
    const firsts = new Map([['', stretch.phrase]]);
    for (const { readings } of firsts.values()) {
      tick();
      for (const { link, parts } of readings) {
        const at = parts.findIndex((part) => part?.from === stretch.from && part.to > part.from);
        if (at < 0) continue;
        const { shape } = link.calls[at]!.procedure;
        if (fillers.includes(shape))
          return { from: stretch.to - text.slice(parts[at]!.to, stretch.to).trimStart().length, to: stretch.to };
        firsts.set(`${shape.id} ${parts[at]!.to}`, parts[at]!);
      }
    }
    return stretch;
  }

  /** By the first line that the value fits, and so on for its parts. It binds unknowns of its own. */
  of(metanotion: string, value: Term, plainly: Plainly): string {
    const { store } = this;
    let uses = 0;
    const spell = (metanotion: string, part: Term, around: readonly Term[]): string => {
      const term = store.solidOf(part) ?? resolve(part);
      const isAround = (each: Term): boolean => !!each.solid && areEqual(each.solid, term.solid!);
      if (uses >= MOST_USES || (term.solid?.isInfinite && around.some(isAround))) return '…';
      for (const [{ pieces }, { head, sorts, slots }] of term instanceof Variable ? [] : this.lines) {
        const [time, registers] = [clock.now, [] as Registers];
        if (!matches(store, store.build(head, registers, sorts), term, time)) continue;
        uses++;
        const texts = pieces.map((piece) => {
          if (piece.kind !== 'metanotion') return piece.kind === 'words' ? piece.words : '';
          const at = slots.findIndex(({ name }) => name === piece.name);
          return spell(slots[at]!.metanotion, registers[at]!, [...around, term]);
        });
        return texts.join('');
      }
      return plainly(metanotion, term);
    };
    return spell(metanotion, value, []);
  }
}
