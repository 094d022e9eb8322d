/* Forms as a race reads them: mark by mark, from one end, with no left recursion and nothing empty in front. */

import { tick } from '../source/meter.js';
import type { Form, Sort } from './sort.js';
import type { Sorts } from './sorts.js';

let identities = 0;

/** A list of beads. Equal lists are one object. */
export class Strand {
  readonly id: number = identities++;
  /** How many of its beads are not marks. */
  readonly weight: number;
  readonly nullable: boolean;
  private longer: Map<Bead, Strand> | undefined;

  /** Both are undefined at the end. */
  constructor(
    readonly head: Bead | undefined,
    readonly tail: Strand | undefined,
  ) {
    this.weight = head ? tail!.weight + (head.labels ? 0 : 1) : 0;
    this.nullable = head ? head.nullable && tail!.nullable : true;
  }

  after(bead: Bead): Strand {
    let strand = (this.longer ??= new Map()).get(bead) as Strand | undefined;
    if (strand === undefined) this.longer.set(bead, (strand = new Strand(bead, this)));
    return strand;
  }

  followedBy(rest: Strand): Strand {
    return rest.head === undefined ? this : this.beads.reduceRight((tail, bead) => tail.after(bead), rest);
  }

  get beads(): Bead[] {
    const beads = [];
    for (let { head, tail } = this as Strand; head; { head, tail } = tail!) beads.push(head);
    tick(4 * beads.length);
    return beads;
  }

  /** Strands that begin with a mark or more, and have all the instances of this one but the empty one. */
  get nonEmpty(): Strand[] {
    const strands = [];
    for (let { head, tail } = this as Strand; head; { head, tail } = tail!) {
      strands.push(tail!.after(head.plus));
      if (!head.nullable) break;
    }
    return strands;
  }
}

/** A mark, a token, or a nonterminal. */
export class Bead {
  readonly id: number = identities++;
  plus: Bead = this;
  /** For a mark or a token: two of those can be one mark just when they share a label. */
  labels: readonly number[] | undefined;
  /** Whether it is every sequence of its alphabet; of any marks at all, if it has none. */
  free = false;
  alphabet: ReadonlySet<number> | undefined;
  /** As `Sort.letters`. */
  letters: ReadonlySet<number> | undefined;
  /** What may be left of it after one mark or more. */
  inside: Bead | undefined;
  private cachedAlternatives: readonly Strand[] | undefined;
  private cachedFirst: ReadonlySet<number> | undefined;
  private cachedStar: Bead | undefined;
  private readonly byMark = new Map<Bead, readonly Strand[]>();

  constructor(
    private readonly define: () => readonly Strand[],
    readonly nullable: boolean = false,
  ) {}

  /** None begins with a nullable bead. A nullable bead has those of its `plus`. */
  get alternatives(): readonly Strand[] {
    return (this.cachedAlternatives ??= [...new Set(this.define().flatMap((strand) => strand.nonEmpty))]);
  }

  /** This, or nothing. */
  get optional(): Bead {
    return (this.cachedStar ??= Object.assign(new Bead(() => [], true), { plus: this }));
  }

  get first(): ReadonlySet<number> {
    if (this.cachedFirst) return this.cachedFirst;
    const [first, seen] = [new Set<number>(), new Set<Bead>([this])];
    for (const bead of seen) {
      tick();
      const known = bead.labels ?? bead.cachedFirst;
      if (known) for (const label of known) first.add(label);
      else for (const { head } of bead.alternatives) seen.add(head!);
    }
    return (this.cachedFirst = first);
  }

  canBeginLike(other: Bead): boolean {
    const { first } = this;
    for (const label of other.labels ?? other.first) if (first.has(label)) return true;
    return false;
  }

  beginningWith(mark: Bead): readonly Strand[] {
    let strands = this.byMark.get(mark);
    if (strands === undefined)
      this.byMark.set(mark, (strands = this.alternatives.filter(({ head }) => head!.canBeginLike(mark))));
    return strands;
  }
}

/** The metarules of a grammar, read from the left or from the right. */
export class Strands {
  readonly end: Strand = new Strand(undefined, undefined);
  private readonly beads = new Map<Sort | number, Bead>();
  private readonly origins = new Map<Bead, Sort>();
  private readonly cachedWritten = new Map<Bead, readonly Strand[]>();

  constructor(
    private readonly sorts: Sorts,
    private readonly fromRight: boolean,
  ) {}

  of(form: Form): Strand {
    let strand = this.end;
    for (const item of this.fromRight ? form : form.toReversed()) {
      if (typeof item !== 'string') strand = strand.after(this.bead(item));
      else for (const mark of this.fromRight ? item : [...item].reverse()) strand = strand.after(this.mark(mark));
      tick();
    }
    return strand;
  }

  bead(sort: Sort): Bead {
    if (sort.nullable) return this.bead(sort.plus).optional;
    // Counts are solved exactly elsewhere. Here any run will do, and keeps the race regular.
    if (sort.mark !== undefined && sort.cyclic && !sort.elements) return this.bead(this.sorts.ofMark(sort.mark));
    if (sort.value && !sort.symbols) return this.bead(sort.star.plus);
    let bead = this.beads.get(sort);
    if (bead !== undefined) return bead;
    this.beads.set(sort, (bead = new Bead(() => this.define(bead!))));
    this.origins.set(bead, sort);
    if (sort.symbols)
      bead.labels = [...sort.alphabet, ...sort.symbols.flatMap((each) => this.sorts.marks.labelsOf(each))];
    return Object.assign(bead, { free: sort.free, letters: sort.letters, alphabet: sort.alphabet });
  }

  /**
   * What may be left of a nonterminal after one mark or more: the rest of any rule below it, and then whatever can
   * follow that rule anywhere below it. So it is more than the truth, but regular.
   */
  inside(root: Bead): Bead {
    if (root.free) return root;
    if (root.inside) return root.inside;
    const inside: Bead = new Bead(() => {
      const uses = new Map<Bead, Use[]>([[root, []]]);
      for (const owner of uses.keys()) {
        for (let strand of this.origins.has(owner) ? this.written(owner) : owner.alternatives) {
          for (; strand.head; strand = strand.tail!) {
            if (!uses.has(strand.head.plus)) uses.set(strand.head.plus, []);
            uses.get(strand.head.plus)!.push({ rest: strand.tail!, owner });
          }
        }
      }
      const sequel = this.sequels(root, uses, inside);
      const sequels = new Map(Array.from(uses.keys(), (bead) => [bead, bead.labels ? this.end : sequel(bead)]));
      return [...uses.values()].flat().map(({ rest, owner }) => rest.followedBy(sequels.get(owner)!));
    });
    return (root.inside = Object.assign(inside, { inside, alphabet: root.alphabet }));
  }

  private mark(mark: string): Bead {
    const code = mark.codePointAt(0)!;
    let bead = this.beads.get(code);
    if (bead === undefined) this.beads.set(code, (bead = Object.assign(new Bead(() => []), { labels: [code] })));
    return bead;
  }

  /** The alternatives as the metarules give them, which may be left-recursive. */
  private written(bead: Bead): readonly Strand[] {
    const sort = this.origins.get(bead);
    if (sort === undefined || sort.symbols) return [];
    if (!this.cachedWritten.has(bead)) {
      const strands = sort.elements
        ? sort.elements.map((form) => this.of(form).followedBy(this.end.after(bead.optional)))
        : sort.alternatives.map((form) => this.of(form));
      this.cachedWritten.set(
        bead,
        strands.flatMap((strand) => strand.nonEmpty),
      );
    }
    return this.cachedWritten.get(bead)!;
  }

  /** The left-corner transform: first an alternative that leaves the recursion, and then the way back up. */
  private define(root: Bead): readonly Strand[] {
    const above = new Map<Bead, Use[]>([[root, []]]);
    for (const owner of above.keys()) {
      tick();
      for (const { head, tail } of this.written(owner)) {
        if (!above.has(head!)) above.set(head!, []);
        above.get(head!)!.push({ rest: tail!, owner });
      }
    }
    const circle = new Set(above.get(root)!.map(({ owner }) => owner));
    if (circle.size === 0) return this.written(root);
    for (const bead of circle) for (const { owner } of above.get(bead)!) circle.add(owner);
    const sequel = this.sequels(root, above, undefined);
    return [...circle].flatMap((bead) =>
      this.written(bead).flatMap((strand) => (circle.has(strand.head!) ? [] : strand.followedBy(sequel(bead)))),
    );
  }

  /** What may follow a bead, up to the end of a root, by some of its uses. */
  private sequels(
    root: Bead,
    uses: ReadonlyMap<Bead, readonly Use[]>,
    inside: Bead | undefined,
  ): (bead: Bead) => Strand {
    const known = new Map<string, Bead>();
    const sequel = (bead: Bead): Strand => {
      const ending = new Set([bead]);
      for (const each of ending) for (const { rest, owner } of uses.get(each)!) if (rest.nullable) ending.add(owner);
      const onward = [...ending].flatMap((each) => uses.get(each)!.filter(({ rest }) => rest.head));
      if (onward.length === 0) return this.end;
      const key = onward
        .map(({ rest, owner }) => `${rest.id} ${owner.id}`)
        .sort()
        .join();
      if (!known.has(key)) {
        const define = (): Strand[] =>
          onward.flatMap(({ rest, owner }) => rest.nonEmpty.map((strand) => strand.followedBy(sequel(owner))));
        known.set(key, Object.assign(new Bead(define), { inside, alphabet: root.alphabet }));
      }
      return this.end.after(ending.has(root) ? known.get(key)!.optional : known.get(key)!);
    };
    return sequel;
  }
}

/** A place in an alternative of `owner`, and what follows it there. */
interface Use {
  readonly rest: Strand;
  readonly owner: Bead;
}
