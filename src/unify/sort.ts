import type { Language } from '../meta/language.js';
import type { Run } from '../notion/protonotion.js';

/** Small marks, or any protonotion of a sort. */
export type Item = string | Sort;

/** A hypernotion in which only the sorts of the metanotions matter. No two strings are neighbours. */
export type Form = readonly Item[];

let identities = 0;

/** The protonotions that a variable may stand for: those of a metanotion, perhaps with or without the empty one. */
export class Sort {
  readonly id: number = identities++;
  /** Between them they give all its protonotions. A token has none. */
  alternatives: readonly Form[] = [];
  /** The same without the empty protonotion. */
  plus: Sort = this;
  /** For a list, which is any sequence of these; `star` is the list that may be empty. */
  elements: readonly Form[] | undefined;
  star: Sort = this;
  /** Whether its metarules lead back to it. */
  cyclic = false;
  /** Whether it can hold any word, as `NOTION` can, and so says nothing of where its protonotions end. */
  wide = false;
  /** Its only mark, if it has just one and that is a small one. */
  mark: string | undefined;
  /** For a token: the symbols of `TokenMarks`, all of which its marks answer to. */
  symbols: readonly number[] | undefined;
  /** For a long run or a token's mark that a metarule writes out. */
  value: Run | undefined;
  /** Whether it is assumed never to begin or end inside the value of another metanotion. */
  whole = false;
  /** Kept here for `loneShape`. */
  shape: object | undefined;

  constructor(
    readonly name: string,
    /** It decides every protonotion but the empty one. Marks that are written out have none. */
    readonly language: Language | undefined,
    readonly nullable: boolean,
    readonly alphabet: ReadonlySet<number>,
  ) {}

  /** Whether it is every sequence of its alphabet. */
  free = false;
  /** For a list: the marks that are elements by themselves, and begin no other. */
  letters: ReadonlySet<number> | undefined;
}

export const isNullable = (form: Form): boolean => form.every((item) => typeof item !== 'string' && item.nullable);

/** Joins neighbouring strings, and leaves out empty ones. */
export function joined<T>(items: Iterable<string | T>): (string | T)[] {
  const result: (string | T)[] = [];
  for (const item of items) {
    const last = result.at(-1);
    if (typeof item === 'string' && typeof last === 'string') result[result.length - 1] = last + item;
    else if (item !== '') result.push(item);
  }
  return result;
}

/** Forms that between them have just the non-empty instances of this one. */
export function nonEmpty(form: Form): Form[] {
  if (!isNullable(form)) return [form];
  return (form as Sort[]).map((sort, at) => [sort.plus, ...form.slice(at + 1)]);
}

export const keyOfForm = (form: Form): string =>
  form.map((item) => (typeof item === 'string' ? item : `"${item.id}"`)).join('');
