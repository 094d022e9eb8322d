// Builds dist/playground, which `wgram play` serves or copies.
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'dist/playground';
/** By this, `wgram play --out` knows the files that it may replace. */
const STAMP = 'Written by wgram play';

const packages = new Set();

async function bundled(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`playground/${entry}`],
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
    logLevel: 'error',
  });
  for (const input of Object.keys(metafile.inputs)) packages.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  return outputFiles[0].text;
}

/** playground/page/remote.ts says why a worker is shipped as a string. */
async function worker(name) {
  return `(globalThis.workerSources ??= {}).${name} = ${JSON.stringify(await bundled(`worker/${name}.ts`))};\n`;
}

function licenceOf(folder) {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : license}`;
}

const files = {
  'page.js': await bundled('page/page.ts'),
  'page.css': await bundled('page.css'),
  'engine.js': await worker('engine'),
  'graphviz.js': await worker('graphviz'),
};
files['licences.txt'] = ['.', ...packages].filter(Boolean).map(licenceOf).join('\n\n');

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(`${FOLDER}/${name}`, `/* ${STAMP} */\n${text}`);
writeFileSync(
  `${FOLDER}/index.html`,
  readFileSync('playground/index.html', 'utf8').replace('\n', `\n<!-- ${STAMP} -->\n`),
);
