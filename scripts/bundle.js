// Builds dist/cli. scripts/launcher.cjs says why the command line is bundled in several ways.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import launcher from './launcher.cjs';

const PROOF = 'dist/cli/warm-up.json';
const ANALYSES = 'dist/cli/warm-up';

/** These call most of what their commands need. Only compiled code is kept from them. */
const WARM_UPS = [
  ['derive', 'ammeraal', 'value of 12345678901234567890 * (45 + 6) is', '--proof', PROOF],
  ['prove', 'ammeraal', '12345678901234567890 * D yields 24691357802469135780'],
  ['verify', 'ammeraal', PROOF],
  ['parse', 'anbncn', '--text', [...'abc'].map((letter) => letter.repeat(30)).join('')],
  ['parse', 'pl0', '--text', 'CONST c = 1; VAR u, v, w, x, y, z; BEGIN u := c; WHILE u < 9 DO u := u + c END.'],
  ['parse', 'json', '--text', '{"a": [1, true], "b": {}}'],
  ['meta', 'ammeraal', 'E'],
];

/** The packages that every command needs, so that they load from the code cache too. */
const BUNDLED = ['commander', '@exodus/bytes'];

const common = { entryPoints: ['cli/wgram.ts'], bundle: true, platform: 'node', target: 'node20' };
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Commander loads child_process, which is slow, for a kind of subcommand that wgram does not have. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /node_modules.commander/.test(importer) ? { path: 'child_process', namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** One script that has only the commands for which `wanted` holds. */
async function bundle(name, wanted) {
  const left = readdirSync('cli/commands').filter((file) => !wanted(basename(file, '.ts')));
  const { outputFiles } = await build({
    ...common,
    write: false,
    format: 'cjs',
    minify: true,
    external: [
      ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
      ...left.map((file) => `./commands/${basename(file, '.ts')}.js`),
    ],
    plugins: [withoutChildProcess],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
  });
  // ASCII loads faster than UTF-8, and esbuild leaves regular expressions as they are written.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped);
  const licences = BUNDLED.map((each) => `Includes ${each}.\n\n${readFileSync(`node_modules/${each}/LICENSE`)}`);
  const notice = `/* ${licences.join('\n')}*/`;
  writeFileSync(`dist/cli/${name}.js`, `${notice}\n(function (require, __dirname) {\n${code}})\n`);
}

rmSync('dist/cli', { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { wgram: 'cli/wgram.ts', 'check-thread': 'cli/lsp/check-thread.ts' },
  outdir: 'dist/cli/modules',
  outExtension: { '.js': '.mjs' },
  format: 'esm',
  splitting: true,
  packages: 'external',
});
await Promise.all([
  ...launcher.OWN_BUNDLES.map((name) => bundle(name, (command) => command === name)),
  bundle('others', (command) => !launcher.AS_MODULES.includes(command)),
]);
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
copyFileSync('scripts/launcher.cjs', 'dist/cli/wgram.js');
chmodSync('dist/cli/wgram.js', 0o755);
// A warm-up that fails leaves less in the cache, and no harm.
// Each runs twice: to analyse its grammar, and then to read that analysis back.
const env = { ...process.env, WGRAM_CACHE: ANALYSES };
for (const args of [...WARM_UPS, ...WARM_UPS])
  spawnSync(process.execPath, ['scripts/warm-up.cjs', ...args], { env, timeout: 20_000 });
rmSync(ANALYSES, { recursive: true, force: true });
rmSync(PROOF, { force: true });
