// What the language server and the playground need for a text that is being typed. It is no part of the package's API.
export { Project, notationOf, type Include, type Notation } from './project.js';
export { findingsIn, type Finding } from './findings.js';
export { rangeAt, type Markup, type Place, type Range, type Role, type Span } from './markup.js';
export { derivationRows, placeOfRule, valuePiece, type ColouredText, type TreeRow } from './derivation-rows.js';
export { RenameError, rename } from './rename.js';

export { ATTRIBUTE_KEYWORDS } from './attribute-markup.js';
export { DIRECTIVES } from '../grammar/directives.js';
