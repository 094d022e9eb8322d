import type { Count } from '../notion/count.js';
import { writtenOut } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import type { Derivation } from './derivation.js';
import { Layout, hasLayout } from './layout.js';
import { lengthsOf, spellingOf, terminalsOf } from './terminals.js';

export { spellingOf };

/** The number of characters in the terminals. Shared steps and inductions are counted, not expanded. */
export function sentenceLength(derivation: Derivation): Count {
  return lengthsOf(derivation).at(-1)!;
}

/** A text that is read as the terminals. The caller makes sure that `sentenceLength` is small enough. */
export function sentenceOf(derivation: Derivation): string {
  const { grammar, text } = derivation;
  return hasLayout(grammar) ? (text ?? new Layout(grammar).write([...terminalsOf(derivation)])) : joined(derivation);
}

function joined({ grammar, steps }: Derivation): string {
  // Joining strings shares them, so no text is copied until the whole is read.
  const texts: string[] = [];
  /** For a step with a `next` step below it: the text after that one. `texts` has what comes before. */
  const tails = new Map<number, string>();
  for (const [index, step] of steps.entries()) {
    tick();
    let text = '';
    let tail = step.kind === 'next' ? '' : undefined;
    if (step.kind === 'symbol') text = writtenOut(spellingOf(step));
    else if (step.kind === 'induction')
      text =
        repeated(texts[step.body]!, step.rounds) + texts[step.rest]! + repeated(tails.get(step.body)!, step.rounds);
    else if (step.kind === 'rule') {
      let at = 0;
      for (const member of grammar.rules[step.rule]!.alternatives[step.alternative]!) {
        const child = member.kind === 'quoted' ? -1 : step.children[at++]!;
        const piece = member.kind === 'quoted' ? member.spelling : texts[child]!;
        if (tail !== undefined) tail += piece;
        else [text, tail] = [text + piece, tails.get(child)];
      }
    }
    texts.push(text);
    if (tail !== undefined) tails.set(index, tail);
  }
  return texts.at(-1)!;
}

function repeated(text: string, times: Count): string {
  return text === '' ? '' : text.repeat(Number(times));
}
