import { describe, expect, test } from 'vitest';
import { openGrammar } from '../cli/files.js';
import { parse, sample } from '../src/index.js';

function verdictOf(name, input) {
  const search = parse(openGrammar(name), input, { limit: 1 });
  Array.from(search);
  return search.verdict;
}

const SOUND = {
  json: '{\n  "a": [0, -1.5e+3, true, null, {}],\n  "é": {"a": "\\"ﬁ\\u00e9"},\n  "ﬁ": 1, "fi": 2\n}\n',
  xml: `<?xml version="1.0"?>\n<!DOCTYPE é SYSTEM "e.dtd">\n<!-- a - b -->\n<é x="1" xy = '&lt;'>\n  a &#233; <b x="2"/><![CDATA[<]]]>\n</é >\n`,
  indent:
    '# é\nwhile n < 9:  # count\n    if n:\n    \tiffy = (n + 1)\n\n    elif m:\n      pass\n    else:\n        print n\n    n = 2\nm = n\n',
  pl0: '{ é }\nCONST max = 9;\nVAR n, ending;\nprocedure p; var max; (* ** *)\n  begin max := n; call P end;\nbegin ? n; while n < max do call p; ! ENDING end.\n',
};

describe.each(Object.entries(SOUND))('%s takes its input', (name, text) => {
  test.each([
    ['as it is', Buffer.from(text)],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with CR', text.replaceAll('\n', '\r')],
    ['with a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with trailing space', text.replaceAll('\n', ' \t\n')],
    ['with no last line end', `${text.trimEnd()} `],
  ])('%s', (_, input) => expect(verdictOf(name, input)).toBe('yes'));
});

test.each([
  ['json', '{"a": 1, "b": {"c": 2}, "a": 3}'],
  ['json', '[1,\xa02]'],
  ['json', '[01]'],
  ['xml', '<ab></a>'],
  ['xml', '<a><b></a></b>'],
  ['xml', '<a x="1" y="2" x="3"/>'],
  ['xml', '<a x="1"y="2"/>'],
  ['xml', '<a>&</a>'],
  ['xml', '<a>\x01</a>'],
  ['indent', 'if a:\nb = 1\n'],
  ['indent', 'if a:\n    b = 1\n  c = 2\n'],
  ['indent', 'if a:\n\tb = 1\n        c = 2\n'],
  ['indent', 'if a:\n  pass\n else:\n  pass\n'],
  ['indent', 'while = 1\n'],
  ['pl0', 'var x; y := 1.'],
  ['pl0', 'var x, X; x := 1.'],
  ['pl0', 'var x; procedure p; const x = 1; x := 2; call p.'],
  ['pl0', 'procedure p; var x; ; x := 1.'],
  ['pl0', 'procedure p; ; ! p.'],
  ['pl0', 'var x; beginx := 1 end.'],
])('%s rejects %j', (name, input) => expect(verdictOf(name, input)).toBe('no'));

test("JavaScript's own parser takes what json derives", () => {
  const texts = Array.from(
    sample(openGrammar('json'), undefined, { seed: 1, size: 40, limit: 20 }),
    ({ text }) => text,
  );
  expect(texts.map((text) => JSON.parse(text))).toHaveLength(20);
});
