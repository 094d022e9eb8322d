import { describe, expect, test } from 'vitest';
import { loadGrammar, prove, saveDerivation, verify } from '../../src/index.js';
import { wgram } from '../wgram.js';

const REASON = 'an alias stands for its type';
const TYPES = `
TYPE :: int; bool; alias TYPE.
TYPE is spelled as TYPE: EMPTY.
TYPE1 is anything like TYPE2: EMPTY.
where int equals int: EMPTY.
where bool equals bool: EMPTY.
where alias TYPE1 equals TYPE2: where TYPE1 equals TYPE2.
where TYPE1 equals alias TYPE2: where TYPE1 equals TYPE2.
TYPE1 meets TYPE2: where TYPE equals TYPE1, where TYPE equals TYPE2.`;
const ALIASES = `%assume "${REASON}", where TYPE1 equals TYPE2, TYPE1 is spelled as TYPE2${TYPES}`;

function outcome(content, predicate, options = {}) {
  const search = prove(loadGrammar(content), predicate, options);
  const answers = [...search].map(({ bindings }) => bindings);
  return { verdict: search.verdict, answers, assumptions: search.assumptions };
}

describe('a condition', () => {
  test('ends a search that has no end without it, and the no names it', () => {
    expect(outcome(TYPES, 'int meets bool', { maxSteps: 2000 }).verdict).toBe('undecided');
    expect(outcome(ALIASES, 'int meets bool')).toEqual({ verdict: 'no', answers: [], assumptions: [REASON] });
  });

  test('is named where it leaves out answers', () => {
    expect(outcome(ALIASES, 'where TYPE equals int')).toEqual({
      verdict: 'yes',
      answers: [{ TYPE: 'int' }],
      assumptions: [REASON],
    });
  });

  test('has no part in a ground predicate', () => {
    expect(outcome(ALIASES, 'where alias int equals int')).toMatchObject({ verdict: 'yes', assumptions: [] });
    expect(outcome(ALIASES, 'where alias int equals bool')).toMatchObject({ verdict: 'no', assumptions: [] });
  });

  test('gives derivations that verify without it', () => {
    const [{ derivation }] = prove(loadGrammar(ALIASES), 'int meets alias int', { derivations: true });
    expect(verify(loadGrammar(TYPES), saveDerivation(derivation)).verdict).toBe('yes');
  });

  test('cannot make a false predicate hold', () => {
    const rash = `%assume "all is one", where TYPE1 equals TYPE2, TYPE1 is anything like TYPE2${TYPES}`;
    expect(outcome(rash, 'int meets bool', { maxSteps: 2000 }).answers).toEqual([]);
    const wrong = `%assume "all is bool", where TYPE equals int, TYPE is spelled as bool${TYPES}`;
    expect(outcome(wrong, 'where TYPE equals int')).toEqual({
      verdict: 'no',
      answers: [],
      assumptions: ['all is bool'],
    });
  });
});

describe('a metanotion', () => {
  // "coral shines" holds, by a cut at the "or" in "coral".
  const COLOURS = `
    LETTER :: a; c; d; e; h; i; l; n; o; r; s.
    CLAIM :: LETTER; CLAIM LETTER.
    COLOUR :: red; coral.
    where CLAIM1 or CLAIM2: where CLAIM1; where CLAIM2.
    where c: EMPTY.
    test COLOUR: where COLOUR shines.`;
  const WHOLE = `%assume "colours are whole", CLAIM${COLOURS}`;

  test('is not cut inside an unknown, and the no says so', () => {
    expect(outcome(COLOURS, 'test COLOUR')).toEqual({
      verdict: 'yes',
      answers: [{ COLOUR: 'coral' }],
      assumptions: [],
    });
    expect(outcome(WHOLE, 'test COLOUR')).toEqual({ verdict: 'no', answers: [], assumptions: ['colours are whole'] });
  });

  test('is still cut between marks that are written out', () => {
    expect(outcome(WHOLE, 'where COLOUR or c').answers).toEqual([{ COLOUR: 'red' }, { COLOUR: 'coral' }]);
  });
});

test('pieces of pieces may be nested deeply', () => {
  const grammar = loadGrammar(`
    %assume "whole", THING
    ALPHA :: n; o; t; x. THING :: ALPHA; THING ALPHA.
    where x: EMPTY.
    where not THING: unless THING.
    unless not THING: where THING.`);
  expect([...prove(grammar, `where ${'not '.repeat(1200)}x`, { limit: 1 })]).toHaveLength(1);
});

test('the command line names an assumption after a no, and in JSON', () => {
  const run = (...args) => wgram(['prove', '-', ...args], { input: ALIASES });
  expect(run('int meets bool')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`\nThis assumes that ${REASON}.\n`),
  });
  expect(JSON.parse(run('int meets bool', '--json').stdout).assumptions).toEqual([REASON]);
  expect(run('int meets int')).toEqual({ status: 0, stdout: 'yes\n', stderr: '' });
  expect(JSON.parse(run('where int equals bool', '--json').stdout)).not.toHaveProperty('assumptions');
});

const USAGE = '2:1: %assume takes a reason in quotes and then';

test.each([
  ['%assume', '2:1: %assume needs'],
  ['%assume "why"', USAGE],
  ['%assume N', USAGE],
  ['%assume "why" N', USAGE],
  ['%assume " ", N', USAGE],
  ['%assume "why", i N', USAGE],
  ['%assume "why", N,', USAGE],
  ['%assume "why", , N', USAGE],
  ['%assume "why", a, b, c', USAGE],
  ['%assume "why", M', '2:16: unknown metanotion M'],
  ['%assume "why", a N, b M', '2:23: unknown metanotion M'],
  ['%assume "why", a N, "x"', '2:21: a terminal in quotes cannot stand'],
])('%s is an error', (line, message) => {
  expect(() => loadGrammar(`N :: i; N i.\n${line}\na N: EMPTY.`, 'g.wg')).toThrow(new RegExp(`^g.wg:${message}`));
});
