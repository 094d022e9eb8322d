import { STYLES, span, wrapped, type Line } from '../text.js';

type Section = readonly [title: string, ...entries: (readonly [key: string, meaning: string])[]];

const MOVING: Section = [
  'Moving about',
  ['↑↓ j k', 'move; also PgUp, PgDn, g and G. Esc returns to where the engine is'],
  ['←→ h l', 'fold and unfold'],
  ['tab 1 2 …', 'change the view'],
  ['n  o', 'choose another query, or another grammar'],
  ['s', 'save a picture or a proof'],
  ['q', 'quit'],
];

const TWO_LEVEL: readonly Section[] = [
  [
    'Letting the engine work',
    ['space', 'take one step'],
    ['u  U', 'undo, redo'],
    ['r', 'run to the next answer; esc stops it'],
    ['b', 'go to the next blind alley; from an answer, round to the first'],
  ],
  [
    'By hand',
    ['enter', 'on an open goal: pick a rule for it, right or wrong'],
    ['v', 'give an unknown of this line a value'],
    ['f', 'let the engine finish this branch'],
    ['c', 'ask whether this branch can still succeed'],
    ['t', 'in a parse: go to what “wgram parse” finds, whatever you have chosen'],
  ],
  [
    'Reading the derivation',
    ['i', 'show this line’s notion, rule and substitution in full'],
    ['p', 'fold away the predicates, and step over them'],
    ['○ ◌', 'an open goal; one that waits, having several ways on'],
    ['• ✓', 'begun; derived to the end'],
    ['✗', 'a blind alley: nothing can be derived on this branch'],
    ['✂', 'a cut-off: the branch is left for now, and may yet succeed'],
    ['▸ ⋮', 'folded; a repetition, with its count'],
    ['{12}i', 'twelve i’s'],
    ['X X₂', 'unknowns: two uses of a rule each have an X of their own'],
  ],
  MOVING,
];

const ATTRIBUTE: readonly Section[] = [
  [
    'Evaluating',
    ['space', 'take one step'],
    ['u  U', 'undo, redo'],
    ['r', 'run to the end; esc stops it'],
    ['e', 'choose another backend'],
  ],
  [
    'Reading the tree',
    ['↓ ↑', 'an inherited attribute; a synthesized one'],
    ['⊥ ? ≈', 'not yet known; asked for; known in terms of others'],
    ['[ ]', 'the attribute in hand. Those that its rule reads are underlined'],
  ],
  MOVING,
];

const COLUMN = 13;

export function helpLines(attribute: boolean, width: number): Line[] {
  return (attribute ? ATTRIBUTE : TWO_LEVEL).flatMap(([title, ...entries]) => [
    [span(title, STYLES.bold)],
    ...entries.flatMap(([key, meaning]) =>
      wrapped([span(`  ${key}`.padEnd(COLUMN), STYLES.key), span(meaning)], width, COLUMN),
    ),
  ]);
}
