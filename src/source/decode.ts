import { SourceError, diagnose } from './diagnostic.js';
import { Source } from './source.js';

export const MAX_GRAMMAR_BYTES: number = 4 * 2 ** 20;
export const MAX_INPUT_BYTES: number = 64 * 2 ** 20;

/** Bytes 0x80 to 0x9F of Windows-1252. The others are as in Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads text, or bytes in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function readSource(content: string | Uint8Array, name: string, maxBytes: number): Source {
  if (content.length > maxBytes) refuse(name, '', `this is larger than the limit of ${maxBytes / 2 ** 20} MB`);
  const text = (typeof content === 'string' ? content : decode(content, name)).replace(/^\ufeff+/, '');
  const nul = text.indexOf('\0');
  if (nul >= 0) refuse(name, text.slice(0, nul), 'a NUL character: this is not text in UTF-8, UTF-16 or Windows-1252');
  return new Source(name, text);
}

function decode(bytes: Uint8Array, name: string): string {
  const declared = encodingOf(bytes);
  try {
    return new TextDecoder(declared ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (declared === undefined) return decodeMixed(bytes);
    const damaged = new TextDecoder(declared).decode(bytes);
    return refuse(name, damaged.slice(0, damaged.indexOf('\ufffd')), `this is not valid ${declared.toUpperCase()}`);
  }
}

/** A well-formed character of UTF-8 beyond ASCII, or else one byte beyond it. */
const SEQUENCE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;
/** In Windows-1252 these are `Ã`, `Â`, `â` or `ð` before a sign, which nobody writes. */
const SURELY_UTF_8 = /^[\xc2\xc3\xe2\xf0]./;
/** In Windows-1252 these are an accented letter before closing signs, as in `“CAFÉ”`. */
const LIKELY_1252 = /^.[\x85\x92\x94\x96\x97\xa0\xbb]*$/;

/** Windows-1252, or UTF-8 with stray bytes of it: those are read one by one, and spoil nothing else. */
function decodeMixed(bytes: Uint8Array): string {
  let units = '';
  for (let at = 0; at < bytes.length; at += 8192) units += String.fromCharCode(...bytes.subarray(at, at + 8192));
  let balance = 0;
  for (const [sequence] of units.matchAll(SEQUENCE))
    balance += sequence.length === 1 ? -1 : Number(!LIKELY_1252.test(sequence));
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  return units.replace(SEQUENCE, (sequence: string, at: number) =>
    (balance >= 0 && sequence.length > 1) || SURELY_UTF_8.test(sequence)
      ? utf8.decode(bytes.subarray(at, at + sequence.length))
      : sequence.replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 128]!),
  );
}

/** The encoding that a byte-order mark declares, or that zero bytes in every other place betray. */
function encodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 1024);
  const zeros = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (bytes.length % 2 === 1) return undefined;
  if (zeros(1) > sample.length / 4) return 'utf-16le';
  return zeros(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

function refuse(name: string, readSoFar: string, message: string): never {
  throw new SourceError([diagnose(new Source(name, readSoFar), readSoFar.length, message)]);
}
