// An editor, as far as the tests need one: the protocol's own client library, on the built `wgram lsp`.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { WGRAM, scratch } from '../wgram.js';

const MARKDOWN = { textDocument: { hover: { contentFormat: ['markdown'] } } };

/**
 * `files` are on the disk, and none is open yet. A name with a colon is an address. With `capabilities: null` the
 * server is not initialized. scripts/check-package.sh names an installed server.
 */
export async function startEditor(files = {}, { capabilities: offered = MARKDOWN, args = [] } = {}) {
  const folder = scratch(files);
  const command = [process.env.WGRAM_UNDER_TEST ?? WGRAM, 'lsp', '--stdio', ...args];
  const server = spawn(process.execPath, command, { cwd: folder });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(join(folder, name)).href);
  const nameOf = (uri) => (texts.has(uri) ? uri : decodeURIComponent(uri.split('/').at(-1)));
  const texts = new Map(Object.entries(files));
  const documentOf = (name) => TextDocument.create(uriOf(name), '', 0, texts.get(name));
  const [open, published, logged, registered] = [new Set(), new Map(), [], []];
  let version = 0;

  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    published.set(nameOf(uri), diagnostics),
  );
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.onRequest('client/registerCapability', ({ registrations }) => void registered.push(...registrations));
  connection.listen();
  onTestFinished(() => {
    connection.dispose();
    server.kill();
    expect(logged).toEqual([]);
  });
  const initialize = async (capabilities) => {
    const result = await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
    await connection.sendNotification('initialized', {});
    return result.capabilities;
  };
  const capabilities = offered && (await initialize(offered));

  /** `line:text` */
  const quote = (name, range) => `${range.start.line + 1}:${documentOf(name).getText(range)}`;
  return {
    server,
    connection,
    capabilities,
    initialize,
    registered,
    pathOf: (name) => join(folder, name),
    uriOf,
    documentOf,
    quote,
    type(name, text = texts.get(name), languageId = '') {
      texts.set(name, text);
      const textDocument = { uri: uriOf(name), version: ++version };
      if (open.has(name))
        return connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      open.add(name);
      return connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId, text },
      });
    },
    close(name) {
      open.delete(name);
      return connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } });
    },
    /** Asks about the place of the `‸` in `near`, which is a piece of the file. */
    ask(method, name, near = '‸', more = {}) {
      const at = texts.get(name).indexOf(near.replace('‸', ''));
      expect(at, near).toBeGreaterThan(-1);
      const position = documentOf(name).positionAt(at + near.indexOf('‸'));
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position,
        ...more,
      });
    },
    diagnostics: (name) =>
      expect.poll(() =>
        published.get(name)?.map(({ severity, range, message }) => [severity, quote(name, range), message]),
      ),
    /** `file:line:text` for each. */
    places: (locations) => locations.map(({ uri, range }) => `${nameOf(uri)}:${quote(nameOf(uri), range)}`),
    edited: ({ changes }) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [
          nameOf(uri),
          TextDocument.applyEdits(documentOf(nameOf(uri)), edits),
        ]),
      ),
  };
}
