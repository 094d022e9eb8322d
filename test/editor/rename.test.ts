import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shippedGrammars } from '../../cli/shipped.js';
import { Project } from '../../src/editor/project.js';
import { rename } from '../../src/editor/rename.js';

const projects = shippedGrammars()
  .map(({ name, path }) => [name, new Project(path, readFileSync(path, 'utf8'))])
  .filter(([, project]) => project.errors().length === 0);

// The reader would find an error in a rename that missed a use, or took a wrong one, and the rename would be refused.
test.each(projects)('each name that %s defines can be renamed', (_, project) => {
  const defined = project.files[0].spans.filter(({ definition }) => definition);
  const names = [...new Map(defined.map((span) => [span.role + span.name, span])).values()];
  expect(names).not.toEqual([]);
  const isRefused = (span) => {
    try {
      return rename(project, span, span.role === 'metanotion' ? 'QQQ' : 'qqq').length === 0;
    } catch {
      return true;
    }
  };
  expect(names.filter(isRefused).map(({ role, name }) => `${role} ${name}`)).toEqual([]);
});
