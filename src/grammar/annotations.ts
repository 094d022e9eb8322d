/* The lines that take arguments between commas: `%assume`, `%message`, `%spell`, `%weight` and `%contextual`. */
import type { Hypernotion, MetanotionUse } from '../notion/hypernotion.js';
import { nearest } from '../source/nearest.js';
import type { Source } from '../source/source.js';
import type { Directive } from './directives.js';
import type { Assumption, Message, MessagePiece, Quoted, Weight } from './grammar.js';
import { hypernotionOf, type Context } from './hypernotions.js';
import type { Token } from './scanner.js';

type InFile = Context & { readonly source: Source };

const FORMS = {
  '%assume':
    'a reason in quotes and then, after commas, a metanotion; or a predicate, its condition, and any of its metanotions that must be known first; or a phrase and the notions of which it needs one; or a list and a predicate on two such lists; or a metanotion, a definition and a reference, as in TYPE, rec LABEL TYPE, var LABEL',
  '%message':
    'a text in quotes and then, after commas, a notion and perhaps a condition, as in %message "{NAME} is not declared", where NAME is in NAMES',
  '%spell': 'a text in quotes, a comma, and the form of a value, as in %spell "{TYPE}[]", array of TYPE',
  '%weight': 'a number that is not negative, a comma, and a notion or a quoted terminal, as in %weight 3, "while"',
  '%contextual': 'keywords in quotes, with commas between them, as in %contextual "get", "set"',
};

/** `{NAME}` or `{text}`. Any other brace in a message is itself. */
const PLACEHOLDER = /\{([A-Za-z]+\d*)\}/;

export function readAssumption(directive: Directive, file: InFile): Assumption | undefined {
  const [first, ...rest] = argumentsOf(directive);
  const reason = loneQuotation(first);
  const notions = notionsOf(rest, directive, file);
  if (notions === undefined) return undefined;
  const kind = kindOf(notions);
  return reason && kind ? { kind, reason: reason.typed!, notions } : refuse(directive, file);
}

function kindOf(notions: readonly Hypernotion[]): Assumption['kind'] | undefined {
  const [first, second, third] = notions;
  if (!first?.parts.length) return undefined;
  const [own, more] = first.parts;
  if (own!.kind === 'metanotion' && !more) {
    if (second === undefined) return 'whole';
    const uses = usesIn(second);
    const others = uses.filter(({ metanotion }) => metanotion !== own!.metanotion);
    if (!third && uses.length === 2 && others.length === 0 && new Set([own!.name, ...namesIn(second)]).size === 3)
      return 'set';
    if (third && uses.length === 2 && others.length === 1 && namesIn(third).join() === others[0]!.name) return 'cycle';
  }
  const hasStranger = third?.parts.some((part) => part.kind !== 'metanotion' || !namesIn(first).includes(part.name));
  const isGround = (notion: Hypernotion): boolean =>
    notion.parts.some(({ kind }) => kind === 'word') && namesIn(notion).some((name) => namesIn(first).includes(name));
  if (third && notions.every(isGround)) return 'grounds';
  return second && notions.length <= 3 && !hasStranger ? 'condition' : undefined;
}

/** A `%spell` line is read as a message with no condition and no `{text}`. */
export function readMessage(directive: Directive, file: InFile): Message | undefined {
  const isSpelling = directive.kind === '%spell';
  const [first, ...rest] = argumentsOf(directive);
  const quotation = loneQuotation(first, isSpelling);
  const notions = notionsOf(rest, directive, file);
  if (notions === undefined) return undefined;
  const [notion, condition] = notions;
  if (!quotation || !notion?.parts.length || notions.length > (isSpelling ? 1 : 2)) return refuse(directive, file);

  const names = [...notions.flatMap(namesIn), ...(isSpelling ? [] : ['text'])];
  const written = file.source.text.slice(quotation.offset, quotation.end);
  // Splitting at a pattern with a group leaves the names at the odd places.
  const pieces = quotation.typed!.split(PLACEHOLDER).flatMap((piece, at): MessagePiece[] => {
    if (at % 2 === 0) {
      const unclosed = piece.match(/\{[A-Za-z]+\d*/g)?.find((each) => names.includes(each.slice(1)));
      if (unclosed)
        file.errors.add(quotation.offset + Math.max(0, written.lastIndexOf(unclosed)), `${unclosed} lacks its }`);
      return piece === '' ? [] : [{ kind: 'words', words: piece }];
    }
    if (!names.includes(piece)) {
      const meant = nearest(piece, names) ?? nearest(piece.toUpperCase(), names);
      const advice = meant
        ? `did you mean {${meant}}?`
        : `it can use ${[...new Set(names)].map(braced).join(', ') || 'none'}`;
      const offset = quotation.offset + Math.max(0, written.indexOf(braced(piece)));
      file.errors.add(offset, `this line gives no value to {${piece}}; ${advice}`);
    }
    return [piece === 'text' ? { kind: 'phrase' } : { kind: 'metanotion', name: piece }];
  });
  return { offset: file.base + directive.offset, pieces, notion, condition };
}

export function readWeight(directive: Directive, file: InFile): Weight | undefined {
  const [first = [], ...rest] = argumentsOf(directive);
  // The scanner cuts `0.5` at its full stop.
  const number = first.length > 0 ? file.source.text.slice(first[0]!.offset, first.at(-1)!.end) : '';
  const factor = /^\d*\.?\d+$/.test(number) ? Number(number) : NaN;
  if (!Number.isFinite(factor) || rest.length !== 1) return refuse(directive, file);
  const terminal = loneQuotation(rest[0]);
  const member = terminal ? quoted(terminal, file) : notionsOf(rest, directive, file)?.[0];
  if (member?.kind === 'hypernotion' && member.parts.length === 0) return refuse(directive, file);
  return member && { offset: file.base + directive.offset, factor, member };
}

export function readContextual(directive: Directive, file: InFile): Quoted[] | undefined {
  const keywords = argumentsOf(directive).map((tokens) => loneQuotation(tokens));
  if (!keywords.every((keyword) => keyword !== undefined)) return refuse(directive, file);
  return keywords.map((keyword) => quoted(keyword, file));
}

function argumentsOf({ tokens }: Directive): Token[][] {
  const list: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === ',') list.push([]);
    else list.at(-1)!.push(token);
  }
  return list;
}

/** Undefined if one of them is missing or faulty. */
function notionsOf(list: Token[][], directive: Directive, file: InFile): Hypernotion[] | undefined {
  if (list.some((tokens) => tokens.length === 0)) return refuse(directive, file);
  const before = file.errors.count;
  const where = `a ${directive.kind} line`;
  const notions = list.map((tokens) => hypernotionOf({ offset: tokens[0]!.offset, tokens }, where, file));
  return file.errors.count > before ? undefined : notions;
}

function loneQuotation([token, more]: Token[] = [], mayBeBlank = false): Token | undefined {
  return token?.kind === 'quoted' && (mayBeBlank || token.text.trim() !== '') && !more ? token : undefined;
}

function quoted({ offset, text }: Token, { base }: InFile): Quoted {
  return { kind: 'quoted', offset: base + offset, spelling: text };
}

function usesIn({ parts }: Hypernotion): MetanotionUse[] {
  return parts.filter((part) => part.kind === 'metanotion');
}

function namesIn(notion: Hypernotion): string[] {
  return usesIn(notion).map(({ name }) => name);
}

function braced(name: string): string {
  return `{${name}}`;
}

function refuse({ kind, offset, tokens }: Directive, { errors }: InFile): undefined {
  errors.add(offset, `${kind} ${tokens.length === 0 ? 'needs' : 'takes'} ${FORMS[kind as keyof typeof FORMS]}`);
}
