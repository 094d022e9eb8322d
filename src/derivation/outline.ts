import { ruleName } from '../grammar/names.js';
import { languagesOf } from '../meta/languages.js';
import { add, subtract, type Count } from '../notion/count.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { quote } from '../notion/token-mark.js';
import type { Placed } from '../source/margins.js';
import { tick } from '../source/meter.js';
import { shortened } from '../source/shortened.js';
import type { Derivation, DifferentStep, InductionStep, RuleStep, WalkStep } from './derivation.js';
import { Excerpts } from './excerpt.js';
import { scheme, schemeOf, tiesOf, type Ties } from './instance.js';
import { lengthsOf, spellingOf, tokenIn } from './terminals.js';
import { valuesOf } from './values.js';

/** A node of a derivation as a reader is shown it. */
export type Row = Placed & (RuleRow | LeafRow | ElisionRow);

export interface RuleRow {
  readonly kind: 'rule';
  /** Its place in `Derivation.steps`. */
  readonly step: number;
  readonly notion: string;
  readonly rule: string;
  /** Whether it produces no terminal. */
  readonly vanishes: boolean;
  /** Why no rows follow for its members. */
  readonly folded: 'as above' | 'vanishes' | undefined;
  /** Without the metanotions that leave no choice, such as `EMPTY`. */
  substitution(): [name: string, value: string][];
  /** The right side of the production rule, without members that are empty. None if it is folded. */
  members(): string[];
}

/** A terminal; or, with neither notion nor spelling, an empty member. */
export interface LeafRow {
  readonly kind: 'leaf';
  /** Empty for a quoted member. */
  readonly notion: string;
  readonly spelling: string | undefined;
}

/** Rounds that are left out. Its one child is the round after them. */
export interface ElisionRow {
  readonly kind: 'elision';
  readonly count: Count;
  /** The rules of one round. */
  readonly rules: readonly string[];
  /** Whether the rounds are the elements that a walk passes. Each then begins with one of the rules. */
  readonly isWalk?: boolean;
}

/** How many rounds are shown at each end of a repetition. */
const SHOWN = 2;
/** Leaving out fewer rounds than this would not help the reader. */
const FEWEST_ELIDED = 3;

/** A row is a good deal of work, for those who write it too. */
const ROW_TICKS = 100;

/** One occurrence of a step. */
interface Place {
  readonly index: number;
  readonly round: Count;
  readonly induction: InductionStep | undefined;
  /** The member that it derives, as the rule above spaces it. */
  readonly member: () => string;
  /** Rounds that are left out just before it. */
  readonly elided?: ElisionRow;
  /** If the steps above repeat its rule: how many of its own line are still to be shown, and where that resumes. */
  readonly repetition?: Repetition;
}

type Passed = Pick<ElisionRow, 'count' | 'rules'>;

interface Repetition {
  readonly shown: number;
  readonly elided: number;
  readonly resume: number;
}

/**
 * The rows of a derivation in preorder. Their number does not grow with the rounds of an induction, or with sharing,
 * unless every terminal is to have a row: then only what vanishes is left out.
 */
export function outline(
  derivation: Derivation,
  fold: boolean,
  width: number = Infinity,
  detail?: 'every terminal',
): Generator<Row, void> {
  return new Outline(derivation, fold, width, detail !== undefined).rows();
}

class Outline {
  private readonly lengths: readonly Count[];
  private readonly ties: Ties;
  private readonly excerpts: Excerpts;
  /** For each step, the member through which its rule repeats, and how many times in a row it is then applied. */
  private readonly repeatsAt: number[] = [];
  private readonly repeats: number[] = [];
  /** For the `pass` and `join` steps that have been met. */
  private readonly passed = new Map<number, Passed>();

  constructor(
    private readonly derivation: Derivation,
    private readonly fold: boolean,
    width: number,
    private readonly showsTerminals: boolean,
  ) {
    const { steps } = derivation;
    this.lengths = lengthsOf(derivation);
    this.ties = tiesOf(derivation);
    this.excerpts = new Excerpts(derivation.grammar, valuesOf(derivation), width);
    for (const [index, step] of steps.entries()) {
      tick();
      const children = step.kind === 'rule' ? step.children : [];
      // A repetition is left out only where all else that it holds is leaves.
      const inner = children.filter((child) => !this.isLeaf(child));
      const below = inner.length === 1 && !this.ties.varies[index] ? steps[inner[0]!] : undefined;
      const same =
        step.kind === 'rule' &&
        below?.kind === 'rule' &&
        below.rule === step.rule &&
        below.alternative === step.alternative;
      this.repeatsAt.push(same ? children.indexOf(inner[0]!) : -1);
      this.repeats.push(same ? this.repeats[inner[0]!]! + 1 : 1);
    }
  }

  *rows(): Generator<Row, void> {
    const { grammar, steps, query, bindings } = this.derivation;
    const asked = scheme(query);
    const root = {
      index: steps.length - 1,
      round: 0,
      induction: undefined,
      member: () =>
        this.excerpts.notion(
          query,
          asked,
          asked.metanotions.map(([name]) => bindings.get(name)!),
          0,
        ),
    };
    const stack: (Placed & { item: Place | LeafRow })[] = [{ depth: 0, last: true, item: root }];
    /** The round in which each step was last opened. */
    const opened = new Map<number, Count>();
    while (stack.length > 0) {
      tick(ROW_TICKS);
      const { item, ...placed } = stack.pop()!;
      if ('kind' in item) {
        yield { ...placed, ...item };
        continue;
      }
      const { elided, ...place } = this.resolved(item, this.mayOmit(item));
      if (elided !== undefined) {
        yield { ...placed, ...elided };
        stack.push({ depth: placed.depth + 1, last: true, item: place });
        continue;
      }
      const step = steps[place.index]!;
      if (step.kind !== 'rule' && step.kind !== 'different') {
        const spelling =
          step.kind === 'symbol' ? (tokenIn(step.notion) ?? formatProtonotion(spellingOf(step))) : undefined;
        yield { ...placed, kind: 'leaf', notion: place.member(), spelling };
        continue;
      }
      const round = this.ties.varies[place.index] ? place.round : 0;
      const seen = opened.has(place.index) && round <= opened.get(place.index)! && !this.isLeaf(place.index);
      const vanishes = this.vanishes(place);
      const folded =
        this.fold && placed.depth > 0 && vanishes ? 'vanishes' : seen && this.mayOmit(place) ? 'as above' : undefined;
      const children = folded === undefined ? this.children(step, place) : [];
      yield {
        ...placed,
        kind: 'rule',
        step: place.index,
        notion: this.notion(place),
        rule: step.kind === 'rule' ? ruleName(grammar, grammar.rules[step.rule]!) : '%different',
        vanishes,
        folded,
        substitution: () =>
          schemeOf(grammar, step).metanotions.flatMap(([name, metanotion], at) =>
            languagesOf(grammar).get(metanotion).constant
              ? []
              : [[name, this.excerpts.value(metanotion, step.substitution[at]!, round)]],
          ),
        members: () => children.map((child) => this.memberText(child)).filter((text) => text !== ''),
      };
      if (folded !== undefined) continue;
      opened.set(place.index, round);
      for (let at = children.length - 1; at >= 0; at--)
        stack.push({ depth: placed.depth + 1, last: at === children.length - 1, item: children[at]! });
    }
  }

  private children(step: RuleStep | DifferentStep, place: Place): (Place | LeafRow)[] {
    if (step.kind === 'different') return [];
    const applied = schemeOf(this.derivation.grammar, step);
    const { round, induction } = place;
    const repetition = place.repetition ?? this.repetitionFrom(place.index);
    let at = -1;
    return applied.members.map((member) => {
      if (member.kind === 'quoted') return { kind: 'leaf', notion: '', spelling: member.spelling };
      const index = step.children[++at]!;
      const child = {
        index,
        round,
        induction,
        member: () => this.excerpts.notion(member, applied, step.substitution, round),
      };
      if (repetition === undefined || at !== this.repeatsAt[place.index]) return child;
      return { ...child, repetition: { ...repetition, shown: repetition.shown - 1 } };
    });
  }

  private repetitionFrom(index: number): Repetition | undefined {
    const elided = this.repeats[index]! - 2 * SHOWN;
    if (elided < FEWEST_ELIDED) return undefined;
    let resume = index;
    while (this.repeats[resume]! > SHOWN)
      resume = (this.derivation.steps[resume] as RuleStep).children[this.repeatsAt[resume]!]!;
    return { shown: SHOWN, elided, resume };
  }

  /** The place with inductions and `next` steps followed to a step that can be shown, skipping rounds if `skip`. */
  private resolved(place: Place, skip = true): Place {
    const { steps } = this.derivation;
    const { induction, repetition, member } = place;
    if (skip && repetition?.shown === 0) {
      const elided = { kind: 'elision', count: repetition.elided, rules: this.rulesOfRound(place.index) } as const;
      return { index: repetition.resume, round: 0, induction: undefined, member, elided };
    }
    let { index } = place;
    if (steps[index]!.kind === 'next') {
      const { rounds, body, rest } = induction!;
      const [round, count] = [add(place.round, 1), subtract(rounds, 2 * SHOWN)];
      if (skip && round === SHOWN && count >= FEWEST_ELIDED) {
        const elided = { kind: 'elision', count, rules: this.rulesOfRound(body) } as const;
        return { index: body, round: add(round, count), induction, member, elided };
      }
      if (round < rounds) return { index: body, round, induction, member };
      index = rest;
    }
    const step = steps[index]!;
    if (skip && step.kind === 'walk')
      return { index: step.children[1]!, round: 0, induction: undefined, member, elided: this.passedBy(step) };
    return step.kind === 'induction' ? { index: step.body, round: 0, induction: step, member } : { ...place, index };
  }

  private passedBy({ children: [passage] }: WalkStep): ElisionRow {
    const { grammar, steps } = this.derivation;
    const { passed } = this;
    for (const stack = [passage!]; stack.length > 0; tick()) {
      const { kind, children } = steps[stack.at(-1)!] as WalkStep;
      const missing = kind === 'join' ? children.filter((child) => !passed.has(child)) : [];
      if (missing.length > 0) stack.push(...missing);
      else if (kind === 'join') {
        const [outer, inner] = children.map((child) => passed.get(child)!) as [Passed, Passed];
        const rules = [...new Set([...outer.rules, ...inner.rules])];
        passed.set(stack.pop()!, { count: add(outer.count, inner.count), rules });
      } else {
        const body = steps[children[0]!]!;
        const rules = body.kind === 'rule' ? [ruleName(grammar, grammar.rules[body.rule]!)] : [];
        passed.set(stack.pop()!, { count: 1, rules });
      }
    }
    return { kind: 'elision', isWalk: true, ...passed.get(passage!)! };
  }

  private rulesOfRound(index: number): string[] {
    const { grammar, steps } = this.derivation;
    const names = [];
    for (
      let step = steps[index];
      step?.kind === 'rule';
      step = steps[step.children.find((child) => this.ties.nexts[child]) ?? -1]
    )
      names.push(ruleName(grammar, grammar.rules[step.rule]!));
    return names;
  }

  private memberText(child: Place | LeafRow): string {
    return 'kind' in child ? quoted(child.spelling!) : this.notion(this.resolved(child, false));
  }

  /** A notion is spaced by the head that it meets, so it reads the same as a member and on its own line. */
  private notion({ index, round, member }: Place): string {
    const step = this.derivation.steps[index]!;
    if (step.kind !== 'rule' && step.kind !== 'different') return member();
    const applied = schemeOf(this.derivation.grammar, step);
    return this.excerpts.notion(applied.head, applied, step.substitution, round);
  }

  private mayOmit(place: Place): boolean {
    return !this.showsTerminals || this.vanishes(place);
  }

  private vanishes({ index, induction }: Place): boolean {
    const parts = this.ties.nexts[index] ? [induction!.body, induction!.rest] : [index];
    return parts.every((part) => this.lengths[part] === 0);
  }

  private isLeaf(index: number): boolean {
    const step = this.derivation.steps[index]!;
    return step.kind === 'rule' ? step.children.length === 0 : !['induction', 'next', 'walk'].includes(step.kind);
  }
}

export function quoted(spelling: string): string {
  return quote(spelling);
}

export function describeElision({ count, rules, isWalk }: ElisionRow): string {
  if (isWalk) return `past ${count} element${count === 1 ? '' : 's'}, by ${rules.join(' and ')}`;
  return rules.length === 1 ? `${rules[0]}, ${count} more times` : `${count} more rounds of ${rules.join(', ')}`;
}

/** Each value may take a quarter of the width of a notion. */
export function describeSubstitution(row: RuleRow, width: number): string[] {
  return row.substitution().map(([name, value]) => `${name} = ${shortened(value, Math.ceil(width / 4)) || 'ε'}`);
}
