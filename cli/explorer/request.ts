/** What to explore. */
export interface Request {
  /** A path, or the name of a shipped grammar. */
  readonly grammar: string;
  readonly with?: readonly string[];
  readonly encoding?: string | undefined;
  readonly aim?: 'derive' | 'prove' | undefined;
  readonly notion?: string | undefined;
  readonly text?: string | undefined;
  readonly maxLength?: number | undefined;
  readonly induction?: boolean | undefined;
  readonly backend?: string | undefined;
  readonly term?: boolean | undefined;
}
