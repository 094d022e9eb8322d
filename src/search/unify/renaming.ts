import { combine, constant, linear, tally } from './sum.js';
import { Counter, Unknown, isGround, type Sum, type Term, type Variable } from './term.js';

/** Makes a new variable for each old one, once. */
export class Renaming {
  readonly copies: Map<Variable, Variable> = new Map();

  of<V extends Variable>(variable: V): V {
    let copy = this.copies.get(variable);
    if (copy === undefined) {
      copy = variable instanceof Counter ? new Counter(variable.name) : new Unknown(variable.name, variable.language);
      this.copies.set(variable, copy);
    }
    return copy as V;
  }

  sum({ count, addends }: Sum): Sum {
    return addends.reduce(
      (sum, { counter, times }) => combine(sum, linear(0, this.of(counter), times)),
      constant(count),
    );
  }

  /** For a resolved term. */
  term(term: Term): Term {
    if (isGround(term)) return term;
    return (term as Term).map((item) =>
      typeof item === 'string' ? item : item instanceof Unknown ? this.of(item) : tally(item.mark, this.sum(item)),
    );
  }
}
