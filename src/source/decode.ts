import { TextDecoder, getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { SourceError, diagnose } from './diagnostic.js';
import { Source } from './source.js';

export const MAX_GRAMMAR_BYTES: number = 4 * 2 ** 20;
export const MAX_INPUT_BYTES: number = 64 * 2 ** 20;

const CURE = 'save the file as UTF-8, or name its encoding with --encoding (which is for the input, if there is one)';

/** Reads text, or bytes as `decode` does. */
export function readSource(content: string | Uint8Array, name: string, maxBytes: number): Source {
  if (content.length > maxBytes) refuse(name, '', `this is larger than the limit of ${maxBytes / 2 ** 20} MB`);
  const text = (typeof content === 'string' ? content : decode(content, name)).replace(/^\ufeff+/, '');
  const nul = text.indexOf('\0');
  if (nul >= 0) refuse(name, text.slice(0, nul), `a NUL character is not text. If this is UTF-16, ${CURE}`);
  return new Source(name, text);
}

/**
 * Decodes by the byte-order mark, or else by a label of the WHATWG Encoding Standard. For the labels of Chinese, Japanese
 * and Korean, whose tables are large, the caller imports `@exodus/bytes/encoding.js`.
 */
export function decode(bytes: Uint8Array, name: string, label: string = 'utf-8'): string {
  const encoding = getBOMEncoding(bytes) ?? label;
  const upTo = (end: number, stream: boolean): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, end), { stream });
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
  const text = upTo(bytes.length, false);
  if (text !== undefined) return text;

  // The decoder does not say where it failed, so that is found by halving.
  let sound = 0;
  for (let faulty = bytes.length; faulty - sound > 1;) {
    const middle = (sound + faulty) >> 1;
    if (upTo(middle, true) === undefined) faulty = middle;
    else sound = middle;
  }
  return refuse(name, upTo(sound, true)!, `this is not valid ${encoding.toUpperCase()}; ${CURE}`);
}

function refuse(name: string, readSoFar: string, message: string): never {
  throw new SourceError([diagnose(new Source(name, readSoFar), readSoFar.length, message)]);
}
