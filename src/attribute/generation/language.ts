/* An attribute grammar, as generation sees it. The last word on a text is the evaluator's. */
import { spareLetters } from '../../context-free/random/chance.js';
import type { Target } from '../../context-free/random/cover.js';
import { Experience } from '../../context-free/random/experience.js';
import { Growth, type Plan } from '../../context-free/random/growth.js';
import {
  gistOf,
  type Fault,
  type Language,
  type Pausing,
  type Sentence,
  type Specimen,
} from '../../context-free/random/language.js';
import type { Coverage } from '../../context-free/random/samples.js';
import { Category, measure, productionOf, type Production as Choice } from '../../context-free/random/syntax.js';
import type { Branch } from '../../context-free/random/tree.js';
import { type Diagnostic, SourceError, diagnose } from '../../source/diagnostic.js';
import type { Random } from '../../source/random.js';
import { type Budget, Exhausted } from '../budget.js';
import { Evaluator } from '../evaluate.js';
import { Rejection, ruleName } from '../failures.js';
import { type AttributeGrammar, modelOf } from '../load.js';
import { type Grammar, type Production, perGrammar, usefulProductions } from '../model/grammar.js';
import { Dictionary } from './dictionary.js';
import { Drawing } from './drawing.js';
import { Habits } from './habits.js';
import type { Word } from './partial-tree.js';
import { Enumeration } from './shortest.js';

/** A draw or an evaluation is given up after this many steps, and a thousand for each terminal. */
const STEPS_FOR_A_SENTENCE = 2_000_000;

const startOf = perGrammar((grammar): Category<Production> => {
  const categories = new Map(grammar.nonterminals.map((symbol) => [symbol, new Category<Production>()]));
  for (const source of usefulProductions(grammar)) {
    const [head, ...members] = source.symbols;
    const body = head!.isToken ? [] : source.body.map((one) => (typeof one === 'string' ? one : categories.get(one)!));
    const sites = members.map((symbol) => ({ symbol }));
    const choice = productionOf({ source, alternative: source, body, sites, isLeaf: head!.isToken, weight: 1 });
    categories.get(head!)!.productions.push(choice);
  }
  measure(categories.get(grammar.start)!);
  return categories.get(grammar.start)!;
});

export class AttributeLanguage implements Language<Production> {
  private readonly model: Grammar;
  private readonly dictionary: Dictionary;
  private readonly experience = new Experience();
  private readonly habits: Habits;
  /** Something that was passed over might have been a sentence. */
  private hasDoubts = false;

  constructor(
    private readonly grammar: AttributeGrammar,
    private readonly budget: Budget,
    private readonly random: Random,
  ) {
    this.model = modelOf(grammar);
    this.dictionary = new Dictionary(this.model, budget);
    this.habits = new Habits(random);
  }

  get start(): Category<Production> {
    return startOf(this.model);
  }

  get steps(): number {
    return this.budget.steps;
  }

  // eslint-disable-next-line require-yield -- The budget stops it, so it need not pause.
  *draw(plan: Plan<Production>): Pausing<Specimen<Production> | number | undefined> {
    const { budget, habits, random, start } = this;
    const drawing = new Drawing(this.model, this.dictionary, habits, random, budget);
    const growth = new Growth(drawing, plan, this.experience, random);
    const allowed = (STEPS_FOR_A_SENTENCE + 1000 * plan.size) * plan.stamina;
    const tree = budget.within(allowed, () => growth.from(drawing.root, start).next().value);
    const text = typeof tree === 'object' ? this.write(tree) : undefined;
    const isSentence = text !== undefined && this.verdictOn(text) === 'yes';
    habits.review(isSentence && (drawing.lateFailures === 0 || 2 * growth.terminals > plan.size));
    if (typeof tree !== 'object') return tree;
    return isSentence ? { tree, text, size: growth.terminals } : undefined;
  }

  *survey(maxLength: number = Infinity): Generator<Sentence | undefined, boolean> {
    const tried = new Set<string>();
    let size = 0;
    const judge = (words: readonly Word[]): string | undefined => {
      const { text, isFaithful } = this.dictionary.write(words);
      const verdict = tried.size < tried.add(text).size ? this.verdictOn(text) : undefined;
      this.hasDoubts ||= !isFaithful || verdict === 'undecided';
      size = words.length;
      return verdict === 'yes' ? text : undefined;
    };
    const enumeration = new Enumeration(this.model, this.dictionary, judge, this.budget);
    for (const text of enumeration.sentences(maxLength)) yield text === undefined ? text : { text, size };
    return enumeration.isComplete && !this.hasDoubts;
  }

  write(tree: Branch<Production>): string {
    const words: Word[] = [];
    for (const pending: (Branch<Production> | string)[] = [tree]; pending.length > 0; this.budget.tick()) {
      const next = pending.pop()!;
      if (typeof next === 'string') words.push({ text: next });
      else if (next.production.isLeaf) words.push({ text: next.text, token: next.production.source.symbols[0]! });
      else {
        let child = next.children.length;
        for (const one of next.production.body.toReversed())
          pending.push(typeof one === 'string' ? one : next.children[--child]!);
      }
    }
    return this.dictionary.write(words).text;
  }

  spell({ source }: Choice<Production>): string | undefined {
    const spellings = this.dictionary.spellingsOf(source.symbols[0]!);
    return spellings.draw(this.random, 1 + spareLetters(this.random, 0)) ?? spellings.first(1)[0];
  }

  // eslint-disable-next-line require-yield -- As `draw`.
  *faultsOf(text: string): Pausing<Fault[] | undefined> {
    const verdict = this.verdictOn(text);
    if (typeof verdict === 'string') return verdict === 'yes' ? [] : undefined;
    const faults: Fault[] = [];
    for (const [at, rejection] of verdict.entries()) {
      if (rejection.severity !== 'error') continue;
      // A broken condition is followed by its place in the grammar, and a syntax error is not.
      const note = verdict[at + 1];
      if (note?.severity !== 'note') return undefined;
      faults.push({ rejection, condition: `${note.line}:${note.column} ${gistOf(rejection.message, text)}` });
    }
    return faults.slice(0, 2);
  }

  mayLead(): boolean {
    return true;
  }

  describeMissing(targets: readonly Target<Production>[]): Coverage['missing'] {
    const missing = (production: Production, reason: string): Coverage['missing'][number] => ({
      ...diagnose(this.model.scheme.source, production.at, `${ruleName(production)} ${reason}`, 'warning'),
      rule: production.label,
    });
    const useful = new Set(usefulProductions(this.model));
    const useless = this.model.productions.filter((one) => !useful.has(one) && !one.symbols[0]!.isToken);
    return [
      ...useless.map((one) => missing(one, 'is in no sentence: nothing leads to it, or it has no end')),
      ...targets.map(({ production: { source }, parent }) =>
        missing(source, `is not used ${parent ? `under ${ruleName(parent.source)}` : 'at the start'}`),
      ),
    ];
  }

  /** A text with a second tree, or with no value, is no sentence. If it has faults, it gives those. */
  private verdictOn(text: string): 'yes' | 'no' | 'undecided' | readonly Diagnostic[] {
    const { budget } = this;
    try {
      const run = (): unknown => new Evaluator(this.grammar, text, {}, budget).run();
      return budget.within(STEPS_FOR_A_SENTENCE + 1000 * text.length, run) ? 'yes' : 'undecided';
    } catch (error) {
      if (error instanceof Rejection) return error.verdict === 'no' ? error.diagnostics : 'undecided';
      if (error instanceof Exhausted && error.reason === 'reach') return 'undecided';
      if (error instanceof SourceError) return 'no';
      throw error;
    }
  }
}
