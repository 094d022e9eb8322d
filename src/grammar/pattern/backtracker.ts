import type { Meter } from '../../context-free/grammar.js';
import { tick } from '../../source/meter.js';
import { type PatternStep, compilePattern } from './program.js';
import type { Expression } from './syntax.js';

/** Runs a pattern on stacks of its own. Each return to an untried branch is a step of the meter. */
export class Backtracker {
  private readonly entry: PatternStep;
  private readonly registers: number[];
  /** The branches not yet tried: a step, and three numbers for each: the first and last offset, and the trail's length. */
  private readonly branches: PatternStep[] = [];
  private readonly places: number[] = [];
  private open = 0;
  /** Pairs of a register and its earlier value. */
  private readonly trail: number[] = [];

  constructor(expression: Expression) {
    const { entry, registers } = compilePattern(expression);
    this.entry = entry;
    this.registers = new Array<number>(registers).fill(-1);
  }

  match(text: string, from: number, meter: Meter): number {
    const { entry } = this;
    // A scanner tries every pattern at every token, and most fail at once.
    if (entry.kind === 'run' && entry.min > 0 && text.charCodeAt(from) < 128 && !entry.set.has(text.charCodeAt(from)))
      return -1;
    this.open = 0;
    this.undo(0);
    return this.run(entry, text, from, meter);
  }

  /** Calls itself only for a look-around. */
  private run(entry: PatternStep, text: string, from: number, meter: Meter): number {
    const { branches, places, registers } = this;
    const base = this.open;
    for (let step = entry, at = from; ;) {
      tick();
      switch (step.kind) {
        case 'accept':
          this.open = base;
          return at;
        case 'run':
          at = this.read(step, text, at);
          break;
        case 'either':
          this.keep(step.next, at, at);
          step = step.first;
          continue;
        case 'mark':
          this.set(step.register, at);
          break;
        case 'clear':
          for (let register = step.from; register < step.to; register++) this.set(register, -1);
          break;
        case 'loop': {
          const rounds = registers[step.register]! + 1;
          // A round that need not have been made must read something.
          if (rounds > step.min && at === registers[step.register + 1]) at = -1;
          if (at < 0 || rounds >= step.max) break;
          this.set(step.register, rounds);
          this.set(step.register + 1, at);
          if (rounds >= step.min) this.keep(step.greedy ? step.next : step.body, at, at);
          step = step.greedy || rounds < step.min ? step.body : step.next;
          continue;
        }
        case 'look': {
          const trailed = this.trail.length;
          const found = this.run(step.body, text, at, meter) >= 0;
          if (!found) this.undo(trailed);
          if (found === step.negate) at = -1;
          break;
        }
        case 'anchor':
          step.test.lastIndex = at;
          if (!step.test.test(text)) at = -1;
          break;
        case 'reference':
          at = this.repeat(step, text, at);
      }
      if (at >= 0) {
        step = step.next;
        continue;
      }
      if (this.open === base) return -1;
      meter.tick();
      const branch = --this.open;
      const last = places[3 * branch + 1]!;
      step = branches[branch]!;
      at = places[3 * branch]!;
      this.undo(places[3 * branch + 2]!);
      if (at !== last) this.keep(step, this.move(text, at, at < last), last);
    }
  }

  private read({ set, min, max, forward, next }: PatternStep & { kind: 'run' }, text: string, from: number): number {
    const end = forward ? text.length : 0;
    let shortest = min === 0 ? from : -1;
    let at = from;
    for (let count = 0; count < max && at !== end;) {
      const beyond = this.move(text, at, forward);
      const start = forward ? at : beyond;
      if (!set.has(text.codePointAt(start)!)) break;
      at = beyond;
      if (++count === min) shortest = at;
    }
    tick(Math.abs(at - from));
    if (shortest < 0) return -1;
    if (at !== shortest) this.keep(next, this.move(text, at, !forward), shortest);
    return at;
  }

  /** Past one character. */
  private move(text: string, at: number, forward: boolean): number {
    const width = text.codePointAt(forward ? at : at - 2)! > 0xffff ? 2 : 1;
    return forward ? at + width : at - width;
  }

  /** A group that has not matched stands for the empty text. */
  private repeat(
    { registers, ignoreCase, forward }: PatternStep & { kind: 'reference' },
    text: string,
    at: number,
  ): number {
    const register = registers.find((one) => this.registers[one + 1]! >= 0);
    if (register === undefined) return at;
    const wanted = text.substring(this.registers[register]!, this.registers[register + 1]);
    const beyond = forward ? at + wanted.length : at - wanted.length;
    const found = text.substring(at, beyond);
    tick(wanted.length);
    const isSame = found === wanted || (ignoreCase && found.toLowerCase() === wanted.toLowerCase());
    return isSame ? beyond : -1;
  }

  private keep(step: PatternStep, first: number, last: number): void {
    const branch = this.open++;
    this.branches[branch] = step;
    this.places[3 * branch] = first;
    this.places[3 * branch + 1] = last;
    this.places[3 * branch + 2] = this.trail.length;
  }

  private set(register: number, value: number): void {
    this.trail.push(register, this.registers[register]!);
    this.registers[register] = value;
  }

  private undo(length: number): void {
    while (this.trail.length > length) {
      const value = this.trail.pop()!;
      this.registers[this.trail.pop()!] = value;
    }
  }
}
