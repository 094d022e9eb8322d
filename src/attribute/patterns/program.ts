// Compiles a pattern into a graph of steps, after the matchers of ECMAScript's section 22.2.2.
import { type AST, visitRegExpAST } from '@eslint-community/regexpp';

/** The host tests one character at a time, so it cannot backtrack. */
export class Characters {
  /** By ASCII code: 1 for a member, 2 for any other, and 0 until that is known. */
  private readonly ascii = new Uint8Array(128);
  private readonly test: RegExp;

  constructor(spelling: string, flags: string) {
    this.test = new RegExp(`^${spelling}$`, flags.replace('m', ''));
  }

  has(code: number): boolean {
    if (code >= 128) return this.test.test(String.fromCodePoint(code));
    return (this.ascii[code] ||= this.test.test(String.fromCharCode(code)) ? 1 : 2) === 1;
  }
}

/** Registers hold offsets and counts. In a look-behind, `forward` is false and the text is read backwards. */
export type Step =
  | { kind: 'accept' }
  /** From `min` to `max` characters of a set, the most first. */
  | { kind: 'run'; set: Characters; min: number; max: number; forward: boolean; next: Step }
  | { kind: 'either'; first: Step; next: Step }
  /** Sets a register to the offset. */
  | { kind: 'mark'; register: number; next: Step }
  /** Sets some registers to -1. */
  | { kind: 'clear'; from: number; to: number; next: Step }
  /** Its register counts the rounds, and the one after it holds where the last round began. */
  | { kind: 'loop'; register: number; min: number; max: number; greedy: boolean; body: Step; next: Step }
  | { kind: 'look'; body: Step; negate: boolean; next: Step }
  | { kind: 'anchor'; test: RegExp; next: Step }
  | { kind: 'reference'; registers: number[]; flags: string; forward: boolean; next: Step };

const ACCEPT: Step = { kind: 'accept' };

type Single = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

export const isSingle = (element: AST.Element): element is Single => element.type.includes('Character');

/** In a spelling that means the same outside its pattern. */
export function spellingOf(single: Single, flags: string): string {
  if (single.type !== 'Character') return single.raw;
  const digits = single.value.toString(16);
  return flags.includes('u') ? `\\u{${digits}}` : `\\u${digits.padStart(4, '0')}`;
}

/** The flags within a group such as `(?i:…)`. */
export function flagsIn({ modifiers }: AST.Group, outer: string): string {
  const { add, remove } = modifiers ?? {};
  return [...new Set(outer + (add?.raw ?? ''))].filter((flag) => !remove?.raw.includes(flag)).join('');
}

export function compilePattern(tree: AST.Pattern, patternFlags: string): { entry: Step; registers: number } {
  // Only the groups that are referred to are kept. Each has two registers, and they come in the order of the text.
  const referred = new Set<AST.CapturingGroup>();
  visitRegExpAST(tree, {
    onBackreferenceEnter: ({ resolved }) => [resolved].flat().forEach((one) => referred.add(one)),
  });
  const groups = [...referred].sort((a, b) => a.start - b.start);
  const registerAt = (offset: number): number => 2 * groups.filter(({ start }) => start < offset).length;
  let registers = 2 * groups.length;

  const choice = (alternatives: readonly AST.Alternative[], flags: string, forward: boolean, last: Step): Step =>
    alternatives
      .map(({ elements }) =>
        (forward ? elements.toReversed() : elements).reduce((next, one) => element(one, flags, forward, next), last),
      )
      .reduceRight((next, first) => ({ kind: 'either', first, next }));

  const element = (node: AST.Element, flags: string, forward: boolean, next: Step): Step => {
    const run = (single: Single, min: number, max: number): Step => {
      return { kind: 'run', set: new Characters(spellingOf(single, flags), flags), min, max, forward, next };
    };
    if (isSingle(node)) return run(node, 1, 1);
    switch (node.type) {
      case 'Group':
        return choice(node.alternatives, flagsIn(node, flags), forward, next);
      case 'CapturingGroup': {
        if (!referred.has(node)) return choice(node.alternatives, flags, forward, next);
        const register = registerAt(node.start);
        const closing: Step = { kind: 'mark', register: register + 1, next };
        return { kind: 'mark', register, next: choice(node.alternatives, flags, forward, closing) };
      }
      case 'Backreference':
        return {
          kind: 'reference',
          registers: [node.resolved].flat().map(({ start }) => registerAt(start)),
          flags,
          forward,
          next,
        };
      case 'Assertion':
        if (node.kind !== 'lookahead' && node.kind !== 'lookbehind')
          return { kind: 'anchor', test: new RegExp(node.raw, `${flags}y`), next };
        return {
          kind: 'look',
          body: choice(node.alternatives, flags, node.kind === 'lookahead', ACCEPT),
          negate: node.negate,
          next,
        };
      case 'Quantifier': {
        const { min, max, greedy } = node;
        if (greedy && isSingle(node.element)) return run(node.element, min, max);
        const register = (registers += 2) - 2;
        const loop: Step = { kind: 'loop', register, min, max, greedy, body: ACCEPT, next };
        const round = element(node.element, flags, forward, loop);
        loop.body = { kind: 'clear', from: registerAt(node.start), to: registerAt(node.end), next: round };
        return { kind: 'clear', from: register, to: register + 2, next: loop };
      }
    }
  };

  const entry = choice(tree.alternatives, patternFlags, true, ACCEPT);
  return { entry, registers };
}
