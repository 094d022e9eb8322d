// Runs the command in its arguments, and adds all that V8 had to compile for it to the code cache.
const { writeFileSync } = require('node:fs');
const { runBundle } = require('../dist/cli/wgram.js');

const { cache, contents } = runBundle(process.argv[2]);
process.on('exit', () => writeFileSync(cache, contents()));
