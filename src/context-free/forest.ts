/** One way to derive a span. `children` has a span for each nonterminal of the production's body. */
export interface SpanReading {
  readonly production: number;
  readonly children: readonly number[];
}

/**
 * All the syntax trees of some tokens, shared, and with cycles if the grammar has them. A *span* is a nonterminal over
 * a stretch of the tokens.
 */
export interface Forest {
  /** The spans that have been met so far have lower numbers. */
  readonly size: number;
  symbolOf(span: number): number;
  startOf(span: number): number;
  endOf(span: number): number;
  /** In the order of their productions; at most `limit` of them. */
  derivations(span: number, limit?: number): SpanReading[];
  /** Gives up its memory, and may not be read again. */
  release(): void;
}
