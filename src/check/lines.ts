/* Slips that show in how rules lie on their lines: line ends mean nothing to the reader, but much to the author. */
import { DIRECTIVES } from '../grammar/directives.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import { locate } from '../grammar/names.js';
import { DOTTED_LABEL, HEADING } from '../grammar/printed.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { quote, type Remark } from './finding.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { membersOf, slice, textOf } from './parts.js';

/** How far before a part the start of its line is sought. */
const WIDEST = 200;
/** At how many places one hypernotion is cut in two, to see whether the pieces make more sense. */
const MOST_CUTS = 12;
/** A head that no member meets costs a pass over the members, so only this many are looked into. */
const MOST_LOST = 100;

/** Words after a full stop, or a title on a line of its own, become the start of the next head. */
export function* checkStrayWords(references: CrossReferences): Generator<Remark, void> {
  const { grammar } = references;
  const members = membersOf(grammar);
  const met = new Set(members.flatMap((member) => references.of(member).heads));
  const ends = new Set(allRules(grammar).map(({ end }) => lineOf(grammar, end - 1, true)));
  let tried = 0;
  for (const rule of grammar.rules) {
    const { head } = rule;
    const trails = before(grammar, head.offset).includes('.') && ends.has(lineOf(grammar, head.offset, true));
    const isLost = head !== grammar.start && !met.has(rule) && tried++ < MOST_LOST;
    const within = trails && isLost ? [...head.parts.keys()].slice(1, MOST_CUTS) : [];
    for (const at of [...lineStarts(grammar, head).reverse(), ...within]) {
      const [stray, tail] = [slice(head, 0, at), slice(head, at)];
      const meant = /^[a-z]\)/.test(textOf(tail.parts[0]!)) ? withoutLabel(tail) : tail;
      const [line, next] = [lineOf(grammar, head.offset), lineOf(grammar, tail.offset)];
      const isApart =
        meant !== tail ||
        (trails && before(grammar, tail.offset) === '') ||
        /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(between(grammar, head.parts[at - 1]!.offset, tail.offset));
      const wants = (member: Hypernotion): boolean =>
        (line !== next || isBlind(references.of(member))) && references.meet(member, meant);
      if (!isApart && !(isLost && members.some(wants))) continue;
      const cure = matchAt(grammar, HEADING, head.offset)
        ? 'a line %printed would make it a heading'
        : `if it ${trails ? 'belongs to the rule before, move that full stop' : 'is a remark, put it in braces'}`;
      const message = `${quote(stray)} joins the head ${quote(meant)}${line === next ? '' : ` on line ${next}`}; ${cure}`;
      yield { kind: 'stray-words', offset: head.offset, message, mends: [[head, meant]] };
      break;
    }
  }
}

/** Most lost full stops are errors. These are the others: the rule runs on into a line that has no colon before its end. */
export function* checkFullStops(references: CrossReferences): Generator<Remark, void> {
  const { grammar } = references;
  const metarules = [...grammar.metarules.values()].map((rule) => ({ rule, sides: rule.alternatives }));
  for (const { rule, sides } of [
    ...metarules,
    ...grammar.rules.map((rule) => ({ rule, sides: rule.alternatives.flat() })),
  ]) {
    for (const side of sides) {
      if (side.kind === 'quoted') continue;
      const isLost = (at: number): boolean => {
        const part = side.parts[at]!;
        if (DIRECTIVES.some((name) => name === textOf(part))) return true;
        if (
          matchAt(grammar, DOTTED_LABEL, part.offset) &&
          rule.label !== undefined &&
          grammar.files.some(({ printed }) => printed)
        )
          return true;
        const isFlush = before(grammar, part.offset).length <= before(grammar, rule.offset).search(/\S|$/);
        return isFlush && 'head' in rule && isBlind(references.of(side)) && !isBlind(references.of(slice(side, 0, at)));
      };
      const at = lineStarts(grammar, side).find(isLost);
      if (at === undefined) continue;
      const last = side.parts[at - 1]!;
      const message = `${quote(slice(side, 0, at))} runs on into ${quote(slice(side, at))} on the next line; is a full stop, "," or ";" missing?`;
      yield { kind: 'lost-full-stop', offset: last.offset, message, explains: side };
    }
  }
}

function allRules({ rules, metarules }: Grammar): Rule[] {
  return [...rules, ...metarules.values()];
}

/** The places of the first few parts that stand on a later line than the one before. */
function lineStarts(grammar: Grammar, { parts }: Hypernotion): number[] {
  const lines = parts.map(({ offset }) => lineOf(grammar, offset));
  return [...lines.keys()].filter((at) => at > 0 && lines[at] !== lines[at - 1]).slice(0, MOST_CUTS);
}

function withoutLabel(head: Hypernotion): Hypernotion {
  return head.parts.length > 1 && textOf(head.parts[0]!).length === 2 ? slice(head, 1) : head;
}

/** With `overall`, a number that no line of another file has. */
function lineOf(grammar: Grammar, at: number, overall = false): number {
  const { source, offset } = locate(grammar, at);
  return source.lineOf(offset) + (overall ? at - offset : 0);
}

function between(grammar: Grammar, from: number, to: number): string {
  const { source, offset } = locate(grammar, from);
  return source.text.slice(offset, offset + to - from);
}

/** What stands before an offset on its line. */
function before(grammar: Grammar, at: number): string {
  const { source, offset } = locate(grammar, at);
  return source.text
    .slice(Math.max(0, offset - WIDEST), offset)
    .split(/[\r\n]/)
    .at(-1)!;
}

function matchAt(grammar: Grammar, sticky: RegExp, at: number): boolean {
  const { source, offset } = locate(grammar, at);
  sticky.lastIndex = offset;
  return sticky.test(source.text);
}
