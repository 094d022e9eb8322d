// What the command line and the playground need of the lower layers, beside the public API. It is no part of that API.
export { MAX_GRAMMAR_BYTES, decode, readSource } from './source/decode.js';
export { Errors } from './source/errors.js';
export type { Source } from './source/source.js';
export { memoryIsShort } from './source/memory.js';
export { Stopped, metered, tick } from './source/meter.js';
export { shortened } from './source/shortened.js';
export { Coverage } from './derivation/coverage.js';
export { hintsFor } from './check/hints.js';
export type { Cache } from './solve/query.js';
export { NO } from './verdicts.js';
export { quote } from './notion/token-mark.js';
export { DEFAULT_MAX_ERRORS } from './front/judging.js';
export { Fuzzing, type Finding, type Outcome } from './context-free/random/fuzzing.js';
export type { Language } from './context-free/random/language.js';
export { missesSize } from './context-free/random/sampler.js';
export { Random } from './source/random.js';
export { languageOf } from './generate/random/sample.js';
export { attributeLanguageOf } from './attribute/generation/sentences.js';
