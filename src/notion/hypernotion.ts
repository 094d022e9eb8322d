import type { Protonotion } from './protonotion.js';

interface Written {
  /** Where it starts in its source. */
  readonly offset: number;
  /** Whether the author put white space or a comment before it. False for the first part. */
  readonly spaced: boolean;
}

/** Small marks that stand together, with no white space between them; or a token's mark, on its own. */
export interface Word extends Written {
  readonly kind: 'word';
  readonly marks: Protonotion;
}

export interface MetanotionUse extends Written {
  readonly kind: 'metanotion';
  /** As written, `MODE1`: what consistent substitution goes by. */
  readonly name: string;
  /** As declared, `MODE`: whose language it has. */
  readonly metanotion: string;
}

export interface Hypernotion {
  readonly kind: 'hypernotion';
  readonly offset: number;
  /** `ε`, and an `EMPTY` that has no metaproduction rule, leave no part. */
  readonly parts: readonly (Word | MetanotionUse)[];
}
