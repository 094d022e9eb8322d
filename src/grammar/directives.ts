import type { Errors } from '../source/errors.js';
import { nearest } from '../source/nearest.js';
import { readPattern, type Pattern } from './pattern/pattern.js';
import { PatternError } from './pattern/syntax.js';
import type { NotationScanner, Token } from './scanner.js';

export const DIRECTIVES = [
  '%start',
  '%symbols',
  '%token',
  '%word',
  '%layout',
  '%ignore-case',
  '%different',
  '%assume',
  '%message',
  '%spell',
  '%contextual',
  '%weight',
  '%include',
  '%printed',
] as const;

export interface Directive {
  readonly kind: (typeof DIRECTIVES)[number];
  readonly offset: number;
  readonly end: number;
  /** What stands on its line, but for the pattern. */
  readonly tokens: Token[];
  /** Null if the line has one that is not allowed. */
  readonly pattern: Pattern | null | undefined;
}

const NAME = /%(?:ignore[-_]?case|[a-z]+)(?![a-z])/iy;
const PATTERN = /\/(?!\/)((?:[^\\/[\r\n]|\\.|\[(?:[^\\\]\r\n]|\\.)*\]){1,100000})\/([A-Za-z]*)/y;

/** `%` is a small mark too, so a line with a colon is a rule, as is one whose head goes on to a colon on the next. */
const HEAD_OF_START = /%[a-z]+[^:.{#/"'\r\n]*:/iy;
const HEAD = /(?:[^:.{#/"'\r\n]|\{[^}\r\n]*\}|\/(?!\/)){0,10000}\s*:/y;
const BEFORE_PATTERN = /%[a-z]+[ \t]*(?:[A-Z]+\d*[ \t]*)?(?=\/)/y;
const PATTERN_OR_FILE = /[^:\r\n]*?(?:[ \t]\/.+\/|["'])/y;

export function atDirective(scanner: NotationScanner): boolean {
  const name = scanner.look(NAME)?.[0];
  if (name === undefined) return false;
  if (nearest(name.toLowerCase(), ['%start', '%symbols'])) return !scanner.look(HEAD_OF_START);
  const meant = nearest(name.toLowerCase(), DIRECTIVES);
  if (meant === undefined) return false;
  const start = scanner.at;
  if ((meant === '%token' || meant === '%layout') && scanner.take(BEFORE_PATTERN)) scanner.take(PATTERN);
  const isHead = scanner.look(HEAD) !== undefined;
  scanner.at = start;
  // A misspelt name may well begin a head that goes on over the next line, unless what follows cannot be part of one.
  return !isHead && (meant === name || /[A-Z]/.test(name) || scanner.look(PATTERN_OR_FILE) !== undefined);
}

export function readDirective(scanner: NotationScanner, errors: Errors): Directive | undefined {
  const offset = scanner.at;
  const name = scanner.take(NAME)![0];
  const kind = nearest(name.toLowerCase(), DIRECTIVES) as Directive['kind'];
  if (kind !== name) errors.add(offset, `there is no directive ${name}; did you mean ${kind}?`);
  const tokens: Token[] = [];
  let pattern: Directive['pattern'];
  let end = scanner.at;
  for (; !scanner.atLineEnd(); end = scanner.at) {
    const wantsPattern = pattern === undefined && (kind === '%token' || kind === '%layout');
    if (wantsPattern && scanner.look(/\//y)) pattern = readPatternAt(scanner, errors);
    else tokens.push(scanner.next());
  }
  if (tokens.at(-1)?.kind === '.') tokens.pop();
  return kind === name || kind === '%token' ? { kind, offset, end, tokens, pattern } : undefined;
}

function readPatternAt(scanner: NotationScanner, errors: Errors): Pattern | null {
  const offset = scanner.at;
  const [, source, flags] = scanner.take(PATTERN) ?? [];
  try {
    if (source !== undefined) return readPattern(source, flags);
    errors.add(offset, 'this pattern has no closing "/" on its line, or a "[" in it has no "]"');
    scanner.take(/.*/y);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    errors.add(offset + 1 + error.at, error.message);
  }
  return null;
}
