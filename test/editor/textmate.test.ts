import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { shippedGrammars } from '../../cli/shipped.js';
import { Project } from '../../src/editor/project.js';

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(readFileSync(`editors/vscode/syntaxes/${scope.slice(7)}.tmLanguage.json`, 'utf8')),
});

/** The scopes that must agree with the language server's roles. */
const ROLES = {
  comment: 'comment',
  'string.quoted': 'string',
  'string.regexp': 'pattern',
  'entity.name.type': 'metanotion',
};

const CORNERS = `%token NAME /["#{]+\\/[/]/i  # note
%start NAME x
%message "{NAME1}: {text} is {no N}", NAME1 x # note
%contextual "a", "b"
%weight 0.5, N x
N :: {12}i; N i. { nested { twice } still "a comment"
  N }
N1 / x: '"', “curly”, """a\\"b""", "#", N {3}i. (H1) // note`;

const samples = shippedGrammars().map(({ name, path }) => [name, path, readFileSync(path, 'utf8')]);

test.each([['corner cases', 'a.wg', CORNERS], ...samples])(
  'TextMate colours %s as the reader reads it',
  async (_, path, text) => {
    const grammar = await registry.loadGrammar(path.endsWith('.wg') ? 'source.wg' : 'source.ag');
    const roles = new Array(text.length);
    for (const { from, to, role } of new Project(path, text).files[0].spans)
      if (Object.values(ROLES).includes(role)) roles.fill(role, from, to);
    const differences = [];
    let [stack, offset] = [textmate.INITIAL, 0];
    for (const line of text.split('\n')) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
      for (const { startIndex, endIndex, scopes } of tokens) {
        const role = Object.entries(ROLES).find(([scope]) => scopes.at(-1).startsWith(scope))?.[1];
        for (let at = startIndex; at < Math.min(endIndex, line.length); at++)
          if (line[at].trim() && roles[offset + at] !== role) differences.push(`${role} at ${at} of ${line}`);
      }
      [stack, offset] = [ruleStack, offset + line.length + 1];
    }
    expect(differences).toEqual([]);
  },
);
