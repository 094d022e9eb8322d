/* The grammar as a logic program: a clause for each alternative of a hyper-rule, and for each kind of terminal. */
import { metanotionsIn } from '../derivation/instance.js';
import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import type { Sort } from '../unify/sort.js';
import { Blueprint, type Solid, type Template } from '../unify/term.js';

/** Its registers are its metanotions, in the order of a derivation's substitution. */
export interface Clause {
  /**
   * `query` has the query as its one member. The heads of `symbol`, `declared` and `token` are terminals: by ending in
   * `symbol`, by a `%symbols` line, and by a `%token` line. Their one register is what is spelled. A `lemma` is no part of
   * the grammar: it follows from it.
   */
  readonly kind: 'rule' | 'different' | 'empty' | 'symbol' | 'declared' | 'token' | 'query' | 'lemma';
  readonly rule?: HyperRule;
  /** The number of the alternative, or of the `%different` line. */
  readonly alternative: number;
  readonly slots: readonly { readonly name: string; readonly metanotion: string }[];
  readonly sorts: readonly Sort[];
  readonly head: Blueprint;
  /** As written, with the quoted ones. */
  readonly body: readonly Member[];
  /** Those of `body` that are not quoted. */
  readonly members: readonly Blueprint[];
  /** How many terminals it makes by itself. */
  readonly terminals: number;
}

export const isTerminal = ({ kind }: Clause): boolean => kind === 'symbol' || kind === 'declared' || kind === 'token';

/** Whether a member is shorter than its head, whatever the values. */
export function isShorter({ head, members }: Clause, member: number): boolean {
  const { shape, args } = members[member]!;
  return shape.size < head.shape.size && args.every((arg, at) => head.args.includes(arg) && args.indexOf(arg) === at);
}

const NOTHING: Hypernotion = { kind: 'hypernotion', offset: 0, parts: [] };

export function clauseOf(
  store: Bindings,
  kind: Clause['kind'],
  head: Hypernotion = NOTHING,
  body: readonly Member[] = [],
  alternative = 0,
): Clause {
  tick(20);
  const { sorts, shapes } = store.planner;
  const slots = Array.from(metanotionsIn([head, ...body]), ([name, metanotion]) => ({ name, metanotion }));
  const registers = new Map(slots.map(({ name }, register) => [name, register]));
  const blueprintOf = (hypernotion: Hypernotion): Blueprint => {
    const args: Template[] = [];
    const form = sorts.piecesOf(hypernotion).map((piece) => {
      if (typeof piece === 'string') return piece;
      args.push('metanotion' in piece ? registers.get(piece.name)! : (store.tally(piece.mark, piece.count) as Solid));
      return 'metanotion' in piece ? sorts.get(piece.metanotion) : sorts.ofMark(piece.mark);
    });
    return new Blueprint(shapes.of(form), args);
  };
  const members = body.filter((member) => member.kind === 'hypernotion').map(blueprintOf);
  return {
    kind,
    alternative,
    slots,
    sorts: slots.map(({ metanotion }) => sorts.get(metanotion)),
    head: blueprintOf(head),
    body,
    members,
    terminals: body.filter((member) => member.kind === 'quoted' && member.spelling !== '').length,
  };
}

/** `alphabet` has every small mark of the grammar and the query. */
export function clausesOf(grammar: Grammar, alphabet: ReadonlySet<number>, store: Bindings): Clause[] {
  const { sorts, shapes } = store.planner;
  const empty = clauseOf(store, 'empty');
  const terminal = (kind: Clause['kind'], sort: Sort, ...ending: string[]): Clause => ({
    ...empty,
    kind,
    slots: [{ name: sort.name, metanotion: sort.name }],
    sorts: [sort],
    head: new Blueprint(shapes.of([sort, ...ending]), [0]),
    terminals: 1,
  });
  return [
    empty,
    ...(grammar.implicitSymbols && alphabet.size > 0 ? [terminal('symbol', sorts.sequences(alphabet), SYMBOL)] : []),
    ...[...new Set(grammar.symbols)].map((name) => terminal('declared', sorts.get(name).plus)),
    ...[...grammar.tokens.keys()].map((name) => terminal('token', sorts.get(name))),
    ...grammar.different.map(({ head }, line) => clauseOf(store, 'different', head, [], line)),
    ...grammar.rules.flatMap((rule) =>
      rule.alternatives.map((body, alternative) => ({
        ...clauseOf(store, 'rule', rule.head, body, alternative),
        rule,
      })),
    ),
  ].filter((clause) => clause.sorts.every((sort) => !sort.language?.empty));
}

/** The small marks that some hypernotions, or any rules of a grammar, have in them. */
export function marksIn(hypernotions: Iterable<Member>): Set<number> {
  const marks = new Set<number>();
  for (const member of hypernotions) {
    for (const part of member.kind === 'quoted' ? [] : member.parts) {
      for (const piece of part.kind === 'word' ? part.marks : []) {
        const text = typeof piece === 'string' ? piece : piece.mark;
        if (text[0] !== '"') for (const mark of text) marks.add(mark.codePointAt(0)!);
      }
    }
  }
  return marks;
}
