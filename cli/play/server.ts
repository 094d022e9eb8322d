import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { UsageError, codeOf } from '../exit.js';
import { INDEX, type Site } from './site.js';

const HOST = '127.0.0.1';
const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Serves the site from memory, so no request can reach a file. Gives its address. */
export async function serveSite(site: Site, port: number): Promise<string> {
  const server = createServer(({ method, url = '', headers }, response) => {
    const name = url.replace(/^\/|\?.*/g, '') || INDEX;
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { 'content-type': 'text/plain', allow: 'GET, HEAD' }).end(`${text}\n`);
    // The page holds the user's grammar. Another site must not read it by pointing a name of its own at this machine.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(headers.host ?? '')) return refuse(403, `Use ${HOST}.`);
    if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'This server only serves a page.');
    if (!site.has(name)) return refuse(404, 'There is nothing here but the playground.');
    const zips = /\bgzip\b/.test(String(headers['accept-encoding']));
    response.writeHead(200, {
      'content-type': `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...(zips && { 'content-encoding': 'gzip' }),
    });
    response.end(zips ? gzipSync(site.get(name)!) : site.get(name));
  });
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    const reason = codeOf(error) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${codeOf(error)})`;
    throw new UsageError(`port ${port} ${reason}: name another with --port, or let --port 0 take a free one`);
  }
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
