import { once } from 'node:events';
import { linkSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { shippedPath } from '../../cli/shipped.js';
import { startEditor } from './client.js';

const ERROR = 1;
const saying = (text) => expect.stringContaining(text);

const MAIN = '%include "lib.wg"\nstart: BIT digit.';
const LIBRARY = 'BIT :: 0; 1.\nBIT digit: "b".';
const SUMS = 'start S\nSyn[S] = {val}\nS → "1"   val.S = 1';

describe('a rename', () => {
  test.each([symlinkSync, linkSync])('edits the unsaved text of a file that is included through %o', async (link) => {
    const editor = await startEditor({ 'main.wg': MAIN, 'real.wg': LIBRARY });
    link(editor.pathOf('real.wg'), editor.pathOf('lib.wg'));
    await editor.type('main.wg');
    await editor.type('real.wg', `\ufeff{ unsaved } ${LIBRARY}`);
    const rename = () => editor.ask('rename', 'main.wg', 'B‸IT', { newName: 'B' });
    expect(editor.edited(await rename())).toEqual({
      'main.wg': MAIN.replaceAll('BIT', 'B'),
      'real.wg': `\ufeff{ unsaved } ${LIBRARY.replaceAll('BIT', 'B')}`,
    });
    await editor.type('lib.wg', LIBRARY);
    await expect(rename()).rejects.toThrow('open under two names');
  });

  test('edits a file once, though two grammars reach it by two paths', async () => {
    const editor = await startEditor({ 'a.wg': MAIN, 'b.wg': MAIN.replace('lib', 'real'), 'real.wg': LIBRARY });
    symlinkSync('real.wg', editor.pathOf('lib.wg'));
    await editor.type('a.wg');
    await editor.type('b.wg');
    const edited = editor.edited(await editor.ask('rename', 'a.wg', 'B‸IT', { newName: 'B' }));
    expect(Object.keys(edited).toSorted()).toEqual(['a.wg', 'b.wg', 'real.wg']);
  });

  test('goes by what is on the disk now', async () => {
    const editor = await startEditor({ 'main.wg': MAIN, 'lib.wg': LIBRARY });
    await editor.type('main.wg');
    await editor.ask('hover', 'main.wg');
    writeFileSync(editor.pathOf('lib.wg'), `\n\n${LIBRARY}`);
    const { changes } = await editor.ask('rename', 'main.wg', 'B‸IT', { newName: 'B' });
    expect(changes[editor.uriOf('lib.wg')].map(({ range }) => range.start.line)).toEqual([2, 3]);
  });

  test('leaves a shipped grammar alone when that is open, by whatever path', async () => {
    const editor = await startEditor({ 'a.wg': '%include "anbncn"\nmore: N times a.' });
    const path = shippedPath('anbncn');
    symlinkSync(path, editor.pathOf('link.wg'));
    await editor.type('a.wg');
    for (const name of [pathToFileURL(path).href, 'link.wg']) {
      await editor.type(name, readFileSync(path, 'utf8'));
      await expect(editor.ask('rename', 'a.wg', '‸N times', { newName: 'M' })).rejects.toThrow('shipped');
      await expect(editor.ask('rename', name, '‸N ::', { newName: 'M' })).rejects.toThrow('shipped');
      await editor.close(name);
    }
  });
});

describe('an address', () => {
  test.each([
    ['untitled:Untitled-1', 'ag', SUMS],
    ['untitled:Untitled-1', 'eag', readFileSync(shippedPath('typed-lists'), 'utf8')],
    ['git:/project/sums.ag?%7B%22ref%22%3A%22HEAD%22%7D', 'wgrammar', SUMS],
    ['git:/project/lists.eag?HEAD', 'ag', readFileSync(shippedPath('typed-lists'), 'utf8')],
    ['sums.txt', 'ag', SUMS],
    ['two-level.ag', 'wg', 'start: "a".'],
  ])('such as %s, in the language %s, is read in its notation', async (name, languageId, text) => {
    const editor = await startEditor();
    await editor.type(name, `${text}\n"`, languageId);
    await editor.diagnostics(name).toContainEqual([ERROR, expect.stringMatching(/"$/), expect.anything()]);
    await editor.type(name, text);
    await editor.diagnostics(name).toEqual([]);
  });

  test.each(['100%.wg', 'caf%E9.wg', 'a%2Fb.wg', 'a%00.wg'])(
    'that ends in %s is served like any other',
    async (end) => {
      const editor = await startEditor({ 'lib.wg': LIBRARY, 'other.wg': 'start: OOPS.' });
      const uri = editor.uriOf('x').replace(/x$/, end);
      await editor.type(uri, 'BIT :: 0.\nstart: BITS.');
      await editor.type('other.wg');
      await editor.diagnostics('other.wg').toEqual([[ERROR, '1:OOPS', saying('unknown')]]);
      await editor.diagnostics(uri).toEqual([[ERROR, '2:BITS', saying('unknown')]]);
      expect((await editor.ask('hover', uri)).contents.value).toContain('BIT :: 0.');
    },
  );

  test('of an old version finds its includes, and has no say in them', async () => {
    const editor = await startEditor({ 'lib.wg': LIBRARY });
    const old = `${editor.uriOf('main.wg').replace('file://', 'git:')}?HEAD`;
    await editor.type(old, MAIN);
    await editor.type('lib.wg');
    await editor.diagnostics(old).toEqual([]);
    const edited = editor.edited(await editor.ask('rename', 'lib.wg', '‸BIT', { newName: 'B' }));
    expect(Object.keys(edited)).toEqual(['lib.wg']);
    await expect(editor.ask('rename', old, '‸BIT', { newName: 'B' })).rejects.toThrow('copy');
  });
});

describe('an include on the disk', () => {
  test('is followed as it comes, changes and goes, though the editor watches nothing', async () => {
    const editor = await startEditor({ 'main.wg': MAIN });
    await editor.type('main.wg');
    await editor.diagnostics('main.wg').toEqual([[ERROR, '1:"lib.wg"', saying('no such file')]]);
    writeFileSync(editor.pathOf('lib.wg'), LIBRARY);
    await editor.diagnostics('main.wg').toEqual([]);
    writeFileSync(editor.pathOf('lib.wg'), 'BITS :: 0.');
    await editor.diagnostics('main.wg').toEqual([[ERROR, '2:BIT', saying('unknown')]]);
    rmSync(editor.pathOf('lib.wg'));
    await editor.diagnostics('main.wg').toEqual([[ERROR, '1:"lib.wg"', saying('no such file')]]);
    expect(editor.registered).toEqual([]);
  });

  test('has its own includes beside the link that leads to it, as on the command line', async () => {
    const editor = await startEditor({ 'main.wg': MAIN, 'bits.wg': LIBRARY });
    mkdirSync(editor.pathOf('far'));
    writeFileSync(editor.pathOf('far/real.wg'), '%include "bits.wg"');
    symlinkSync('far/real.wg', editor.pathOf('lib.wg'));
    await editor.type('main.wg');
    await editor.diagnostics('main.wg').toEqual([]);
  });
});

describe('the editor', () => {
  async function answersFor(capabilities) {
    const editor = await startEditor({ 'a.wg': LIBRARY }, { capabilities });
    await editor.type('a.wg');
    return {
      renames: editor.capabilities.renameProvider,
      hover: (await editor.ask('hover', 'a.wg')).contents,
      symbol: (await editor.ask('documentSymbol', 'a.wg'))[0],
      edit: await editor.ask('rename', 'a.wg', '‸BIT', { newName: 'B' }),
      registered: editor.registered,
    };
  }

  test('gets the plainest forms if it states no capability', async () => {
    expect(await answersFor({})).toMatchObject({
      renames: true,
      hover: { kind: 'plaintext', value: expect.stringMatching(/^BIT :: 0; 1\./) },
      symbol: { name: 'BIT', location: { uri: saying('a.wg') } },
      edit: { changes: expect.anything() },
      registered: [],
    });
  });

  test('gets the richer forms that it asks for', async () => {
    const textDocument = {
      hover: { contentFormat: ['markdown', 'plaintext'] },
      rename: { prepareSupport: true },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    };
    const workspace = {
      workspaceEdit: { documentChanges: true },
      didChangeWatchedFiles: { dynamicRegistration: true },
    };
    expect(await answersFor({ textDocument, workspace })).toMatchObject({
      renames: { prepareProvider: true },
      hover: { kind: 'markdown', value: saying('```wg') },
      symbol: { name: 'BIT', selectionRange: expect.anything() },
      edit: { documentChanges: [{ textDocument: { version: 1 } }] },
      registered: [{ method: 'workspace/didChangeWatchedFiles' }],
    });
  });

  test('is answered only between initialize and shutdown', async () => {
    const editor = await startEditor({ 'early.wg': LIBRARY, 'a.wg': LIBRARY }, { capabilities: null });
    await editor.type('early.wg');
    await expect(editor.ask('hover', 'early.wg')).rejects.toMatchObject({ code: -32002 });
    await editor.initialize({});
    await expect(editor.initialize({})).rejects.toMatchObject({ code: -32600 });
    await editor.type('a.wg');
    expect(await editor.ask('hover', 'early.wg')).toBeNull();
    expect(await editor.ask('hover', 'a.wg')).not.toBeNull();
    await editor.connection.sendRequest('shutdown');
    await expect(editor.ask('hover', 'a.wg')).rejects.toMatchObject({ code: -32600 });
    await editor.connection.sendNotification('exit');
    expect(await once(editor.server, 'exit')).toEqual([0, null]);
  });

  test('can end the server without a shutdown, which is a failure', async () => {
    const editor = await startEditor({}, { capabilities: null });
    await editor.connection.sendNotification('exit');
    expect(await once(editor.server, 'exit')).toEqual([1, null]);
  });
});
