import { countOf } from './count.js';
import { concatenate, type Protonotion } from './protonotion.js';
import { QUOTATION, tokenMark, unquote } from './token-mark.js';

const PIECE = new RegExp(`(?:\\{(\\d+)\\})?(${QUOTATION})|\\{(\\d+)\\}([^"'])|([^ "'][^{ "']*)`, 'gsu');

/** Reads marks with `{n}i` for runs and tokens in quotes, and passes over spaces: the inverse of `formatProtonotion`. */
export function readMarks(text: string): Protonotion {
  return concatenate(
    Array.from(text.matchAll(PIECE), ([, times = '1', quotation, count, mark, marks]) => {
      if (quotation !== undefined) return { mark: tokenMark(unquote(quotation) ?? ''), count: countOf(BigInt(times)) };
      return marks ?? { mark: mark!, count: countOf(BigInt(count!)) };
    }),
  );
}
