import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { stronglyConnected } from '../src/context-free/components.js';

/** The project's files that one imports, without their endings. Imports of types count, and so do those that are put off. */
function importsOf(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(path), fileName).replace(/\.\w+$/, ''));
}

/** The groups of files that lead to each other. */
function circlesIn(texts) {
  const stems = Object.keys(texts).map((path) => path.replace(/\.\w+$/, ''));
  const imports = Object.entries(texts).map(([path, text]) =>
    importsOf(path, text)
      .map((stem) => stems.indexOf(stem))
      .filter((file) => file >= 0),
  );
  return stronglyConnected(imports)
    .filter(([file, other]) => other !== undefined || imports[file].includes(file))
    .map((files) => files.map((file) => stems[file]).toSorted());
}

test('a circle is found, whatever kinds of import form it', () => {
  const texts = {
    'x/a.ts': "import type { B } from './b.js';",
    'x/b.tsx': "export { c } from '../y/c.js';",
    'y/c.ts': "const c = () => import('../x/a.js');",
    'y/d.ts': "import { c } from './c.js';",
  };
  expect(circlesIn(texts)).toEqual([['x/a', 'x/b', 'y/c']]);
});

/** The text of each TypeScript file in some folders, by its path. */
function textsIn(...folders) {
  const paths = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  );
  return Object.fromEntries(
    paths.filter((path) => /\.tsx?$/.test(path)).map((path) => [path, readFileSync(path, 'utf8')]),
  );
}

test('no imports form a circle', () => {
  const texts = textsIn('src', 'cli', 'playground');
  expect(Object.keys(texts)).toContain('src/index.ts');
  expect(circlesIn(texts)).toEqual([]);
});

const ENTRIES = ['src/attribute/index', 'src/editor/index', 'src/explore/index', 'src/index', 'src/internal'];

test('the command line and the playground use src/ by its entry files alone', () => {
  const imports = Object.entries(textsIn('cli', 'playground')).flatMap(([path, text]) =>
    importsOf(path, text).flatMap((stem) => (stem.startsWith('src/') ? { path, stem } : [])),
  );
  expect(imports.filter(({ stem }) => !ENTRIES.includes(stem))).toEqual([]);
  expect(new Set(imports.map(({ stem }) => stem))).toEqual(new Set(ENTRIES));
});

test.each(ENTRIES)('the architecture page names the entry %s', (stem) => {
  expect(readFileSync('docs/architecture.md', 'utf8')).toContain(`\`${stem}.ts\``);
});
