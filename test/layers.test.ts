import { build } from 'esbuild';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The folders of `src/` that some files need to run, directly or not. */
async function needs(entryPoints) {
  const options = { entryPoints, bundle: true, write: false, metafile: true, outdir: 'none', packages: 'external' };
  const { metafile } = await build(options);
  return new Set(Object.keys(metafile.inputs).map((path) => path.split('/')[1]));
}

const filesOf = (folder) =>
  readdirSync(`src/${folder}`, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/${folder}/${name}`);

/** Each may import from those before it only. The verifier is in `derivation`, so it shares nothing with the search. */
const LAYERS = [
  'source',
  'context-free',
  'notion',
  'grammar',
  'meta',
  'derivation',
  'unify',
  'solve',
  'lemma',
  'query',
  'parse',
  'front',
  'generate',
  'check',
  'explore',
];

test.each(LAYERS)('%s imports only from the layers below it', async (layer) => {
  const allowed = LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  const needed = await needs(filesOf(layer));
  expect(needed).toContain(layer);
  expect([...needed].filter((folder) => !allowed.includes(folder))).toEqual([]);
});

test('attribute grammars know nothing of the two-level engine', async () => {
  expect([...(await needs(filesOf('attribute')))].toSorted()).toEqual([
    'attribute',
    'context-free',
    'grammar',
    'source',
  ]);
});

test('the architecture page lists the folders, in the order of the layers', () => {
  const folders = [...LAYERS, 'attribute', 'editor'];
  const [table] = /^\| In `src\/`[^]*?\n\n/m.exec(readFileSync('docs/architecture.md', 'utf8'));
  expect(table.match(/(?<=^\| `)[\w-]+/gm)).toEqual(folders);
  expect(readdirSync('src').filter((name) => !name.endsWith('.ts'))).toEqual(folders.toSorted());
});
