import type { Hypernotion, MetanotionUse, Word } from '../notion/hypernotion.js';
import { tokenMark } from '../notion/token-mark.js';
import type { Errors } from '../source/errors.js';
import { tick } from '../source/meter.js';
import { EMPTY, type Capitals } from './capitals.js';
import { foldCase } from './pattern/characters.js';
import type { TokenGroup } from './scanner.js';

/** What it takes to read a phrase: the declarations of the whole grammar, and the file that has the phrase. */
export interface Context {
  readonly capitals: Capitals;
  readonly declaresEmpty: boolean;
  readonly hasTokens: boolean;
  readonly ignoreCase: boolean;
  readonly errors: Errors;
  readonly base: number;
}

/** `where` names the place for an error, if it holds anything but marks and metanotions. */
export function hypernotionOf({ offset, tokens }: TokenGroup, where: string, context: Context): Hypernotion {
  const { capitals, declaresEmpty, errors, base } = context;
  const parts: (Word | MetanotionUse)[] = [];
  // What leaves no part counts as a space, so that its neighbours are never printed as one name.
  let gap = false;
  for (const token of tokens) {
    tick(5);
    gap ||= token.spaced;
    if (token.kind === 'quoted' && !context.hasTokens) {
      errors.add(token.offset, `a terminal in quotes cannot stand in ${where} of a grammar that has no %token`);
    } else if (token.typed === '') errors.add(token.offset, "a token's mark cannot be empty");
    else if (token.marks.length > 0 || (token.kind === 'quoted' && token.count !== 0)) {
      const marks =
        token.kind === 'quoted' ? [{ mark: markOf(token.typed!, context), count: token.count! }] : token.marks;
      parts.push({ kind: 'word', offset: base + token.offset, spaced: gap && parts.length > 0, marks });
      gap = false;
    } else if (token.kind === 'capitals') {
      const readings = capitals.read(token.text);
      if (readings === undefined) errors.add(token.offset, () => capitals.explain(token.text));
      let at = base + token.offset;
      for (const { name, metanotion } of readings ?? []) {
        const vanishes = metanotion === EMPTY && !declaresEmpty;
        if (!vanishes)
          parts.push({ kind: 'metanotion', offset: at, spaced: gap && parts.length > 0, name, metanotion });
        gap = vanishes;
        at += name.length;
      }
    } else if (['word', 'quoted', 'epsilon', 'end'].includes(token.kind)) gap = true;
    else errors.add(token.offset, `"${token.kind}" is not a small mark, and cannot stand in ${where}`);
  }
  return { kind: 'hypernotion', offset: base + offset, parts };
}

export function markOf(text: string, { ignoreCase }: Pick<Context, 'ignoreCase'>): string {
  return tokenMark(ignoreCase ? foldCase(text) : text);
}
