// `wgrammar/attribute`, which docs/attribute-backends.md describes. Whatever is exported here must keep working.
export { loadAttributeGrammar, printAttributeGrammar, printEvaluator, type AttributeGrammar } from './load.js';
export { backends, type BackendName } from './backends/backends.js';
export { classify, type Classification, type Membership } from './classify.js';
export { evaluate, type EvaluateOptions, type Evaluation } from './evaluate.js';
export { sentences, type SentenceOptions, type Sentences } from './generation/sentences.js';
export { automatonProtocol, trace, type EvaluationEvent, type Trace } from './trace.js';
export type { AttributeInstance, TreeNode } from './views/attributed-tree.js';

export { SourceError, formatDiagnostic, type Diagnostic } from '../source/diagnostic.js';
