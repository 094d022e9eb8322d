/* A token's mark is its text between two double quotes, unescaped. No small mark is a quote, so the kinds never clash. */
import { printable } from '../source/printable.js';

export function tokenMark(text: string): string {
  return `"${text}"`;
}

export function isTokenMark(mark: string): boolean {
  return mark.charCodeAt(0) === 0x22;
}

export function tokenText(mark: string): string {
  return mark.slice(1, -1);
}

/** The source of a pattern for all that `quote` writes. */
export const QUOTATION: string = String.raw`"""(?:[^"\\]|\\.)*"""|"[^"]*"|'[^']*'`;

/** In double quotes or else in single ones, without escapes. Where neither will do, in three, with those of JSON. */
export function quote(text: string): string {
  if (printable(text) === text && !/\p{Cs}/u.test(text)) {
    if (!text.includes('"')) return `"${text}"`;
    if (!text.includes("'")) return `'${text}'`;
  }
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `""${JSON.stringify(text).replace(/[^ -~]/g, (each) => (printable(each) === each ? each : escaped(each)))}""`;
}

/** The inverse of `quote`. Undefined if an escape is none of JSON's. */
export function unquote(quotation: string): string | undefined {
  if (!quotation.startsWith('"""')) return quotation.slice(1, -1);
  try {
    return JSON.parse(quotation.slice(2, -2)) as string;
  } catch {
    return undefined;
  }
}
