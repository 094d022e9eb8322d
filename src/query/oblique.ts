import type { Program } from '../solve/program.js';
import { isSpelledBy } from '../unify/inclusion.js';
import type { Sort } from '../unify/sort.js';

/**
 * The sorts of heads such as `where THING1 or THING2`, whose rule goes on with each word by itself. Such a head can be cut
 * at the `or` in `short`, and in an unknown mode in endless ways. A sort that an `%assume` line keeps whole is left out.
 */
export function joinedWords({ clauses }: Program): Sort[] {
  return clauses.flatMap(({ head, members }) => {
    const [sort, between, other] = head.shape.form.slice(-3);
    if (head.args.length !== 2 || typeof sort !== 'object' || sort !== other || typeof between !== 'string') return [];
    const canHide = [...sort.alternatives, [sort]].some(
      ([word, more]) => typeof word === 'object' && !more && word.free && isSpelledBy(between, word.alphabet),
    );
    const uses = members.map(({ args }) => head.args.filter((arg) => args.includes(arg)).length);
    return sort.wide && !sort.whole && canHide && uses.includes(1) && !uses.includes(2) ? sort : [];
  });
}
