/** A stretch of a text, in UTF-16 units. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export type Role =
  | 'comment'
  | 'keyword'
  | 'string'
  | 'pattern'
  | 'number'
  | 'label'
  | 'operator'
  /** The small marks of a hyper-rule's head. */
  | 'head'
  | 'metanotion'
  | 'symbol'
  | 'attribute'
  | 'variable'
  | 'domain'
  | 'selector'
  | 'operation';

/** A stretch of one colour. */
export interface Span extends Range {
  readonly role: Role;
  /** Spans of one role and one name stand for one thing. */
  readonly name?: string;
  /** How many units at its end number the occurrence, as the `1` of `MODE1` does. */
  readonly suffix?: number;
  /** Where it defines its name: the whole definition. */
  readonly definition?: Range;
}

/** A rule or a declaration, for an outline. */
export interface OutlineEntry extends Range {
  readonly kind: 'rule' | 'declaration';
  readonly title: Range;
}

/** What an editor needs to know of one file. It is made of any text, however faulty. */
export interface Markup {
  readonly file: string;
  readonly text: string;
  /** In the order of the text. None overlaps another. */
  readonly spans: readonly Span[];
  readonly entries: readonly OutlineEntry[];
  /** The heads and members of hyper-rules, and the heads of `%different` lines. */
  readonly notions: readonly Range[];
  /** The quotation of each `%include`, and the file that it names. */
  readonly includes: readonly (Range & { readonly path: string; readonly target: string })[];
}

/** A range in one of a grammar's files. */
export interface Place extends Range {
  readonly file: string;
}

/** The range at an offset, or else the one that ends there. */
export function rangeAt<T extends Range>(ranges: readonly T[], offset: number): T | undefined {
  return ranges.findLast(({ from, to }) => from <= offset && offset <= to);
}
