import { KEYWORDS } from '../model/print.js';
import { type Attribute, type NonterminalDeclaration, TOKEN_ATTRIBUTES } from '../model/scheme.js';
import { suggestion } from '../wording.js';
import { type Domain, Domains, NAME, NUMBER, showDomain } from './domains.js';
import type { EagSyntax, SymbolForm } from './eag-syntax.js';
import type { Problems } from './problems.js';
import { checkProductionSize } from './resolve.js';

export interface AttributePosition {
  readonly inherited: boolean;
  readonly domain: Domain;
  /** The attribute that it becomes. */
  readonly attribute: number;
}

/** A nonterminal or a token, with its attribute-positions in the input grammar and in the output grammar. */
export interface Entry {
  readonly declaration: NonterminalDeclaration;
  readonly input: readonly AttributePosition[];
  readonly output: readonly AttributePosition[];
  /** It has output rules of its own, and no input rule. It reads nothing. */
  readonly outputOnly: boolean;
}

/** The symbols, variables and domains that an extended attribute grammar declares. */
export class Vocabulary {
  readonly domains: Domains;
  readonly libraries: readonly string[];
  readonly entries: Map<string, Entry> = new Map();
  private readonly outputSymbols = new Map<string, AttributePosition[]>();
  private readonly variables = new Map<string, Domain>();

  constructor(
    file: EagSyntax,
    private readonly problems: Problems,
  ) {
    this.libraries = file.libraries;
    this.domains = new Domains(file.domains, problems);
    for (const { names, domain } of file.variables) {
      this.domains.admit(domain);
      for (const { text, at } of names) {
        if (this.variables.has(text)) problems.note(at, `the variable ${text} is declared twice`);
        this.variables.set(text, domain);
      }
    }
    const input = this.index(file.input.vocabulary);
    const output = this.index(file.output.vocabulary.filter(({ terminal }) => !terminal));
    for (const [name, form] of this.index(file.output.vocabulary.filter(({ terminal }) => terminal))) {
      if (form.positions.some(({ inherited }) => !inherited))
        problems.note(form.at, 'an output symbol can only inherit');
      this.outputSymbols.set(name, positionsOf(form, 0));
    }
    problems.raise();

    const inputHeads = new Set(file.input.rules.map(({ head }) => head.name));
    const heads = [...file.input.rules, ...file.output.rules].map(({ head }) => head);
    for (const { name, at } of [...heads, ...[...input.values()].filter(({ pattern }) => pattern)]) {
      if (this.entries.has(name)) continue;
      const pattern = input.get(name)?.pattern;
      const own = positionsOf(input.get(name), 0);
      const added = positionsOf(output.get(name), own.length);
      const attributes = pattern ? TOKEN_ATTRIBUTES : attributesOf([...own, ...added]);
      const declaration = { name, attributes, pattern, at };
      this.entries.set(name, { declaration, input: own, output: added, outputOnly: !pattern && !inputHeads.has(name) });
    }
    for (const form of input.values()) this.checkInputForm(form, inputHeads);
    for (const { name, pattern, at } of output.values()) {
      if (pattern || input.get(name)?.pattern) problems.note(at, 'the output vocabulary can have no tokens');
      else if (!this.entries.has(name))
        problems.note(at, `<${name}> has no rule; an output symbol is written <"${name}">`);
    }
    problems.raise();
  }

  /** `TYPE1` needs no declaration beside that of `TYPE`. */
  variable(name: string): Domain | undefined {
    return this.variables.get(name) ?? this.variables.get(name.replace(/(?<!\d)\d+$/, ''));
  }

  entry({ name, terminal, at }: SymbolForm): Entry {
    if (terminal) this.problems.fail(at, 'a nonterminal is needed here');
    return (
      this.entries.get(name) ??
      this.problems.fail(at, `<${name}> has no rule, and is no token${suggestion(name, this.entries.keys())}`)
    );
  }

  outputSymbol({ name }: SymbolForm): readonly AttributePosition[] {
    return this.outputSymbols.get(name) ?? [];
  }

  /** Checks that a form has the arrows that its vocabulary gives it. */
  checkArrows(form: SymbolForm, positions: readonly AttributePosition[], vocabulary: string): void {
    const arrows = (list: readonly { inherited: boolean }[]): string => list.map(arrowOf).join();
    if (arrows(form.positions) === arrows(positions)) return;
    const name = form.terminal ? `"${form.name}"` : form.name;
    const declared = positions.map((position) => ` ${arrowOf(position)} ${showDomain(position.domain)}`).join('');
    this.problems.fail(form.at, `these attributes do not match the ${vocabulary}, which has <${name}${declared}>`);
  }

  private index<Form extends SymbolForm<Domain>>(forms: readonly Form[]): Map<string, Form> {
    const byName = new Map<string, Form>();
    for (const form of forms) {
      if (byName.has(form.name)) this.problems.note(form.at, `<${form.name}> is in this vocabulary twice`);
      byName.set(form.name, form);
      for (const { filler } of form.positions) this.domains.admit(filler);
      const attributes = form.positions.map(({ inherited }) => ({ name: '', inherited }));
      this.problems.attempt(() => checkProductionSize([{ ...form, attributes }], form.at, this.problems));
    }
    return byName;
  }

  private checkInputForm(form: EagSyntax['input']['vocabulary'][number], heads: ReadonlySet<string>): void {
    const { name, pattern, positions, at } = form;
    const isText = ({ inherited, filler }: (typeof positions)[number]): boolean =>
      !inherited && (this.domains.fits(filler, NUMBER) || this.domains.fits(NAME, filler));
    if (form.terminal) this.problems.note(at, 'a terminal in quotes has no attributes, and needs no declaration');
    else if (pattern && heads.has(name)) this.problems.note(at, `<${name}> is a token, so it can have no rule`);
    else if (!pattern && !heads.has(name)) this.problems.note(at, `<${name}> has no rule and no pattern`);
    else if (pattern && (positions.length > 1 || !positions.every(isText))) {
      this.problems.note(at, 'a token has at most one attribute: ↑ Name, ↑ Integer or ↑ Number');
    }
  }
}

function arrowOf({ inherited }: { inherited: boolean }): string {
  return inherited ? '↓' : '↑';
}

function positionsOf(form: SymbolForm<Domain> | undefined, first: number): AttributePosition[] {
  return (
    form?.positions.map(({ inherited, filler }, index) => ({ inherited, domain: filler, attribute: first + index })) ??
    []
  );
}

/** Attributes are named after their domains: `environment`, `environment2`. */
function attributesOf(positions: readonly AttributePosition[]): Attribute[] {
  const taken = new Set(KEYWORDS);
  return positions.map(({ inherited, domain }) => {
    const stem = domain.kind === 'named' ? domain.name.toLowerCase() : domain.kind;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return { name, inherited };
  });
}
