// Grammars whose skeletons alone would take quadratic time or more.
import { hasShared, parses, programs, shared } from '../measure.js';

const { evaProgram } = hasShared ? await programs('fisher') : {};

/** Blocks up to five deep, which close one or several at a time. */
function indented(lines) {
  const text = [];
  for (let k = 0, depth = 0; k < lines; k++) {
    const opens = k % 3 !== 2 && depth < 5 && k < lines - 1;
    text.push('    '.repeat(depth) + (opens ? `${k % 2 ? 'if' : 'while'} n < ${k}:` : `n = n + ${k}`));
    depth = opens ? depth + 1 : Math.max(depth - ((k * 7) % 5), 0);
  }
  return `${text.join('\n')}\n`;
}

const nameOf = (k) => k.toString(16).replace(/\d/g, (digit) => 'ghijklmnop'[digit]);
const commented = (lines) =>
  Array.from({ length: lines }, (_, k) => (k % 3 ? `${nameOf(k)} = y;` : `{ ${nameOf(k)}: x = y; }`)).join('\n');

const growth = (name, work, job) => ({ name: `growth-${name}`, work, size: 1000, job });

export const growths = [
  growth('indent', 'lines of `indent`', (n) => parses('indent', indented(n))),
  growth('indent-fault', 'lines of `indent`, with a wrong margin halfway', (n) => {
    const half = indented(Math.ceil(n / 2));
    return { ...parses('indent', `${half}  pass\n${half}`), answer: '', exit: 1 };
  }),
  ...['tested', 'gathered'].map((kind) =>
    growth(`comments-${kind}`, `lines with comments that are ${kind} by rules`, (n) =>
      parses('bench/grammars/comments.wg', commented(n), '--notion', `${kind} program`),
    ),
  ),
  {
    ...growth('right-open', 'a right-recursive list that may end at each element', (n) =>
      parses('bench/grammars/shapes.wg', `${'x;'.repeat(n)}!`, '--notion', 'closed list'),
    ),
    size: 100_000,
  },
  ...(hasShared
    ? [
        growth('eva', 'lines of `eva`', (n) =>
          parses(shared('outside/fisher/evabook.vwg'), evaProgram(Math.max(n, 10))),
        ),
      ]
    : []),
];
