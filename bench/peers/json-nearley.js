// JSON for nearley, with moo for its scanner. It only recognises: it keeps no tree, and checks no keys.
import { readFileSync } from 'node:fs';
import moo from 'moo';
import nearley from 'nearley';

const scanner = moo.compile({
  space: { match: /[ \t\n\r]+/, lineBreaks: true },
  string: /"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*"/,
  number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[Ee][+-]?\d+)?/,
  sign: ['{', '}', '[', ']', ',', ':', 'true', 'false', 'null'],
});
const next = scanner.next.bind(scanner);
scanner.next = () => {
  const token = next();
  return token?.type === 'space' ? next() : token;
};

const [STRING, NUMBER] = [{ type: 'string' }, { type: 'number' }];
const RULES = {
  value: [['object'], ['array'], [STRING], [NUMBER], ['true'], ['false'], ['null']],
  array: [
    ['[', ']'],
    ['[', 'values', ']'],
  ],
  values: [['value'], ['values', ',', 'value']],
  object: [
    ['{', '}'],
    ['{', 'members', '}'],
  ],
  members: [
    [STRING, ':', 'value'],
    ['members', ',', STRING, ':', 'value'],
  ],
};

const ParserRules = Object.entries(RULES).flatMap(([name, alternatives]) =>
  alternatives.map((members) => ({
    name,
    symbols: members.map((member) => (typeof member === 'object' || member in RULES ? member : { literal: member })),
    postprocess: () => null,
  })),
);
const parser = new nearley.Parser(nearley.Grammar.fromCompiled({ Lexer: scanner, ParserRules, ParserStart: 'value' }));
console.log(parser.feed(readFileSync(process.argv[2], 'utf8')).results.length > 0 ? 'yes' : 'no');
