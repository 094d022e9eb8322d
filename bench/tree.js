// node bench/tree.js GRAMMAR FILE [tree]: parses with the library. With `tree`, it also visits each node of the tree.
import { readFileSync } from 'node:fs';
import { loadGrammar, parse } from '../dist/src/index.js';

const [grammar, file, wanted] = process.argv.slice(2);
const options = { tree: wanted === 'tree', limit: 1, timeout: 120 };
const search = parse(loadGrammar(readFileSync(grammar)), readFileSync(file), options);
const [{ tree }] = search;
const waiting = options.tree ? [tree] : [];
while (waiting.length > 0) waiting.push(...waiting.pop().children);
console.log(search.verdict);
