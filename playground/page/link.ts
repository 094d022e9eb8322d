// A link holds a sheet after its `#`, which browsers send to no server: as JSON, zlib's deflate, and base64url.
import { isSheet, type Sheet } from '../sheet.js';

const PREFIX = '#1.';
const MAX_BYTES = 16 * 2 ** 20;

export async function fragmentOf(sheet: Sheet): Promise<string> {
  const packed = new Blob([JSON.stringify(sheet)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined if the link is damaged, which deflate's checksum shows, or unpacks to more than the limit. */
export async function sheetIn(fragment: string): Promise<Sheet | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  let size = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, output) => ((size += chunk.length) > MAX_BYTES ? output.error() : output.enqueue(chunk)),
  });
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    const sheet: unknown = await new Response(
      packed.pipeThrough(new DecompressionStream('deflate')).pipeThrough(limited),
    ).json();
    return isSheet(sheet) ? sheet : undefined;
  } catch {
    return undefined;
  }
}
