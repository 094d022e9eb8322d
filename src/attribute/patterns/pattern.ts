import { type AST, RegExpParser } from '@eslint-community/regexpp';
import type { Meter } from '../../context-free/grammar.js';
import { Backtracker } from './backtracker.js';

/** Patterns are walked by recursion. */
const MAX_NESTING = 200;

/** A JavaScript regular expression. It matches as the host's does, but counts its work, so that limits can stop it. */
export class Pattern {
  private readonly backtracker: Backtracker;

  private constructor(
    /** With its slashes and flags. */
    readonly written: string,
    readonly tree: AST.Pattern,
    /** Those that it is run with. */
    readonly flags: string,
  ) {
    this.backtracker = new Backtracker(tree, flags);
  }

  /** The pattern, or what is wrong with it. */
  static read(source: string, flags: string = ''): Pattern | string {
    let depth = 0;
    for (const [mark] of source.matchAll(/\\.|\[(?:\\.|[^\\\]])*\]|[()]/g)) {
      depth += Number(mark === '(') - Number(mark === ')');
      if (depth > MAX_NESTING) return `its groups nest deeper than the limit of ${MAX_NESTING}`;
    }
    // The Unicode dialect forbids needless escapes, such as \" and \-, which are common.
    const others = flags.replace('u', '');
    const [text, dialect] = flags.includes('u') || /\\[pPu]\{/.test(source) ? [plain(source), 'u'] : [source, ''];
    let problem = '';
    for (const [spelling, all] of [[source, `${others}u`] as const, [text, others + dialect] as const]) {
      try {
        const tree = new RegExpParser().parsePattern(spelling, 0, spelling.length, { unicode: all.includes('u') });
        return new Pattern(`/${source}/${flags}`, tree, all);
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        problem = error.message.split(': ').at(-1)!.toLowerCase();
      }
    }
    return problem;
  }

  /** Where the match that begins at an offset ends, or -1. */
  match(text: string, from: number, meter: Meter): number {
    return this.backtracker.match(text, from, meter);
  }
}

/** Writes each escaped sign by its code. */
function plain(source: string): string {
  return source.replace(/\\(.)/gsu, (escape, sign: string) =>
    /[a-z\d]/i.test(sign) ? escape : `\\u{${sign.codePointAt(0)!.toString(16)}}`,
  );
}
