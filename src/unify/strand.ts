/* Forms as a race reads them: mark by mark, from one end, with no left recursion and nothing empty in front. */

import { tick } from '../source/meter.js';
import type { Form, Sort } from './sort.js';
import type { Sorts } from './sorts.js';

let identities = 0;

/** A list of links. Equal lists are one object. */
export class Strand {
  readonly id: number = identities++;
  /** How many of its links are not marks. */
  readonly weight: number;
  readonly nullable: boolean;
  private longer: Map<Link, Strand> | undefined;

  /** Both are undefined at the end. */
  constructor(
    readonly head: Link | undefined,
    readonly tail: Strand | undefined,
  ) {
    this.weight = head ? tail!.weight + (head.labels ? 0 : 1) : 0;
    this.nullable = head ? head.nullable && tail!.nullable : true;
  }

  after(link: Link): Strand {
    let strand = (this.longer ??= new Map()).get(link) as Strand | undefined;
    if (strand === undefined) this.longer.set(link, (strand = new Strand(link, this)));
    return strand;
  }

  followedBy(rest: Strand): Strand {
    return rest.head === undefined ? this : this.links.reduceRight((tail, link) => tail.after(link), rest);
  }

  get links(): Link[] {
    const links = [];
    for (let { head, tail } = this as Strand; head; { head, tail } = tail!) links.push(head);
    tick(4 * links.length);
    return links;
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
export class Link {
  readonly id: number = identities++;
  plus: Link = this;
  /** For a mark or a token: two of those can be one mark just when they share a label. */
  labels: readonly number[] | undefined;
  /** Whether it is every sequence of its alphabet; of any marks at all, if it has none. */
  free = false;
  alphabet: ReadonlySet<number> | undefined;
  /** As `Sort.letters`. */
  letters: ReadonlySet<number> | undefined;
  /** What may be left of it after one mark or more. */
  inside: Link | undefined;
  private cachedAlternatives: readonly Strand[] | undefined;
  private cachedFirst: ReadonlySet<number> | undefined;
  private cachedStar: Link | undefined;
  private readonly byMark = new Map<Link, readonly Strand[]>();

  constructor(
    private readonly define: () => readonly Strand[],
    readonly nullable: boolean = false,
  ) {}

  /** None begins with a nullable link. A nullable link has those of its `plus`. */
  get alternatives(): readonly Strand[] {
    return (this.cachedAlternatives ??= [...new Set(this.define().flatMap((strand) => strand.nonEmpty))]);
  }

  /** This, or nothing. */
  get optional(): Link {
    return (this.cachedStar ??= Object.assign(new Link(() => [], true), { plus: this }));
  }

  get first(): ReadonlySet<number> {
    if (this.cachedFirst) return this.cachedFirst;
    const [first, seen] = [new Set<number>(), new Set<Link>([this])];
    for (const link of seen) {
      tick();
      const known = link.labels ?? link.cachedFirst;
      if (known) for (const label of known) first.add(label);
      else for (const { head } of link.alternatives) seen.add(head!);
    }
    return (this.cachedFirst = first);
  }

  canBeginLike(other: Link): boolean {
    const { first } = this;
    for (const label of other.labels ?? other.first) if (first.has(label)) return true;
    return false;
  }

  beginningWith(mark: Link): readonly Strand[] {
    let strands = this.byMark.get(mark);
    if (strands === undefined)
      this.byMark.set(mark, (strands = this.alternatives.filter(({ head }) => head!.canBeginLike(mark))));
    return strands;
  }
}

/** The metarules of a grammar, read from the left or from the right. */
export class Strands {
  readonly end: Strand = new Strand(undefined, undefined);
  private readonly links = new Map<Sort | number, Link>();
  private readonly origins = new Map<Link, Sort>();
  private readonly cachedWritten = new Map<Link, readonly Strand[]>();

  constructor(
    private readonly sorts: Sorts,
    private readonly fromRight: boolean,
  ) {}

  of(form: Form): Strand {
    let strand = this.end;
    for (const item of this.fromRight ? form : form.toReversed()) {
      if (typeof item !== 'string') strand = strand.after(this.link(item));
      else for (const mark of this.fromRight ? item : [...item].reverse()) strand = strand.after(this.mark(mark));
      tick();
    }
    return strand;
  }

  link(sort: Sort): Link {
    if (sort.nullable) return this.link(sort.plus).optional;
    // Counts are solved exactly elsewhere. Here any run will do, and keeps the race regular.
    if (sort.mark !== undefined && sort.cyclic && !sort.elements) return this.link(this.sorts.ofMark(sort.mark));
    if (sort.value && !sort.symbols) return this.link(sort.star.plus);
    let link = this.links.get(sort);
    if (link !== undefined) return link;
    this.links.set(sort, (link = new Link(() => this.define(link!))));
    this.origins.set(link, sort);
    if (sort.symbols)
      link.labels = [...sort.alphabet, ...sort.symbols.flatMap((each) => this.sorts.marks.labelsOf(each))];
    return Object.assign(link, { free: sort.free, letters: sort.letters, alphabet: sort.alphabet });
  }

  /**
   * What may be left of a nonterminal after one mark or more: the rest of any rule below it, and then whatever can
   * follow that rule anywhere below it. So it is more than the truth, but regular.
   */
  inside(root: Link): Link {
    if (root.free) return root;
    if (root.inside) return root.inside;
    const inside: Link = new Link(() => {
      const uses = new Map<Link, Use[]>([[root, []]]);
      for (const owner of uses.keys()) {
        for (let strand of this.origins.has(owner) ? this.written(owner) : owner.alternatives) {
          for (; strand.head; strand = strand.tail!) {
            if (!uses.has(strand.head.plus)) uses.set(strand.head.plus, []);
            uses.get(strand.head.plus)!.push({ rest: strand.tail!, owner });
          }
        }
      }
      const sequel = this.sequels(root, uses, inside);
      const sequels = new Map(Array.from(uses.keys(), (link) => [link, link.labels ? this.end : sequel(link)]));
      return [...uses.values()].flat().map(({ rest, owner }) => rest.followedBy(sequels.get(owner)!));
    });
    return (root.inside = Object.assign(inside, { inside, alphabet: root.alphabet }));
  }

  private mark(mark: string): Link {
    const code = mark.codePointAt(0)!;
    let link = this.links.get(code);
    if (link === undefined) this.links.set(code, (link = Object.assign(new Link(() => []), { labels: [code] })));
    return link;
  }

  /** The alternatives as the metarules give them, which may be left-recursive. */
  private written(link: Link): readonly Strand[] {
    const sort = this.origins.get(link);
    if (sort === undefined || sort.symbols) return [];
    if (!this.cachedWritten.has(link)) {
      const strands = sort.elements
        ? sort.elements.map((form) => this.of(form).followedBy(this.end.after(link.optional)))
        : sort.alternatives.map((form) => this.of(form));
      this.cachedWritten.set(
        link,
        strands.flatMap((strand) => strand.nonEmpty),
      );
    }
    return this.cachedWritten.get(link)!;
  }

  /** The left-corner transform: first an alternative that leaves the recursion, and then the way back up. */
  private define(root: Link): readonly Strand[] {
    const above = new Map<Link, Use[]>([[root, []]]);
    for (const owner of above.keys()) {
      tick();
      for (const { head, tail } of this.written(owner)) {
        if (!above.has(head!)) above.set(head!, []);
        above.get(head!)!.push({ rest: tail!, owner });
      }
    }
    const circle = new Set(above.get(root)!.map(({ owner }) => owner));
    if (circle.size === 0) return this.written(root);
    for (const link of circle) for (const { owner } of above.get(link)!) circle.add(owner);
    const sequel = this.sequels(root, above, undefined);
    return [...circle].flatMap((link) =>
      this.written(link).flatMap((strand) => (circle.has(strand.head!) ? [] : strand.followedBy(sequel(link)))),
    );
  }

  /** What may follow a link, up to the end of a root, by some of its uses. */
  private sequels(
    root: Link,
    uses: ReadonlyMap<Link, readonly Use[]>,
    inside: Link | undefined,
  ): (link: Link) => Strand {
    const known = new Map<string, Link>();
    const sequel = (link: Link): Strand => {
      const ending = new Set([link]);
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
        known.set(key, Object.assign(new Link(define), { inside, alphabet: root.alphabet }));
      }
      return this.end.after(ending.has(root) ? known.get(key)!.optional : known.get(key)!);
    };
    return sequel;
  }
}

/** A place in an alternative of `owner`, and what follows it there. */
interface Use {
  readonly rest: Strand;
  readonly owner: Link;
}
