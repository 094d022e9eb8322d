import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startEditor } from './client.js';

const [ERROR, WARNING] = [1, 2];
const saying = (text) => expect.stringContaining(text);
const WITH_DECLARATION = { context: { includeDeclaration: true } };

const MODES = `MODE :: int; ref MODE.
program: MODE value, ref MODE1 value, other.
int value: "0".
ref MODE value: "&", MODE value.
other: "x".`;

const SUMS = `start S
Syn[S] = {val}, Syn[T] = {val}
S1 → S2 "+" T   val.S1 = val.S2 + val.T
S → T           val.S = val.T
T → "1"         val.T = 1`;

const PASCAL = readFileSync('wgrammars/attribute/pascal-subset.eag', 'utf8');

async function editing(files, name = Object.keys(files)[0]) {
  const editor = await startEditor(files);
  await editor.type(name);
  return editor;
}

test('diagnostics follow the typing, in UTF-16 units, whatever the line ends', async () => {
  const editor = await editing({ 'a.wg': '\ufeffMODE :: int.\r\nstart: "😀😀", MDOE value.' });
  await editor.diagnostics('a.wg').toEqual([[ERROR, '2:MDOE', saying('did you mean MODE?')]]);
  await editor.type('a.wg', 'start: "😀"; lost member.');
  await editor.diagnostics('a.wg').toEqual([[WARNING, '1:lost member', saying('lost member')]]);
  // Left recursion is no fault.
  await editor.type('a.wg', 'start: "😀"; start, "😀".');
  await editor.diagnostics('a.wg').toEqual([]);
});

test('the ending of a document tells its notation', async () => {
  const editor = await editing({ 'a.ag': SUMS.replace('val.T = 1', 'val.T = val.U'), 'b.eag': PASCAL, 'c.wg': SUMS });
  await editor.type('b.eag');
  await editor.type('c.wg');
  await editor.diagnostics('a.ag').toContainEqual([ERROR, expect.stringMatching(/^5:/), saying('U')]);
  await editor.diagnostics('b.eag').toEqual([]);
  await editor.diagnostics('c.wg').toContainEqual([ERROR, expect.anything(), expect.anything()]);
});

test('a member leads to the heads that it can meet, and a head to those members', async () => {
  const { ask, places } = await editing({ 'a.wg': MODES });
  expect(places(await ask('definition', 'a.wg', 'program: MODE va‸lue'))).toEqual([
    'a.wg:3:int value',
    'a.wg:4:ref MODE value',
  ]);
  expect(places(await ask('definition', 'a.wg', 'r‸ef MODE1'))).toEqual(['a.wg:4:ref MODE value']);
  expect(places(await ask('references', 'a.wg', 'int v‸alue:', WITH_DECLARATION))).toEqual([
    'a.wg:3:int value',
    'a.wg:2:MODE value',
    'a.wg:4:MODE value',
  ]);
});

test('a member with a token leads to its head, or to a %different line, while another rule has an error', async () => {
  const text = '%token T /[a-z]+/\n%different T1 not T2\nstart: T1 name, T1 not "x", OOPS.\nT name: T.';
  const { ask, places } = await editing({ 'a.wg': text });
  expect(places(await ask('definition', 'a.wg', 'T1 n‸ame'))).toEqual(['a.wg:4:T name']);
  expect(places(await ask('definition', 'a.wg', 'n‸ot "x"'))).toEqual(['a.wg:2:T1 not T2']);
});

test('a metanotion leads to its rule, and its hover shows that and the first protonotions', async () => {
  const { ask, places } = await editing({ 'a.wg': MODES });
  expect(places(await ask('definition', 'a.wg', 'MO‸DE1'))).toEqual(['a.wg:1:MODE']);
  expect(await ask('references', 'a.wg', 'MO‸DE1', WITH_DECLARATION)).toHaveLength(6);
  expect(await ask('references', 'a.wg', 'MO‸DE1', { context: { includeDeclaration: false } })).toHaveLength(5);
  const { contents } = await ask('hover', 'a.wg', 'MO‸DE1');
  expect(contents.value).toMatch(/^```wg\nMODE :: int; ref MODE\.\n```[^]*\nint\nref int\nref ref int\n/);
});

test('backquotes in a rule do not end the code block of its hover', async () => {
  const { ask } = await editing({ 'a.wg': 'A :: x\n```\ny.' });
  expect((await ask('hover', 'a.wg')).contents.value).toMatch(/^````wg\nA :: x\n```\ny\.\n````/);
});

test('a rename keeps numbers, comments and quotes, and is refused if the grammar would read differently', async () => {
  const { ask, edited } = await editing({ 'a.wg': 'C :: a. D :: b.\nCD C1: "C", C1 x. # C' });
  const rename = (newName) => ask('rename', 'a.wg', '‸C ::', { newName });
  expect(edited(await rename('KIND'))).toEqual({ 'a.wg': 'KIND :: a. D :: b.\nKINDD KIND1: "C", KIND1 x. # C' });
  await expect(rename('D')).rejects.toThrow('already');
  await expect(rename('kind')).rejects.toThrow('capitals');
  await expect(rename('DD')).rejects.toThrow('read differently');
});

test('a rename reaches into the text of a message', async () => {
  const text = 'N :: i.\n%message "{N1} is no N, nor is {text}", N1 x\nN x: "x".';
  const { ask, edited } = await editing({ 'a.wg': text });
  expect(edited(await ask('rename', 'a.wg', '{‸N1}', { newName: 'M' }))['a.wg']).toBe(text.replace(/N(?!,)/g, 'M'));
});

test('symbols and attributes of an attribute grammar have definitions, and can be renamed', async () => {
  const { ask, places, edited } = await editing({ 'a.ag': SUMS });
  expect(places(await ask('definition', 'a.ag', '"+" ‸T'))).toEqual(['a.ag:5:T']);
  expect(edited(await ask('rename', 'a.ag', '→ ‸S2', { newName: 'Sum' }))['a.ag']).toBe(
    SUMS.replace(/S(?!yn)/g, 'Sum'),
  );
  expect(edited(await ask('rename', 'a.ag', 'v‸al.S2', { newName: 'v' }))['a.ag']).toBe(SUMS.replaceAll('val', 'v'));
});

test('completion offers metanotions, heads and directives, and nothing in a comment', async () => {
  const { ask } = await editing({ 'a.wg': `${MODES}\nmore: MO # note\n%sta` });
  const labels = async (near) => (await ask('completion', 'a.wg', near)).map(({ label }) => label);
  expect(await labels('more: MO‸')).toEqual(expect.arrayContaining(['MODE', 'EMPTY', 'int value']));
  expect(await labels('%sta‸')).toEqual(expect.arrayContaining(['%start', '%message', '%contextual', '%weight']));
  expect(await labels('# no‸te')).toEqual([]);
});

test('the outline lists the rules, and colours tell the parts of one apart', async () => {
  const { ask, capabilities, documentOf } = await editing({ 'a.wg': 'N :: i. { two\nlines }\nN x: "😀", N y. (H1)' });
  expect((await ask('documentSymbol', 'a.wg')).map(({ name }) => name)).toEqual(['N', 'N x']);
  const { data } = await ask('semanticTokens/full', 'a.wg');
  const lines = documentOf('a.wg').getText().split('\n');
  const tokens = [];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    [line, column] = [line + data[at], data[at + 1] + (data[at] === 0 ? column : 0)];
    const type = capabilities.semanticTokensProvider.legend.tokenTypes[data[at + 3]];
    tokens.push(`${type} ${lines[line].slice(column, column + data[at + 2])}`);
  }
  expect(tokens.join(', ')).toBe(
    'type N, operator ::, comment { two, comment lines }, type N, function x, operator :, string "😀", type N, decorator (H1)',
  );
});

test('includes are followed, on the disk and in unsaved documents', async () => {
  const files = { 'main.wg': '%include "lib é.wg"\nstart: BIT digit.', 'lib é.wg': 'BIT :: 0; 1.\nBIT digit: "b".' };
  const editor = await editing(files);
  const { ask, places, edited } = editor;
  await editor.diagnostics('main.wg').toEqual([]);
  expect(places(await ask('definition', 'main.wg', '"li‸b'))).toEqual(['lib é.wg:1:']);
  expect(places(await ask('definition', 'main.wg', 'di‸git'))).toEqual(['lib é.wg:2:BIT digit']);
  expect(edited(await ask('rename', 'main.wg', 'B‸IT', { newName: 'B' }))).toEqual({
    'main.wg': '%include "lib é.wg"\nstart: B digit.',
    'lib é.wg': 'B :: 0; 1.\nB digit: "b".',
  });

  const uri = editor.uriOf('lib é.wg');
  writeFileSync(fileURLToPath(uri), 'BITS :: 0; 1.');
  await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
  await editor.diagnostics('main.wg').toEqual([[ERROR, '2:BIT', saying('unknown metanotion')]]);
  await editor.type('lib é.wg', files['lib é.wg']);
  await editor.diagnostics('main.wg').toEqual([]);
  await editor.type('main.wg', '%include "gone.wg"');
  await editor.diagnostics('main.wg').toEqual([[ERROR, '1:"gone.wg"', saying('no such file')]]);
});

test('a shipped grammar can be included, but not changed', async () => {
  const { ask } = await editing({ 'a.wg': '%include "anbncn"\nmore: N times a.' });
  expect(await ask('definition', 'a.wg', '‸N times')).toMatchObject([{ uri: saying('anbncn.wg') }]);
  await expect(ask('rename', 'a.wg', '‸N times', { newName: 'M' })).rejects.toThrow('shipped');
});

test('a grammar as a book prints it is understood too', async () => {
  const editor = await editing({
    'a.wg': 'Metarules\nL :: a | ... | z.\n(h1) word -> L letter.\n(h2) L letter -> letter L symbol.',
  });
  await editor.diagnostics('a.wg').toEqual([]);
  expect(editor.places(await editor.ask('definition', 'a.wg', 'L let‸ter.'))).toEqual(['a.wg:4:L letter']);
});

test('every request is answered at any point of the typing, and the server ends only when told', async () => {
  const editor = await startEditor();
  const methods = [
    'hover',
    'definition',
    'references',
    'completion',
    'prepareRename',
    'documentSymbol',
    'semanticTokens/full',
  ];
  for (const [name, text] of Object.entries({ 'a.wg': `%token T /[a-z]/\n${MODES}`, 'a.ag': SUMS, 'a.eag': PASCAL })) {
    const cuts = Array.from({ length: 12 }, (_, at) => text.slice(0, Math.floor((text.length * at) / 12)));
    for (const typed of [...cuts, `${text}\0`, '{'.repeat(50_000), ' '.repeat(5e6)]) {
      await editor.type(name, typed);
      for (const method of methods) await editor.ask(method, name, `${typed}‸`, WITH_DECLARATION);
    }
    await editor.diagnostics(name).toEqual([[ERROR, expect.anything(), saying('larger than the limit')]]);
  }
  await editor.connection.sendRequest('shutdown');
  await editor.connection.sendNotification('exit');
  expect(await once(editor.server, 'exit')).toEqual([0, null]);
});
