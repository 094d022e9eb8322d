/** What the verdict `no` means, in the terminal and on the page. */
export const NO: Readonly<Record<'derive' | 'prove' | 'parse' | 'sentences', string>> = {
  derive: 'the notion has no terminal production',
  prove: 'the predicate does not vanish: every way ends in a blind alley',
  parse: 'the input is not a terminal production of the notion',
  sentences: 'the grammar accepts no sentence',
};
