#!/usr/bin/env node
// Starts the command line. Most queries take less time than Node needs to load ES modules and compile them, so
// this runs a small CommonJS bundle from V8's code cache. The cache serves only the Node that built it.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

/** These have a bundle each. The other commands share one. */
const OWN_BUNDLES = ['derive', 'prove', 'parse', 'verify'];
/** These run for long, and their code would only make the shared bundle slower to load. */
const AS_MODULES = ['explore', 'play', 'lsp'];

/** V8's flags: for a short run, and its defaults. */
const FLAGS = { 'interrupt-budget': [660 * 1024, 66 * 1024], 'semi-space-growth-factor': [1, 2] };

/**
 * Node 20 optimises code and grows its heap so eagerly that a short search spends more on those than on itself. This
 * holds both back until a search proves to be long. Later releases have other flags.
 */
function expectShortRun() {
  if (!process.version.startsWith('v20.')) return;
  const { setFlagsFromString } = require('node:v8');
  const set = (at) => Object.entries(FLAGS).forEach(([flag, values]) => setFlagsFromString(`--${flag}=${values[at]}`));
  set(0);
  process.once('longRun', () => set(1));
}

/**
 * V8 checks a cache by the length of its source alone, and trusts its bytes. So the file holds the source, and the code
 * twice: comparing those takes a tenth of the time that Node needs to load a checksum.
 */
function cacheOf(source, code) {
  return Buffer.concat([source, code, code]);
}

/** Undefined if the cache is missing, unreadable, stale or damaged. */
function readCache(path, source) {
  try {
    const bytes = readFileSync(path);
    const middle = (source.length + bytes.length) / 2;
    const code = bytes.subarray(source.length, middle);
    return source.equals(bytes.subarray(0, source.length)) && code.equals(bytes.subarray(middle)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** `prepare` runs after the cache is read, for V8 refuses a cache that was made under other flags. */
function runBundle(command, prepare) {
  const name = join(__dirname, OWN_BUNDLES.includes(command) ? command : 'others');
  const cache = `${name}-${process.version}-${process.platform}-${process.arch}.cache`;
  const source = readFileSync(`${name}.js`);
  const script = new Script(source.toString('latin1'), {
    filename: `${name}.js`,
    cachedData: readCache(cache, source),
  });
  prepare?.();
  script.runInThisContext()(require, __dirname);
  return { cache, contents: () => cacheOf(source, script.createCachedData()) };
}

const [command, topic] = process.argv.slice(2).filter((word) => word !== '--');
if (require.main !== module) module.exports = { runBundle, AS_MODULES, OWN_BUNDLES };
// Ink can be loaded only as an ES module, and a stack trace is of use only with its names.
else if (AS_MODULES.includes(command) || AS_MODULES.includes(topic) || process.env.WGRAM_DEBUG)
  import('./modules/wgram.mjs');
else runBundle(command, OWN_BUNDLES.includes(command) && command !== 'parse' ? expectShortRun : undefined);
