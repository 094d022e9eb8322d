import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import { languagesOf, type Languages } from '../meta/languages.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import type { Hypernotion, MetanotionUse } from '../notion/hypernotion.js';
import { marksIn } from '../solve/clause.js';
import { tick } from '../source/meter.js';
import { HeadIndex } from '../unify/heads.js';
import { Planner } from '../unify/plan.js';
import { isNullable, type Form } from '../unify/sort.js';
import { Sorts } from '../unify/sorts.js';
import { Store } from '../unify/store.js';
import { Variable, type Term } from '../unify/term.js';
import { headsOf, membersOf, metaSidesOf, usesIn } from './parts.js';

/** What can become of a member. Where that is not known it is taken to be possible, so "cannot" is always true. */
export interface Prospects {
  readonly heads: readonly HyperRule[];
  readonly terminal: boolean;
  /** Whether it can vanish with no rule: it has no marks left, or is the head of a `%different` line. */
  readonly empty: boolean;
}

const QUOTED: Prospects = { heads: [], terminal: true, empty: false };
const NONE: Prospects = { heads: [], terminal: false, empty: false };

/** Which heads each member can meet, as the engine's unifier judges. It works out only what it is asked. */
export class CrossReferences {
  readonly languages: Languages;
  private readonly planner: Planner;
  private readonly forms = new Map<Hypernotion, Form>();
  private readonly known = new Map<Hypernotion, Prospects>();
  /** The rules that stand for some production rule. */
  private readonly rules: readonly HyperRule[];
  private readonly index: HeadIndex;
  private readonly terminals: readonly Form[];

  /** `earlier` is for the same grammar but for some heads. What it has worked out is used again. */
  constructor(
    readonly grammar: Grammar,
    earlier?: CrossReferences,
  ) {
    this.languages = earlier?.languages ?? languagesOf(grammar);
    this.planner = earlier?.planner ?? new Planner(new Sorts(grammar));
    this.terminals = earlier?.terminals ?? terminalForms(grammar, this.planner.sorts);
    this.rules = grammar.rules.filter((rule) => rule.alternatives.some((members) => this.isLive(rule, members)));
    this.index = new HeadIndex(
      this.planner,
      this.rules.map(({ head }) => this.formOf(head)),
    );
  }

  /** For any hypernotion, in the grammar or not. */
  of(member: Member): Prospects {
    tick();
    if (member.kind === 'quoted') return QUOTED;
    if (!this.known.has(member)) this.known.set(member, this.barrenIn(member) ? NONE : this.prospectsOf(member));
    return this.known.get(member)!;
  }

  /** False only if the two have no instance in common. */
  meet(member: Hypernotion, head: Hypernotion): boolean {
    tick(10);
    if (this.barrenIn(member) || this.barrenIn(head)) return false;
    return this.planner.meets(this.formOf(member), this.formOf(head), true) && this.valuesAgree(member, head);
  }

  /** Whether an alternative yields production rules at all. */
  isLive({ head }: HyperRule, members: readonly Member[]): boolean {
    tick(10);
    return !this.barrenIn(head) && !members.some((member) => this.barrenIn(member));
  }

  /** A metanotion in the member that has no protonotion, so that the member stands for no notion at all. */
  barrenIn(member: Member): MetanotionUse | undefined {
    return usesIn([member]).find(({ metanotion }) => this.languages.get(metanotion).empty);
  }

  private prospectsOf(member: Hypernotion): Prospects {
    const form = this.formOf(member);
    const rules = form.length === 0 ? [] : this.index.meeting(form).map((at) => this.rules[at]!);
    return {
      heads: rules.filter(({ head }) => this.valuesAgree(member, head)),
      terminal: this.terminals.some((terminal) => this.planner.meets(form, terminal)),
      empty: isNullable(form) || this.grammar.different.some(({ head }) => this.meet(member, head)),
    };
  }

  private formOf(hypernotion: Hypernotion): Form {
    const { sorts } = this.planner;
    let form = this.forms.get(hypernotion);
    if (form === undefined) {
      form = sorts.piecesOf(hypernotion).map((piece) => {
        if (typeof piece === 'string') return piece;
        return 'metanotion' in piece ? sorts.get(piece.metanotion) : sorts.ofMark(piece.mark);
      });
      this.forms.set(hypernotion, form);
    }
    return form;
  }

  /** A form does not say that `A is A` has one value twice, how long a run is, or which mark a token has. */
  private valuesAgree(member: Hypernotion, head: Hypernotion): boolean {
    const { sorts } = this.planner;
    const saysMore = (hypernotion: Hypernotion): boolean => {
      const slots = this.formOf(hypernotion).filter((item) => typeof item !== 'string');
      return slots.length > new Set(usesIn([hypernotion]).map(({ name }) => name)).size;
    };
    if (!saysMore(member) && !saysMore(head)) return true;
    const store = new Store(this.planner);
    const termOf = (hypernotion: Hypernotion): Term => {
      const unknowns = new Map(usesIn([hypernotion]).map((use) => [use.name, new Variable(sorts.get(use.metanotion))]));
      const pieces = sorts.piecesOf(hypernotion).map((piece) => {
        if (typeof piece === 'string') return piece;
        return 'metanotion' in piece ? unknowns.get(piece.name)! : store.tally(piece.mark, piece.count);
      });
      return store.join(pieces);
    };
    try {
      return store.unify(termOf(member), termOf(head));
    } catch (error) {
      if (error instanceof OutOfReach) return true;
      throw error;
    }
  }
}

function terminalForms(grammar: Grammar, sorts: Sorts): Form[] {
  const declared = [...grammar.symbols, ...grammar.tokens.keys()].map((name) => sorts.get(name));
  const forms: Form[] = declared.flatMap((sort) => (sort.language!.empty ? [] : [[sort.plus]]));
  if (!grammar.implicitSymbols) return forms;
  const alphabet = marksIn([...headsOf(grammar), ...membersOf(grammar), ...metaSidesOf(grammar)]);
  return alphabet.size === 0 ? forms : [...forms, [sorts.sequences(alphabet), SYMBOL]];
}

export function isBlind({ heads, terminal, empty }: Prospects): boolean {
  return heads.length === 0 && !terminal && !empty;
}
