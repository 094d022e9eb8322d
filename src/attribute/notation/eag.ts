import {
  type Expression,
  type OutputItem,
  type ProductionDeclaration,
  type Scheme,
  application,
  occurrence,
} from '../model/scheme.js';
import { functionsOf } from '../values/operations.js';
import { ordinalOf } from '../wording.js';
import { type Domain, NUMBER, showDomain } from './domains.js';
import { type Clause, type EagSyntax, type RuleForm, type SymbolForm, readEagSyntax } from './eag-syntax.js';
import type { Formula } from './formula.js';
import { withFreshMarkers } from './markers.js';
import { Operators } from './precedence.js';
import type { Problems } from './problems.js';
import { checkProductionCount, checkProductionSize } from './resolve.js';
import { Transformations } from './transformations.js';
import { type AttributePosition, type Entry, Vocabulary } from './vocabulary.js';

/** Reads an extended attribute grammar, or translation grammar, and converts it to an ordinary one. */
export function readEag(problems: Problems): Scheme {
  const file = readEagSyntax(problems);
  checkProductionCount(file.input.rules, problems);
  checkProductionCount([...file.input.rules, ...file.output.rules.filter(({ label }) => !label)], problems);
  const vocabulary = new Vocabulary(file, problems);
  const nonterminals = [...vocabulary.entries.values()].map(({ declaration }) => declaration);
  const terminals = file.input.rules.map(({ body }) => body.flatMap(({ terminal, name }) => (terminal ? name : [])));
  const operators = new Operators(file.precedence, nonterminals, terminals, problems);
  const productions = pairRules(file, vocabulary, problems).flatMap(([input, output], index) => {
    const production = problems.attempt(() => new RuleConversion(vocabulary, problems).convert(input, output, index));
    return production === undefined ? [] : { ...production, prec: input.prec && operators.named(input.prec) };
  });
  const precedence = operators.finish();
  const startForm = file.start ?? file.input.rules[0]!.head;
  const start = problems.attempt(() => vocabulary.entry(startForm).declaration)!;
  if (start?.attributes.some(({ inherited }) => inherited)) {
    problems.note(startForm.at, `the start symbol <${start.name}> cannot have inherited attributes`);
  }
  problems.raise();
  const { source, slips } = problems;
  const { libraries, layout } = file;
  const parts = withFreshMarkers(nonterminals, productions);
  return { source, start, ...parts, operations: [], libraries, circular: [], precedence, layout, slips };
}

/** An output rule goes with the input rule of the same label. That of an output-only nonterminal gets an empty one. */
function pairRules(file: EagSyntax, vocabulary: Vocabulary, problems: Problems): [RuleForm, RuleForm?][] {
  const pairs = file.input.rules.map((rule): [RuleForm, RuleForm?] => [rule, rule.output]);
  const byLabel = new Map<string, [RuleForm, RuleForm?]>();
  for (const pair of pairs) {
    const { label } = pair[0];
    if (label && byLabel.has(label.text)) problems.note(label.at, `another rule has the label (${label.text}) already`);
    if (label) byLabel.set(label.text, pair);
  }
  for (const rule of file.output.rules) {
    const { label, head, at } = rule;
    const pair = label && byLabel.get(label.text);
    if (pair === undefined && vocabulary.entries.get(head.name)!.outputOnly) {
      pairs.push([{ label, head: { ...head, positions: [] }, body: [], clauses: [], at }, rule]);
    } else if (pair === undefined)
      problems.note(at, `this output rule needs the label of an input rule for <${head.name}>`);
    else if (pair[0].head.name !== head.name) problems.note(at, `rule (${label!.text}) is for <${pair[0].head.name}>`);
    else if (pair[1] !== undefined) problems.note(at, `rule (${label!.text}) has an output rule already`);
    else pair[1] = rule;
  }
  problems.raise();
  return pairs;
}

/** A nonterminal's form, and its position in the production. */
type Placed = readonly [form: SymbolForm, position: number];

/** If a rule's head inherits a sequence, and hands the first element to a member: that member's name. */
function receiverOf({ kind, text, operands: [first] }: Formula, placed: readonly Placed[]): string | undefined {
  if ((kind !== 'sequence' && text !== '^') || first?.kind !== 'name') return undefined;
  const inherits = ([{ positions }, position]: Placed): boolean =>
    position > 0 && positions.some(({ inherited, filler }) => inherited && filler.text === first.text);
  return placed.find(inherits)?.[0].name;
}

class RuleConversion {
  private readonly transformations: Transformations;
  /** By position. */
  private readonly entries: Entry[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly problems: Problems,
  ) {
    this.transformations = new Transformations(vocabulary, problems);
  }

  convert(input: RuleForm, outputRule: RuleForm | undefined, index: number): ProductionDeclaration {
    const { entries, problems } = this;
    const { at } = input;
    const placed: Placed[] = [[input.head, entries.push(this.vocabulary.entry(input.head)) - 1]];
    const body = input.body.map((form) => {
      if (form.ordinal !== undefined) problems.fail(form.at, 'only an output rule numbers its nonterminals');
      if (form.terminal)
        return form.positions.length === 0 ? form.name : problems.fail(form.at, 'this terminal has no attributes');
      const entry = this.vocabulary.entry(form);
      if (entry.outputOnly) problems.fail(form.at, `<${form.name}> has only output rules`);
      placed.push([form, entries.push(entry) - 1]);
      return entry.declaration;
    });
    const head = entries[0]!.declaration;
    checkProductionSize([head, ...body], at, problems);
    // The input rule is done first, so it cannot see the variables of the output rule.
    this.transform(placed, input.clauses, 'input');
    const output = outputRule && this.output(outputRule);
    for (const { declaration } of entries.slice(placed.length)) body.push(declaration);
    checkProductionSize([head, ...body], at, problems);
    this.copyOutputAttributes(outputRule?.at ?? at);
    const { equations, conditions } = this.transformations;
    return { label: input.label?.text ?? String(index + 1), head, body, equations, conditions, output, at };
  }

  private transform(placed: readonly Placed[], clauses: readonly Clause[], side: 'input' | 'output'): void {
    const { entries, transformations } = this;
    for (const [form, position] of placed) {
      this.vocabulary.checkArrows(
        form,
        entries[position]![side],
        side === 'input' ? 'vocabulary' : 'output vocabulary',
      );
    }
    for (const defining of [true, false]) {
      for (const [form, position] of placed) {
        const { [side]: declared } = entries[position]!;
        declared.forEach(({ inherited, domain, attribute }, index) => {
          if ((inherited === (position === 0)) !== defining) return;
          const { filler } = form.positions[index]!;
          const akin = declared.filter((one) => showDomain(one.domain) === showDomain(domain));
          const ordinal = akin.length > 1 ? `${ordinalOf(akin.indexOf(declared[index]!) + 1)} ` : '';
          const name = `the ${ordinal}${domain.kind === 'named' ? domain.name.toLowerCase() : domain.kind} of <${form.name}>`;
          const receiver = position === 0 ? receiverOf(filler, placed) : undefined;
          if (defining)
            transformations.define(filler, domain, this.read(position, attribute, domain, form.at), name, receiver);
          else transformations.apply(filler, domain, occurrence(position, attribute));
        });
      }
      if (defining) transformations.follow(clauses);
    }
  }

  private read(position: number, attribute: number, domain: Domain, at: number): Expression {
    const value = occurrence(position, attribute);
    const isNumeral = this.entries[position]!.declaration.pattern && this.vocabulary.domains.fits(domain, NUMBER);
    return isNumeral ? application(functionsOf(this.vocabulary.libraries).get('numeral')!, [value], at) : value;
  }

  private output({ head, body, clauses, at }: RuleForm): OutputItem[] {
    const placed = new Map<SymbolForm, number>([[head, 0]]);
    checkProductionSize(['', ...body.map(({ name }) => name)], at, this.problems);
    for (const form of body) if (!form.terminal) placed.set(form, this.place(form, [...placed.values()]));
    // A form with no attributes leaves them to be copied.
    this.transform(
      [...placed].filter(([form]) => form.positions.length > 0),
      clauses,
      'output',
    );
    return body.map((form) => {
      if (!form.terminal) return placed.get(form)!;
      const positions = this.vocabulary.outputSymbol(form);
      this.vocabulary.checkArrows(form, positions, 'output vocabulary');
      const attributes = positions.map(({ domain }, index) =>
        this.transformations.apply(form.positions[index]!.filler, domain),
      );
      return { symbol: form.name, attributes };
    });
  }

  /** The position that a nonterminal of an output rule stands for: the first of its name that is still free. */
  private place(form: SymbolForm, taken: readonly number[]): number {
    const { entries, problems } = this;
    const entry = this.vocabulary.entry(form);
    if (entry.outputOnly) return entries.push(entry) - 1;
    const candidates = [...entries.keys()].filter((position) => position > 0 && entries[position] === entry);
    const position =
      form.ordinal === undefined ? candidates.find((one) => !taken.includes(one)) : candidates[form.ordinal - 1];
    if (position === undefined)
      return problems.fail(form.at, `the input rule has no <${form.name}> for this one to stand for`);
    if (taken.includes(position) && form.positions.length > 0) {
      problems.fail(form.at, `this <${form.name}> has been given its attributes already`);
    }
    return position;
  }

  /** The paper omits output rules that merely copy. Each attribute is taken from the one source of its domain. */
  private copyOutputAttributes(at: number): void {
    const { entries, vocabulary } = this;
    const { equations } = this.transformations;
    const all = entries.flatMap(({ output }, position) => output.map((one) => ({ ...one, position })));
    type Located = AttributePosition & { position: number };
    const akin = (a: Located, b: Located): boolean =>
      a.inherited === b.inherited &&
      vocabulary.domains.fits(a.domain, b.domain) &&
      vocabulary.domains.fits(b.domain, a.domain);
    const rank = (one: Located): number =>
      all.filter((other) => other.position === one.position && akin(other, one)).indexOf(one);
    for (const wanted of all) {
      const { position, attribute, inherited, domain } = wanted;
      if (inherited !== position > 0) continue;
      if (equations.some(({ target }) => target.position === position && target.attribute === attribute)) continue;
      const sources = all.filter(
        (one) => one.position > 0 !== position > 0 && akin(one, wanted) && rank(one) === rank(wanted),
      );
      if (sources.length !== 1) {
        const name = `${inherited ? '↓' : '↑'} ${showDomain(domain)} of <${entries[position]!.declaration.name}>`;
        this.problems.fail(at, `an output rule must give the ${name}: there is no one attribute here to copy it from`);
      }
      equations.push({
        target: occurrence(position, attribute),
        expression: occurrence(sources[0]!.position, sources[0]!.attribute),
        at,
      });
    }
  }
}
