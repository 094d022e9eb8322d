// What the command line needs to watch and steer a search. It is no part of the package's API.
export { START, Session, type OpenMetanotion, type Pausable } from './session.js';
export type { Quest } from './run.js';
export type { CourseStep } from './course.js';
export type { Happening } from './narrator.js';
export type { UserMove, Offer } from './moves.js';
export type { Reason } from './reasons.js';

export type { Scene } from './scene.js';
export type { Folding, Row } from './rows.js';
export type { Instance } from './instance.js';
export { searchTree, type SearchRow } from './search-tree.js';
export { Protonotions, readProtonotion } from './metanotions.js';

export { guidesOf } from './guides.js';
export { pictureOf, searchPicture } from './picture.js';
export { MARKS, finished, watchAgain, whyLines, whyOf, type ToldAlley, type Waypoint, type Why } from './why.js';
export { counted, grouped, spacedCells, standApart, type Cell } from './wording.js';
export { printRule } from '../grammar/print.js';
export { readSource } from '../source/decode.js';
export { shortened } from '../source/shortened.js';
