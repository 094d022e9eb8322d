// node pl0.js CHECKER PROGRAM: runs a checker of PL/0 that is written by hand, with no grammar.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [checker, program] = process.argv.slice(2);
const { checkPl0 } = await import(pathToFileURL(checker));
console.log(checkPl0(readFileSync(program, 'utf8')) ?? 'yes');
