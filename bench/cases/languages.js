// Languages with scopes and types, at real size.
import { accepts, fileOf, hasShared, node, parses, programs, search, shared } from '../measure.js';

const modules = hasShared
  ? await Promise.all(['pl0', 'blocks', 'refs', 'lambda', 'fisher', 'shapes', 'styles'].map(programs))
  : [];
const make = Object.assign({}, ...modules);

const own = (name) => shared(`cases/grammars/languages/${name}.wg`);
const fisher = (name) => shared(`outside/fisher/${name}.vwg`);
const NAMES = 100;
/** Room for the declarations and a statement. */
const FEWEST_LINES = 10;

/** Of the 480 ways to write one language: the plainest, and two that between them have most of the other choices. */
const STYLES = [
  'token plain right brackets walk handed',
  'ordered helper left marker apart gathered',
  'spelled kinds right marker split handed',
];
const styled = (style) => [
  `style-${style.split(' ')[0]}`,
  [fileOf(make.styleGrammar(style.split(' '))), make.styleProgram],
];

/** For each, its grammar, and a right program of so many lines. */
const LANGUAGES = {
  pl0: [own('pl0'), (lines) => make.pl0Program(lines, NAMES)],
  blocks: [own('blocks'), make.blocksProgram],
  refs: [own('refs'), make.refsProgram],
  lambda: [own('lambda'), make.lambdaTerm],
  c: [own('c'), make.cProgram],
  ...Object.fromEntries((hasShared ? STYLES : []).map(styled)),
  pascal: [fisher('pascal'), make.pascalProgram],
  def: [fisher('def'), make.defProgram],
  expr: [fisher('expr'), make.exprProgram],
  eva: [fisher('evabook'), make.evaProgram],
};
const SCALING = ['pl0', 'blocks', 'refs'];

function parsing(name, lines, ...flags) {
  const [grammar, program] = LANGUAGES[name];
  return parses(grammar, program(Math.max(lines, FEWEST_LINES)), ...flags);
}

const byHand = (lines) =>
  accepts(node('bench/peers/pl0.js', shared('cases/programs/pl0-checker.mjs'), fileOf(make.pl0Program(lines, NAMES))));

function besideTheChecker(name) {
  const [lines, goal] = name === 'pl0' ? [10_000, { time: 5, megabytes: 500 }] : [2000, { time: 12 }];
  return {
    name: `language-${name}`,
    work: `\`${name}\`, ${lines.toLocaleString('en')} ${name === 'lambda' ? 'nodes' : 'lines'}`,
    peer: 'a checker written by hand, on 10,000 lines of PL/0',
    goal,
    jobs: (scaled) => [parsing(name, scaled(lines)), byHand(scaled(10_000))],
  };
}

/** The names of `refs` are compared as any notions are, so its derivation has steps for each name that a look-up passes. */
const withProof = (name, lines = name === 'refs' ? 1000 : 10_000) => ({
  name: `proof-${name}`,
  work: `\`${name}\`, ${lines.toLocaleString('en')} lines, \`--proof\``,
  peer: 'the same without',
  goal: { time: name === 'blocks' ? 5 : 3 },
  jobs: (scaled) => [parsing(name, scaled(lines), '--proof', fileOf('')), parsing(name, scaled(lines))],
});

const moreNames = {
  name: 'names-pl0',
  work: '`pl0`, 10,000 lines, 1,000 names',
  peer: 'the same with 100 names',
  goal: { time: 3 },
  jobs: (scaled) => [1000, 100].map((names) => parses(own('pl0'), make.pl0Program(scaled(10_000), scaled(names)))),
};

const verified = {
  name: 'verify-pl0',
  work: '`pl0`, 1,000 lines, `--proof` and then `verify`',
  peer: 'the same without `verify`',
  goal: {},
  jobs(scaled) {
    const proof = fileOf('');
    const saves = parsing('pl0', scaled(1000), '--proof', proof);
    return [{ ...saves, commands: [...saves.commands, search('verify', own('pl0'), proof)] }, saves];
  },
};

const growth = (name) => ({
  name: `growth-${name}`,
  work: `lines of \`${name}\``,
  size: 1000,
  job: (lines) => parsing(name, lines),
});

export const races = hasShared
  ? [...Object.keys(LANGUAGES).map(besideTheChecker), moreNames, ...SCALING.map((name) => withProof(name)), verified]
  : [];
export const growths = hasShared ? [...SCALING, 'c', 'style-token', 'style-ordered', 'style-spelled'].map(growth) : [];
