/* What books and papers put between their rules. */

const NUMBERED = String.raw`[A-Za-z]{0,4}[ -]?\d+(?:\.\d+)*[a-z]?`;

/** `(h1)`, `[HR02]`, `(a)` or `12)`. These could be marks, so they are labels only before each rule of a kind. */
export const BRACKETED_LABEL: RegExp = new RegExp(
  String.raw`\((${NUMBERED}|[a-z])\)|\[(${NUMBERED}|[a-z])\]|(${NUMBERED})\)`,
  'y',
);

/** `H1.` or `1.` */
export const DOTTED_LABEL: RegExp = new RegExp(String.raw`(${NUMBERED})\.(?!\.)`, 'y');

/** `Metarules`, `Hyper-rules:`. But `NEST rules:` is a head, unless a rule starts on the line after it. */
export const HEADING: RegExp = new RegExp(
  String.raw`(?=[A-Z])(?![A-Z]+\d*[ \t][^:\r\n]*rules\s*:(?![^.;,]*(?::|->|→)|\s*${NUMBERED}\.))` +
    String.raw`[\p{L}\d \t‐‑–-]{0,80}(?:[Rr]ules|RULES)[ \t]*:?(?=[ \t]*(?:[\r\n{#]|//|$))`,
  'uy',
);
