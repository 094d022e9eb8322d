import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import { Instances } from '../meta/instances.js';
import { languagesOf, type Languages } from '../meta/languages.js';
import type { Hypernotion, MetanotionUse } from '../notion/hypernotion.js';
import { tick } from '../source/meter.js';
import { HeadIndex } from './heads.js';
import { textOf, usesIn } from './parts.js';

/** What can become of a member. Where that is not known it is taken to be possible, so "cannot" is always true. */
export interface Prospects {
  readonly heads: readonly HyperRule[];
  readonly terminal: boolean;
  /** Whether it can vanish with no rule: it has no marks left, or is the head of a `%different` line. */
  readonly empty: boolean;
}

const QUOTED: Prospects = { heads: [], terminal: true, empty: false };
const NONE: Prospects = { heads: [], terminal: false, empty: false };

/** Which heads each member can meet. */
export class Links {
  readonly languages: Languages;
  /** The rules that stand for some production rule. */
  private readonly rules: readonly HyperRule[];
  private readonly index: HeadIndex;
  private readonly known = new Map<Instances, Prospects>();
  /** By hypernotion, and by its text, with the digits of its metanotions in a standard form. */
  private readonly instances = new Map<Hypernotion | string, Instances>();
  private readonly verdicts = new Map<Instances, Map<Instances, boolean>>();

  /** `earlier` is for the same grammar but for some heads. What it has worked out is used again. */
  constructor(
    readonly grammar: Grammar,
    earlier?: Links,
  ) {
    this.languages = earlier?.languages ?? languagesOf(grammar);
    if (earlier) [this.instances, this.verdicts] = [earlier.instances, earlier.verdicts];
    this.rules = grammar.rules.filter((rule) => rule.alternatives.some((members) => this.isLive(rule, members)));
    this.index = new HeadIndex(this.rules.map(({ head }) => this.instancesOf(head)));
  }

  /** For any hypernotion, in the grammar or not. */
  of(member: Member): Prospects {
    if (member.kind === 'quoted') return QUOTED;
    const instances = this.instancesOf(member);
    if (!this.known.has(instances)) this.known.set(instances, this.barrenIn(member) ? NONE : this.prospectsOf(member));
    return this.known.get(instances)!;
  }

  /** False only if the two have no instance in common. */
  meet(member: Hypernotion, head: Hypernotion): boolean {
    const [one, other] = [this.instancesOf(member), this.instancesOf(head)];
    const row = this.verdicts.get(one) ?? this.verdicts.set(one, new Map()).get(one)!;
    tick();
    return row.get(other) ?? row.set(other, one.meets(other)).get(other)!;
  }

  /** Whether an alternative yields production rules at all. */
  isLive({ head }: HyperRule, members: readonly Member[]): boolean {
    return !this.barrenIn(head) && !members.some((member) => this.barrenIn(member));
  }

  /** A metanotion in the member that has no protonotion, so that the member stands for no notion at all. */
  barrenIn(member: Member): MetanotionUse | undefined {
    return usesIn([member]).find(({ metanotion }) => this.languages.get(metanotion).empty);
  }

  instancesOf(hypernotion: Hypernotion): Instances {
    let instances = this.instances.get(hypernotion);
    if (instances !== undefined) return instances;
    const names = usesIn([hypernotion]).map(({ name }) => name);
    const numbers = new Map(names.map((name, at) => [name, at]));
    const text = `${hypernotion.parts.map(textOf).join(' ')} :${names.map((name) => numbers.get(name)).join()}`;
    instances = this.instances.get(text) ?? new Instances(this.languages, hypernotion);
    this.instances.set(text, instances).set(hypernotion, instances);
    return instances;
  }

  private prospectsOf(member: Hypernotion): Prospects {
    const { implicitSymbols, symbols, tokens, different } = this.grammar;
    const instances = this.instancesOf(member);
    const isSymbol = (name: string): boolean => {
      const use: MetanotionUse = { kind: 'metanotion', name, metanotion: name, offset: 0, spaced: false };
      const alone: Hypernotion = { kind: 'hypernotion', offset: 0, parts: [use] };
      return !this.barrenIn(alone) && this.meet(member, alone);
    };
    const candidates = instances.ground?.length === 0 ? [] : this.index.candidates(instances);
    return {
      heads: candidates.map((at) => this.rules[at]!).filter(({ head }) => this.meet(member, head)),
      terminal:
        (implicitSymbols && instances.mayEndWith(SYMBOL)) ||
        (tokens.size > 0 && instances.mayBeOneToken) ||
        symbols.some(isSymbol),
      empty: instances.mayBeEmpty || different.some(({ head }) => this.meet(member, head)),
    };
  }
}

export function isBlind({ heads, terminal, empty }: Prospects): boolean {
  return heads.length === 0 && !terminal && !empty;
}
