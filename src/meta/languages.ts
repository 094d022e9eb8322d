import type { Grammar } from '../grammar/grammar.js';
import { Language } from './language.js';
import { Metasyntax } from './metasyntax.js';
import { straightenOneMarkRules } from './one-mark.js';
import { nonterminalsOf, productionsOf } from './productions.js';
import { Recogniser } from './recogniser.js';
import { TokenMarks } from './token-marks.js';

/** The languages of one grammar's metanotions. */
export class Languages {
  readonly marks: TokenMarks = new TokenMarks();
  private readonly syntax: Metasyntax;
  private readonly recogniser: Recogniser;
  private readonly numbers: ReadonlyMap<string, number>;
  private readonly known: Language[] = [];

  constructor(grammar: Grammar) {
    this.syntax = straightenOneMarkRules(new Metasyntax(productionsOf(grammar, this.marks), this.marks));
    this.recogniser = new Recogniser(this.syntax);
    this.numbers = nonterminalsOf(grammar);
  }

  /** `name` is that of a metaproduction rule or a token. */
  get(name: string): Language {
    const number = this.numbers.get(name)!;
    return (this.known[number] ??= new Language(name, this.syntax, number, this.recogniser));
  }
}

const byGrammar = new WeakMap<Grammar, Languages>();

export function languagesOf(grammar: Grammar): Languages {
  if (!byGrammar.has(grammar)) byGrammar.set(grammar, new Languages(grammar));
  return byGrammar.get(grammar)!;
}

/** Their automata grow as they are used. */
export function forgetLanguages(grammar: Grammar): void {
  byGrammar.delete(grammar);
}

const byAlphabet = new Map<string, Language>();

/** All sequences of the given marks, with or without the empty one: the language of a piece cut from a protonotion. */
export function anyMarks(alphabet: Iterable<number>, least: 0 | 1): Language {
  const marks = [...alphabet];
  const key = `${least} ${marks.join()}`;
  let language = byAlphabet.get(key);
  if (language === undefined) {
    const single = marks.map((mark) => [mark]);
    const syntax = new Metasyntax(
      [[...(least === 0 ? [[]] : single), ...single.map((side) => [~0, ...side])]],
      new TokenMarks(),
    );
    byAlphabet.set(key, (language = new Language('', syntax, 0, new Recogniser(syntax))));
  }
  return language;
}
