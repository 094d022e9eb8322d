import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { wgram } from '../wgram.js';
import { startEditor } from './client.js';

const [ERROR, WARNING] = [1, 2];
const saying = (text) => expect.stringContaining(text);

const NAMES = `%token NAME /\\p{L}+/
%layout /\\s+|#[^\\n]*|😀/
NAMES :: EMPTY; NAMES NAME.
program: statements after EMPTY.
statements after NAMES:
    EMPTY;
    "var", NAME, ";", statements after NAMES NAME;
    "use", NAME, where NAME is in NAMES, ";", statements after NAMES.
where NAME is in NAMES1 NAME NAMES2: EMPTY.`;

/** No search can decide the text "loop". */
const ENDLESS =
  'N :: EMPTY; N i.\nprogram: "stop"; "loop", where i ends.\nwhere N ends: where N N i ends; where N N ends, where N i ends.';

const serving = (grammar, files = {}, ...args) =>
  startEditor({ 'language.wg': grammar, ...files }, { args: ['--language', 'language.wg', ...args] });

describe('the faults of a program', () => {
  test('follow the typing, in UTF-16 units, whatever its name and its line ends', async () => {
    const editor = await serving(NAMES);
    for (const name of ['a.txt', 'b.wg', 'untitled:1']) {
      await editor.type(name, '\ufeffvar x;\r\n😀 use yy;');
      await editor.diagnostics(name).toEqual([[ERROR, '2:yy', saying('yy')]]);
      await editor.type(name, '\ufeffvar x; use ;');
      await editor.diagnostics(name).toEqual([[ERROR, '1:;', saying('unexpected')]]);
      await editor.type(name, 'var x; use x;');
      await editor.diagnostics(name).toEqual([]);
    }
  });

  test('go when it is closed', async () => {
    const editor = await serving(NAMES);
    await editor.type('a', 'use x;');
    await editor.diagnostics('a').toHaveLength(1);
    await editor.close('a');
    await editor.diagnostics('a').toEqual([]);
  });

  test('follow the grammar and its includes, on the disk and unsaved', async () => {
    const editor = await serving('%include "more.wg"\nprogram: "a".', { 'more.wg': 'program: "b".' });
    const expectFaults = (count) => editor.diagnostics('text').toHaveLength(count);
    await editor.type('text', 'c');
    await expectFaults(1);
    writeFileSync(editor.pathOf('more.wg'), 'program: "c".');
    await expectFaults(0);
    await editor.type('more.wg', 'program: "d".');
    await expectFaults(1);
    await editor.close('more.wg');
    await expectFaults(0);
    writeFileSync(editor.pathOf('language.wg'), 'program: OOPS.');
    await editor.diagnostics('text').toEqual([[WARNING, '1:', saying('language.wg:1:10: unknown metanotion')]]);
    rmSync(editor.pathOf('language.wg'));
    await editor.diagnostics('text').toEqual([[WARNING, '1:', saying('no such file')]]);
    writeFileSync(editor.pathOf('language.wg'), 'program: "c".');
    await expectFaults(0);
  });

  test('are judged with the rules of --with', async () => {
    const editor = await serving('program: "a".', { 'more.wg': 'program: "b".' }, '--with', 'more.wg');
    await editor.type('text', 'b');
    await editor.diagnostics('text').toEqual([]);
  });

  test('are not waited for once an edit has made them stale', async () => {
    const editor = await serving(ENDLESS, {}, '--timeout', 'Infinity');
    await editor.type('text', 'loop');
    await editor.type('other', 'wrong');
    await editor.diagnostics('other').toHaveLength(1);
    await editor.diagnostics('text').toBeUndefined();
    await editor.type('text', 'stop');
    await editor.diagnostics('text').toEqual([]);
  });

  test('are not made up when the search is cut off, or the text is refused', async () => {
    const editor = await serving(ENDLESS, {}, '--timeout', '0.3');
    await editor.type('text', 'loop');
    await editor.diagnostics('text').toEqual([[WARNING, '1:', saying('undecided')]]);
    await editor.type('text', 'st\0op');
    await editor.diagnostics('text').toEqual([[ERROR, expect.anything(), expect.anything()]]);
  });
});

describe('what a program says of its names', () => {
  const PROGRAM = '(* 😀 *) var x, y;\r\nprocedure p; var x; x := y;\r\nbegin x := lost; call x end.';
  const opened = async () => {
    const editor = await startEditor({}, { args: ['--language', 'pl0'] });
    await editor.type('a', PROGRAM);
    return editor;
  };
  const ALL = { context: { includeDeclaration: true } };

  test('every fault is told in the words of its message', async () => {
    const editor = await opened();
    await editor.diagnostics('a').toEqual([
      [ERROR, '3:lost', 'lost is not declared'],
      [ERROR, '3:x', 'x is a variable, but a procedure is needed here'],
    ]);
  });

  test('a name has its declaration, its uses and its notion, though the text has faults', async () => {
    const editor = await opened();
    expect(editor.places(await editor.ask('definition', 'a', '‸x := y'))).toEqual(['a:2:x']);
    expect(editor.places(await editor.ask('definition', 'a', 'begin x‸'))).toEqual(['a:1:x']);
    expect(await editor.ask('definition', 'a', '‸lost')).toEqual([]);
    expect(editor.places(await editor.ask('references', 'a', '‸y;', ALL))).toEqual(['a:1:y', 'a:2:y']);
    const { contents, range } = await editor.ask('hover', 'a', ':= ‸y');
    expect([contents.value.split('\n')[1], editor.quote('a', range)]).toEqual(['variable name in NEST', '2:y']);
  });

  test('a text that is half typed is answered from the last that could be read', async () => {
    const editor = await opened();
    await editor.diagnostics('a').toHaveLength(2);
    await editor.type('a', PROGRAM.replace('procedure', '\n\nconst (\nprocedure'));
    await editor.diagnostics('a').toEqual([[ERROR, '4:const', saying('unexpected')]]);
    expect(editor.places(await editor.ask('references', 'a', ':= ‸y', ALL))).toEqual(['a:1:y', 'a:5:y']);
    expect(await editor.ask('hover', 'a', 'co‸nst')).toBeNull();
  });
});

test.each([
  [['--language', 'lost.wg'], 'neither a file nor a shipped grammar'],
  [['--language', 'calculator'], 'two-level'],
  [['--language', '-'], 'must be a file'],
  [['--with', 'json'], 'need --language'],
])('lsp %j is refused', (args, words) => {
  expect(wgram(['lsp', '--stdio', ...args])).toMatchObject({ status: 2, stderr: saying(words) });
});
