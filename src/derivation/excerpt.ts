// Notions as a reader is shown them, at a cost that follows the width and not the size of an environment.
import type { Grammar } from '../grammar/grammar.js';
import { showHypernotion, spaced, spacedFreely } from '../meta/spacing.js';
import type { Count } from '../notion/count.js';
import { concatenate, formatProtonotion, type Protonotion } from '../notion/protonotion.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { tick } from '../source/meter.js';
import type { Value } from './derivation.js';
import type { Scheme } from './instance.js';
import type { Values } from './values.js';

/** A value of up to this many marks is shown whole, and so spaced by its metarules. */
const WHOLE = 600;

type Side = 'start' | 'end';

/** The marks at one end of a value; all of them, if there are fewer than the reach. A run counts as one. */
interface End {
  readonly marks: Protonotion;
  readonly size: number;
}

export class Excerpts {
  private readonly reach: number;
  private readonly ends: Record<Side, Map<number, End>> = { start: new Map(), end: new Map() };
  private readonly texts = new Map<string, string>();

  /** Each text is right in its first and its last `width` characters. An ellipsis may stand for what lies between. */
  constructor(
    private readonly grammar: Grammar,
    private readonly values: Values,
    width: number,
  ) {
    this.reach = Math.max(WHOLE, 2 * width);
  }

  /** A hypernotion of the scheme, under a substitution. */
  notion(hypernotion: Hypernotion, { metanotions }: Scheme, substitution: readonly number[], round: Count): string {
    return showHypernotion(this.grammar, hypernotion, (name) => {
      const place = metanotions.findIndex(([other]) => other === name);
      return this.value(metanotions[place]![1], substitution[place]!, round);
    });
  }

  value(metanotion: string, value: number, round: Count): string {
    const key = `${metanotion} ${value} ${this.values.grows(value) ? round : 0}`;
    let text = this.texts.get(key);
    if (text === undefined)
      this.texts.set(key, (text = this.text(this.values.instance([0], [value], round), metanotion)));
    return text;
  }

  /** Pieces that do not grow, spaced by the metarules if there is a metanotion. */
  text(pieces: Value, metanotion?: string): string {
    const { grammar, reach } = this;
    const freely = (marks: Protonotion): string => spacedFreely(grammar, formatProtonotion(marks));
    const start = reach === Infinity ? undefined : this.endOf(pieces, 'start');
    if (start !== undefined && start.size >= reach) {
      tick(reach);
      return `${freely(start.marks)}…${freely(this.endOf(pieces, 'end').marks)}`;
    }
    const whole = start?.marks ?? this.values.protonotion(pieces);
    tick(WHOLE);
    return metanotion === undefined ? freely(whole) : spaced(grammar, metanotion, whole);
  }

  private endOf(pieces: Value, side: Side): End {
    const known = this.ends[side];
    const stack = pieces.filter((piece) => typeof piece === 'number');
    for (let value = stack.at(-1); value !== undefined; value = stack.at(-1)) {
      const form = this.values.piecesOf(value);
      const before = stack.length;
      tick(form.length);
      if (!known.has(value))
        for (const piece of form) if (typeof piece === 'number' && !known.has(piece)) stack.push(piece);
      if (stack.length > before) continue;
      if (!known.has(value)) known.set(value, this.joined(form, side));
      stack.pop();
    }
    return this.joined(pieces, side);
  }

  /** The ends of the values among the pieces are known. */
  private joined(pieces: Value, side: Side): End {
    const inward = <T>(items: readonly T[]): readonly T[] => (side === 'start' ? items : items.toReversed());
    const taken: Protonotion[number][] = [];
    let size = 0;
    for (const piece of inward(pieces)) {
      const end = typeof piece === 'number' ? this.ends[side].get(piece)! : undefined;
      if (size === 0 && end !== undefined && end.size >= this.reach) return end;
      for (const marks of end ? inward(end.marks) : ([piece] as Protonotion)) {
        const room = this.reach - size;
        if (room <= 0) return { marks: concatenate(inward(taken)), size };
        size += typeof marks === 'string' ? Math.min(room, marks.length) : 1;
        if (typeof marks === 'object' || marks.length <= room) taken.push(marks);
        else taken.push((side === 'start' ? marks.slice(0, room) : marks.slice(-room)).replace(/\p{Cs}/gu, ''));
      }
    }
    return { marks: concatenate(inward(taken)), size };
  }
}
