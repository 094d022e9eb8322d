import type { Grammar } from '../grammar/grammar.js';
import { countOf, type Count } from '../notion/count.js';
import type { Series } from '../notion/series.js';
import { readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { tick } from '../source/meter.js';
import { shortened } from '../source/shortened.js';
import type { Source } from '../source/source.js';
import type { Step, Value, WalkStep } from './derivation.js';
import { DigitReader } from './digits.js';
import { Fields, has, isObject } from './fields.js';
import { FORMAT, MAX_DERIVATION_BYTES, arityOf, readValue, ruleKey, storedRule, type StoredRule } from './format.js';
import { WALK_STEPS, differentOf, schemeOf, type Applied, type Scheme } from './instance.js';
import { readParameter } from './parameter.js';

/** A file that has the right shape. Nothing is known yet of whether it is true. */
export interface Claim {
  readonly source: Source;
  readonly query: string;
  readonly bindings: ReadonlyMap<string, number>;
  readonly sentence: string | undefined;
  /** Each refers only to values before it. */
  readonly values: readonly Value[];
  /** Each refers only to steps before it. */
  readonly steps: readonly Step[];
  /** What is wrong with each step whose rule the grammar lacks, or that gives values to other names than it has. */
  readonly misfits: ReadonlyMap<number, string>;
  /** Where a step or a field stands in the file. */
  offsetOf(place: number | string): number;
}

const FIELDS = new Set(['format', 'version', 'query', 'bindings', 'sentence', 'rules', 'values', 'steps']);

/** Throws a `SourceError` if the content is no saved derivation. */
export function loadClaim(grammar: Grammar, content: string | Uint8Array, name: string): Claim {
  const source = readSource(content, name, MAX_DERIVATION_BYTES);
  const file = parseJson(source);
  if (!isObject(file) || file.format !== FORMAT)
    throw new SourceError([diagnose(source, 0, `this is not a saved derivation: its "format" is not "${FORMAT}"`)]);
  const fields = new Fields(source, file);
  if (file.version !== 1 && file.version !== 2 && file.version !== 3)
    fields.field('version', () => fields.refuse('this release reads versions 1 to 3; a later one may read this file'));
  for (const name of Object.keys(file))
    if (!FIELDS.has(name)) fields.field(name, () => fields.refuse('there is no such field'));
  const loader = new Loader(grammar, fields);
  const offsetOfStep = file.version === 1 ? loader.version1() : loader.packed(file.version === 3);
  const { values, steps, misfits } = loader;
  if (steps.length === 0) fields.refuse('expected at least one step');
  return {
    source,
    values,
    steps,
    misfits,
    query: fields.field('query', (query) => fields.text(query)),
    bindings: fields.field('bindings', (bindings) => loader.named(bindings)),
    sentence: fields.field('sentence', (sentence) => (sentence === undefined ? undefined : fields.text(sentence))),
    offsetOf: (place) => (typeof place === 'number' ? offsetOfStep(place) : fields.offsetOf(place)),
  };
}

/** The values of a scheme's metanotions in their order; or what is wrong, if the names are others. */
export function inOrder({ metanotions }: Scheme, named: ReadonlyMap<string, number>): number[] | string {
  const names = new Map(metanotions);
  for (const name of named.keys())
    if (!names.has(name)) return `it gives a value to ${shortened(name, 40)}, which does not occur in it`;
  for (const name of names.keys()) if (!named.has(name)) return `it gives no value to ${name}`;
  return metanotions.map(([name]) => named.get(name)!);
}

/** An entry of `rules`: how many values and children its steps have, and how to make one. */
interface Entry {
  readonly values: number;
  readonly children: number;
  readonly applied?: Applied;
  step(substitution: readonly number[], children: readonly number[]): Step;
}

const NONE: readonly number[] = [];

class Loader {
  values: Value[] = [];
  readonly steps: Step[] = [];
  readonly misfits: Map<number, string> = new Map();
  private readonly known = new Map<string, Applied>();

  constructor(
    private readonly grammar: Grammar,
    private readonly fields: Fields,
  ) {
    const all: Applied[] = grammar.rules.flatMap(({ index, alternatives }) =>
      alternatives.map((_, alternative) => ({ kind: 'rule' as const, rule: index, alternative })),
    );
    for (const line of differentOf(grammar).keys()) all.push({ kind: 'different', line });
    for (const applied of all.reverse())
      this.known.set(applied.kind + ruleKey(storedRule(schemeOf(grammar, applied))), applied);
  }

  /** Each step is an object. Gives the offset of a step. */
  version1(): (step: number) => number {
    const { fields, steps } = this;
    const rules = fields.table('rules', (entry) => this.rule(entry) ?? fields.refuse('expected "head" and "members"'));
    const values = (this.values = fields.table('values', (entry) => this.marks(entry)));
    const stepOf = (entry: unknown, index: number): Step => {
      const earlier = (child: unknown): number => fields.below(child, index, 'an earlier step');
      if (has(entry, 'rule', 'with', 'children')) {
        const { applied, step } = rules[fields.below(entry.rule, rules.length, 'a rule')]!;
        const named = this.named(entry.with);
        const substitution = applied ? inOrder(schemeOf(this.grammar, applied), named) : NONE;
        if (typeof substitution === 'string') this.misfits.set(index, substitution);
        return step(typeof substitution === 'string' ? NONE : substitution, fields.list(entry.children).map(earlier));
      }
      if (has(entry, 'symbol', 'declared') && typeof entry.declared === 'boolean')
        return { kind: 'symbol', notion: values[this.value(entry.symbol)]!, declared: entry.declared };
      if (has(entry, 'rounds', 'body', 'rest')) {
        const rounds = this.rounds(entry.rounds);
        return { kind: 'induction', rounds, body: earlier(entry.body), rest: earlier(entry.rest) };
      }
      return this.bare(entry);
    };
    fields.table('steps', (entry, index) => steps.push(stepOf(entry, index)));
    return (step) => fields.offsetOf('steps', step);
  }

  /** Steps are lines of digits, in version 2 and with `walks` in version 3. Gives the offset of a step's line. */
  packed(walks: boolean): (step: number) => number {
    const { fields, steps } = this;
    const rules = fields.table(
      'rules',
      (entry) => this.rule(entry) ?? (walks ? walkEntry(entry) : undefined) ?? this.otherEntry(entry),
    );
    this.values = fields.table('values', (entry, index) => {
      const parameter = walks && typeof entry === 'string' && readParameter(entry);
      if (parameter) return [parameter];
      if (!Array.isArray(entry)) return this.marks(entry);
      return entry.flatMap((part): Value => {
        return typeof part === 'string' ? this.marks(part) : [fields.below(part, index, 'an earlier value')];
      });
    });
    const latest = rules.map(({ values }): readonly number[] => new Array<number>(values).fill(0));
    const children = rules.map(({ children }) => new Array<number>(children).fill(0));
    const ends = fields.table('steps', (line) => {
      const digits = new DigitReader(fields.text(line));
      const nextValue = (before: number): number => this.value(before + digits.readSigned());
      const nextChild = (): number => fields.below(steps.length - 1 - digits.read(), steps.length, 'an earlier step');
      while (!digits.done) {
        tick();
        const at = fields.below(digits.read(), rules.length, 'a rule');
        const entry = rules[at]!;
        if (entry.values > 0) latest[at] = latest[at]!.map(nextValue);
        steps.push(entry.step(latest[at]!, entry.children > 0 ? children[at]!.map(nextChild) : NONE));
      }
      return steps.length;
    });
    return (step) =>
      fields.offsetOf(
        'steps',
        ends.findIndex((end) => step < end),
      );
  }

  named(names: unknown): Map<string, number> {
    if (!isObject(names)) return this.fields.refuse('expected an object from metanotions to the numbers of values');
    return new Map(Object.entries(names).map(([name, index]) => [name, this.value(index)]));
  }

  private rule(entry: unknown): Entry | undefined {
    if (!has(entry, 'head', 'members')) return undefined;
    const members = this.fields.list(entry.members).map((member) => this.fields.text(member));
    const rule = { head: this.fields.text(entry.head), members };
    return this.applying('rule', rule, `rule "${shortened(`${rule.head}: ${members.join(', ')}.`, 200)}"`);
  }

  private otherEntry(entry: unknown): Entry {
    if (has(entry, 'different')) {
      const head = this.fields.text(entry.different);
      return this.applying('different', { head, members: [] }, `line "%different ${shortened(head, 200)}"`);
    }
    if (has(entry, 'rounds')) {
      const rounds = this.rounds(entry.rounds);
      return {
        values: 0,
        children: 2,
        step: (_, [body, rest]) => ({ kind: 'induction', rounds, body: body!, rest: rest! }),
      };
    }
    const step: Step =
      has(entry, 'symbol', 'declared') && typeof entry.declared === 'boolean'
        ? { kind: 'symbol', notion: this.marks(entry.symbol), declared: entry.declared }
        : this.bare(entry);
    return { values: 0, children: 0, step: () => step };
  }

  /** A step whose rule the grammar lacks is a misfit, and its `rule` is -1. */
  private applying(kind: Applied['kind'], stored: StoredRule, description: string): Entry {
    const applied = this.known.get(kind + ruleKey(stored));
    const step: Entry['step'] = (substitution, children) => {
      if (applied?.kind === 'different') return { kind: 'different', line: applied.line, substitution };
      if (applied === undefined) this.misfits.set(this.steps.length, `the grammar has no ${description}`);
      return {
        kind: 'rule',
        rule: applied?.rule ?? -1,
        alternative: applied?.alternative ?? -1,
        substitution,
        children,
      };
    };
    return { ...arityOf(stored), ...(applied && { applied }), step };
  }

  private bare(entry: unknown): Step {
    for (const kind of ['empty', 'next'] as const) if (has(entry, kind) && entry[kind] === true) return { kind };
    return this.fields.refuse('this is no kind of step');
  }

  private value(index: unknown): number {
    return this.fields.below(index, this.values.length, 'a value');
  }

  private marks(entry: unknown): Series {
    return readValue(this.fields.text(entry)) ?? this.fields.refuse('expected small marks and runs');
  }

  private rounds(entry: unknown): Count {
    const text = this.fields.text(entry);
    return /^[1-9]\d*$/.test(text)
      ? countOf(BigInt(text))
      : this.fields.refuse('expected "rounds" to be a positive number');
  }
}

/** A parameter has a number of two digits at most, and a walk has a value for each, and its list. */
const MOST_WALK_VALUES = 101;

function walkEntry(entry: unknown): Entry | undefined {
  const kind = (Object.keys(WALK_STEPS) as WalkStep['kind'][]).find((each) => has(entry, each));
  if (kind === undefined) return undefined;
  const [[fixed, children], given] = [WALK_STEPS[kind], (entry as Record<string, unknown>)[kind]];
  const values = fixed ?? (given as number);
  if (fixed === undefined ? !Number.isInteger(given) || values < 1 || values > MOST_WALK_VALUES : given !== true)
    return undefined;
  return { values, children, step: (substitution, children) => ({ kind, substitution, children }) };
}

function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of/.test(message) ? source.text.length : 0));
    const problem = offset >= source.text.length ? 'it ends too soon' : 'it is not valid JSON';
    throw new SourceError([diagnose(source, offset, `this is not a saved derivation: ${problem}`)]);
  }
}
