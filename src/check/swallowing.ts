import type { Language } from '../meta/language.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { after } from '../meta/state.js';
import type { Hypernotion, MetanotionUse, Word } from '../notion/hypernotion.js';
import { concatenate, formatProtonotion, type Protonotion } from '../notion/protonotion.js';
import { shortened } from '../source/shortened.js';
import { quote, type Remark } from './finding.js';
import type { CrossReferences } from './cross-references.js';
import { headsOf, membersOf, textOf, usesIn, vocabularyOf } from './parts.js';
import type { TextRoles } from './texts.js';

/** How many of a metanotion's first protonotions are tried in an example. */
const TRIED = 3;

/**
 * White space means nothing, so if a TAG can hold the letters of `is`, nobody can tell where `TAG1 is TAG2` has its
 * `is`. That matters in a member, and in a head that repeats a metanotion. Each warning rests on an example.
 */
export function* checkSwallowing(references: CrossReferences, { textual }: TextRoles): Generator<Remark, void> {
  const { grammar, languages } = references;
  const members = membersOf(grammar);
  const called = new Set(members.flatMap((member) => references.of(member).heads));
  // A predicate may take any notion and yet be given only harmless ones, so its callers are judged in its place.
  const inner = new Set(
    grammar.rules.filter((rule) => called.has(rule) && !textual.has(rule)).flatMap((rule) => rule.alternatives.flat()),
  );
  const outer = members.filter((member) => !inner.has(member));
  const isExposed = (head: Hypernotion, marks: Protonotion): boolean => {
    const holds = ({ metanotion }: MetanotionUse): boolean =>
      !!after(languages.get(metanotion).envelope.anywhere, marks);
    const callers = members.filter((member) => references.meet(member, head));
    return callers.length === 0 || callers.some((member) => !inner.has(member) && usesIn([member]).some(holds));
  };
  const tried = new Set<string>();
  const heads = new Set(headsOf(grammar).filter(repeatsMetanotion));
  for (const hypernotion of [...outer, ...heads]) {
    for (const { left, words, right } of gapsIn(hypernotion)) {
      const text = words.map(textOf).join(' ');
      const key = `${left.metanotion} ${text} ${right.metanotion}`;
      if (tried.has(key) || !/^[\p{L} ]+$/u.test(text)) continue;
      // An author who wrote these words into the metarules knows that they can stand there.
      if (words.every((word) => vocabularyOf(grammar, left.metanotion).has(textOf(word)))) continue;
      const marks = concatenate(words.flatMap((word) => word.marks));
      const example = twoSplits(languages.get(left.metanotion), marks, languages.get(right.metanotion));
      if (example !== undefined && heads.has(hypernotion) && !isExposed(hypernotion, marks)) continue;
      tried.add(key);
      if (example === undefined) continue;
      const [first, second] = example.map((pair) => `"${pair.map(show).join(` ${text} `)}"`);
      const problem = `${left.metanotion} can hold the letters of "${text}", so ${quote(hypernotion)} cannot tell ${first} from ${second}`;
      const message = `${problem}; put it between marks that it cannot hold, as in <${left.metanotion}>`;
      yield { kind: 'swallowed-word', offset: left.offset, message };
    }
  }
}

function show(protonotion: Protonotion): string {
  return shortened(formatProtonotion(protonotion), 40);
}

function repeatsMetanotion({ parts }: Hypernotion): boolean {
  const names = parts.flatMap((part) => (part.kind === 'metanotion' ? part.name : []));
  return new Set(names).size < names.length;
}

/** The runs of words that have a metanotion on each side. */
function* gapsIn({ parts }: Hypernotion): Generator<{ left: MetanotionUse; words: Word[]; right: MetanotionUse }> {
  let [left, from]: [MetanotionUse | undefined, number] = [undefined, 0];
  for (const [at, right] of parts.entries()) {
    if (right.kind === 'word') continue;
    if (left && at > from) yield { left, words: parts.slice(from, at).filter((part) => part.kind === 'word'), right };
    [left, from] = [right, at + 1];
  }
}

/** Two ways to read one `a word x word b` as a protonotion of `left`, the word, and one of `right`. */
function twoSplits(left: Language, word: Protonotion, right: Language): Protonotion[][] | undefined {
  if (left.empty || after(left.envelope.anywhere, word) === undefined) return undefined;
  try {
    const [firsts, lasts] = [firstOf(left), firstOf(right)];
    for (const a of firsts) {
      for (const x of [...firsts, ...lasts]) {
        const longer = concatenate([...a, ...word, ...x]);
        const tail = (b: Protonotion): Protonotion => concatenate([...x, ...word, ...b]);
        const b = left.contains(longer) ? lasts.find((each) => right.contains(tail(each))) : undefined;
        if (b !== undefined)
          return [
            [a, tail(b)],
            [longer, b],
          ];
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  return undefined;
}

function firstOf(language: Language): Protonotion[] {
  const values: Protonotion[] = [];
  for (const value of language.protonotions()) if (value.length > 0 && values.push(value) === TRIED) break;
  return values;
}
