// Whatever the package exports must keep working. A name may be added here, with its docs; none may go.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as attribute from '../src/attribute/index.js';
import * as main from '../src/index.js';
import { ROOT } from './wgram.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const names = (text) => text.match(/\b(?!type\b)\w+/g).toSorted();

describe.each([
  {
    entry: 'src/index.ts',
    module: main,
    page: 'docs/api.md',
    values: `loadGrammar checkGrammar derive prove parse sample protonotions productionRules
      showDerivation saveDerivation verify SourceError formatDiagnostic printable limits flatTree`,
    types: `Grammar GrammarText LoadOptions GrammarReport RuleReport MemberReport Search Answer Verdict CutOff Rejection
      Budget Profile QueryOptions DeriveOptions ParseOptions SampleOptions SampleSearch Coverage Derivation ShowOptions Verification Diagnostic
      ParseSearch ParseAnswer TreeNode TreeValue FlatTree FlatNode FlatValue Ambiguity Stretch`,
  },
  {
    entry: 'src/attribute/index.ts',
    module: attribute,
    page: 'docs/attribute-backends.md',
    values: `loadAttributeGrammar printAttributeGrammar classify backends printEvaluator
      evaluate sentences trace automatonProtocol SourceError formatDiagnostic`,
    types: `AttributeGrammar Classification Membership BackendName EvaluateOptions Evaluation SentenceOptions Sentences
      Trace EvaluationEvent TreeNode AttributeInstance Diagnostic`,
  },
])('$entry', ({ entry, module, page, values, types }) => {
  const all = names(`${values} ${types}`);

  test('exports these names and no others', () => {
    expect(Object.keys(module).toSorted()).toEqual(names(values));
    expect(
      names(
        read(entry)
          .match(/\{[^}]*\}/g)
          .join(),
      ),
    ).toEqual(all);
  });

  test(`has each of them in ${page}`, () => {
    expect(all.filter((name) => !new RegExp(`\`${name}\\b`).test(read(page)))).toEqual([]);
  });
});

test('the package has no other way in', () => {
  const { exports } = JSON.parse(read('package.json'));
  expect(Object.keys(exports)).toEqual(['.', './attribute', './wgrammars/*', './package.json']);
});
