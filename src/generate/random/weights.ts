/* What the `%weight` lines say of an alternative. */
import { foldCase } from '../../grammar/pattern/characters.js';
import { termOf, type Link, type Program } from '../../solve/program.js';
import { compare } from '../../unify/solutions.js';
import { Store } from '../../unify/store.js';
import { clock, type Shape, type Term } from '../../unify/term.js';

/** Gives the product of the lines that fit a link for goals of a shape: its head, a member, or a quoted terminal. */
export function weigher(program: Program): (link: Link, shape: Shape) => number {
  const { weights, ignoreCase } = program.grammar;
  const bare = (text: string): string => (ignoreCase ? foldCase(text) : text).trim() || text;
  const lines = weights.map(({ factor, member }) =>
    member.kind === 'quoted' ? { factor, text: bare(member.spelling) } : { factor, call: program.callOf(member) },
  );
  return ({ clause, inputs, calls, sorts }, shape) => {
    if (lines.length === 0) return 1;
    const store = new Store(program.planner);
    const registers: Term[] = [];
    const notions = [
      { shape, args: inputs },
      ...calls.map(({ procedure, args }) => ({ shape: procedure.shape, args })),
    ];
    const terms = notions.map(({ shape, args }) =>
      termOf({ shape, args: store.buildAll(args, registers, sorts) }, store),
    );
    const texts = clause.body.flatMap((member) => (member.kind === 'quoted' ? bare(member.spelling) : []));
    const fits = ({ text, call }: (typeof lines)[number]): boolean => {
      if (call === undefined) return texts.includes(text!);
      return terms.some((term) => {
        const time = clock.now;
        const args = store.buildAll(call.args, [], call.link.sorts);
        return compare(store, term, termOf({ shape: call.procedure.shape, args }, store), time) === 'same';
      });
    };
    return lines.filter(fits).reduce((product, { factor }) => product * factor, 1);
  };
}
