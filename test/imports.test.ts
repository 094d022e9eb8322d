import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { stronglyConnected } from '../src/context-free/components.js';

/** The groups of files that lead to each other. Imports of types count, and so do those that are put off. */
function circlesIn(texts) {
  const stems = Object.keys(texts).map((path) => path.replace(/\.\w+$/, ''));
  const imports = Object.entries(texts).map(([path, text]) =>
    ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => stems.indexOf(posix.join(posix.dirname(path), fileName).replace(/\.\w+$/, '')))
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

test('no imports form a circle', () => {
  const paths = ['src', 'cli', 'playground']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
    )
    .filter((path) => /\.tsx?$/.test(path));
  expect(paths).toContain('src/index.ts');
  const circles = circlesIn(Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')])));
  expect(circles).toEqual([]);
});
