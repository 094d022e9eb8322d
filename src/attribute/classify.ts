import { members } from '../context-free/grammar.js';
import { circularityOf } from './analysis/knuth.js';
import * as obstacles from './analysis/obstacles.js';
import { assignPasses } from './analysis/passes.js';
import { BACKENDS, type BackendName } from './backends/backends.js';
import { type AttributeGrammar, modelOf } from './load.js';

export interface Membership {
  /** Undefined only where a test was given up as too long. */
  readonly holds: boolean | undefined;
  /** Why not, with the line of the grammar that shows it. */
  readonly reason?: string;
  readonly line?: number;
}

export interface Classification {
  readonly sAttributed: Membership;
  readonly lAttributed: Membership;
  /** Whether some fixed number of passes from left to right is enough, and the least such number. */
  readonly passes: Membership & { readonly count?: number };
  readonly symbolwiseNoncircular: Membership;
  readonly absolutelyNoncircular: Membership;
  /** By Knuth's exact test. The reason has a phrase whose tree is circular, and the cycle. */
  readonly noncircular: Membership;
  readonly ll1: Membership;
  /** Whether the table-driven parser is used, and not the general one; and how many conflicts precedence settled. */
  readonly lalr1: Membership & { readonly settled?: number };
  /** Whether each backend takes the grammar. */
  readonly backends: Readonly<Record<BackendName, Membership>>;
}

export function classify(grammar: AttributeGrammar): Classification {
  const model = modelOf(grammar);
  const unless = (obstacle: obstacles.Obstacle | undefined): Membership =>
    obstacle
      ? { holds: false, reason: obstacle.reason, line: model.scheme.source.lineOf(obstacle.at) }
      : { holds: true };
  const { circular } = circularityOf(model);
  const takers = [...BACKENDS].map(([name, backend]) => [name, unless(backend.refuse(model))]);
  const settled = obstacles
    .lalrAutomatonOf(model)
    ?.states.flatMap(({ settled }) => [...settled.values()].flatMap(members));
  return {
    sAttributed: unless(obstacles.againstSAttributed(model)),
    lAttributed: unless(obstacles.againstLAttributed(model)),
    passes: { ...unless(obstacles.againstPasses(model)), count: assignPasses(model).passes },
    symbolwiseNoncircular: unless(obstacles.againstSymbolwise(model)),
    absolutelyNoncircular: unless(obstacles.againstAbsolute(model)),
    noncircular: {
      ...unless(obstacles.againstNoncircular(model)),
      holds: circular === undefined ? undefined : !circular,
    },
    ll1: unless(obstacles.againstLl1(model)),
    lalr1: { ...unless(obstacles.againstLalr1(model)), settled: settled?.length || undefined },
    backends: Object.fromEntries(takers),
  };
}
