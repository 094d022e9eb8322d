// A link holds a sheet after its `#`, which browsers send to no server: as JSON, zlib's deflate, and base64url.
import { isSheet, type Sheet } from '../sheet.js';

const PREFIX = '#1.';
const MAX_BYTES = 16 * 2 ** 20;
/** Firefox opens no address of more than 2^20 characters. */
const MAX_LENGTH = 1_000_000;

/** Throws rather than make a link that would not open. */
export async function fragmentOf(sheet: Sheet): Promise<string> {
  const json = new Blob([JSON.stringify(sheet)]);
  const packed = json.stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  if (json.size > MAX_BYTES || base64.length > MAX_LENGTH)
    throw new Error('This is too large for a link. Download the files instead.');
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined if the link is damaged, which deflate's checksum shows, or unpacks to more than the limit. */
export async function sheetIn(fragment: string): Promise<Sheet | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    const reader = packed.pipeThrough(new DecompressionStream('deflate')).getReader();
    const chunks = [];
    for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
      if ((size += next.value.length) > MAX_BYTES) return undefined;
      chunks.push(next.value);
    }
    const sheet: unknown = JSON.parse(await new Blob(chunks).text());
    return isSheet(sheet) ? sheet : undefined;
  } catch {
    return undefined;
  }
}
