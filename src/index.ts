// The public API, which docs/api.md describes. Whatever is exported here must keep working.
export type { Grammar } from './grammar/grammar.js';
export type { GrammarText, LoadOptions } from './grammar/files.js';
export { loadGrammar } from './load.js';

export type { Answer, Budget, CutOff, Rejection, Search, Verdict } from './solve/search.js';
export type { Profile } from './solve/profile.js';
export type { QueryOptions } from './solve/query.js';
export type { DeriveOptions } from './generate/shortest-first.js';
export { derive, parse, prove, verify } from './queries.js';
export type { ParseAnswer, ParseOptions } from './front/judging.js';
export type { ParseSearch } from './front/search.js';
export type { Ambiguity } from './front/ambiguity.js';
export type { Stretch } from './front/fault.js';
export type { TreeNode } from './front/tree.js';
export type { TreeValue } from './front/values.js';
export { flatTree, type FlatNode, type FlatTree, type FlatValue } from './front/flat-tree.js';
export { sample, type SampleOptions, type SampleSearch } from './generate/random/sample.js';
export type { Coverage } from './context-free/random/samples.js';
export { productionRules, protonotions } from './generate/listing.js';

export { checkGrammar, type GrammarReport, type MemberReport, type RuleReport } from './check/check.js';

export type { Derivation } from './derivation/derivation.js';
export { saveDerivation } from './derivation/save.js';
export { showDerivation, type ShowOptions } from './derivation/show.js';
export type { Verification } from './derivation/verify.js';

export { SourceError, formatDiagnostic, type Diagnostic } from './source/diagnostic.js';
export { printable } from './source/printable.js';
export { limits } from './limits.js';
