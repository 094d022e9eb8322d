import type { Range } from '../../src/editor/index.js';
import type { Reply } from '../messages.js';
import { byId, coloured, element, type Colours } from './dom.js';

/** A browser would take long to lay out more of a sentence. Copying it gives all. */
const LONGEST = 200_000;

/** The answers, of which one is chosen. They are plain text, so that they can be selected. */
export class AnswerList {
  private answers: { reply: Reply<'answer'>; sentence: HTMLElement }[] = [];
  private at = 0;

  constructor(private readonly onChoose: (answer: number) => void) {}

  get chosen(): Reply<'answer'> | undefined {
    return this.answers[this.at]?.reply;
  }

  clear(): void {
    this.answers = [];
    byId('answers').replaceChildren();
  }

  add(reply: Reply<'answer'>, colours: Colours): void {
    const { text, bindings, fault } = reply;
    const sentence = element('span', 'sentence', ...marked(text ?? '', fault, 'guilty'));
    const at = this.answers.push({ reply, sentence }) - 1;
    const values = bindings.map((binding) => element('span', 'value', coloured(binding, colours)));
    const radio = Object.assign(element('input', ''), { type: 'radio', name: 'answer', checked: at === 0 });
    const answer = element('span', 'answer', ...(text === undefined ? [] : [sentence]), ...values);
    if (fault) answer.append(element('span', 'fault error', fault.message));
    const item = element('li', '', radio, answer);
    radio.ariaLabel = `Answer ${at + 1}: ${answer.textContent.slice(0, 200)}`;
    radio.onchange = () => this.choose(at);
    // Unlike a label, this leaves the focus and the selection alone.
    item.addEventListener('click', () => radio.checked || radio.click());
    // A bare yes would only repeat the verdict.
    if (answer.hasChildNodes()) byId('answers').append(item);
    if (at === 0) this.choose(0);
  }

  /** Marks a stretch of the chosen sentence. */
  point(stretch: Range | undefined): void {
    const { reply, sentence } = this.answers[this.at] ?? {};
    // Writing the sentence again would undo a selection in it.
    if (sentence && (stretch || sentence.querySelector('.pointed')))
      sentence.replaceChildren(...marked(reply!.text ?? '', stretch, 'pointed'));
  }

  private choose(at: number): void {
    this.point(undefined);
    this.onChoose((this.at = at));
  }
}

function marked(whole: string, stretch: Range | undefined, className: string): (Node | string)[] {
  const text = whole.length > LONGEST ? `${whole.slice(0, LONGEST)}…` : whole;
  if (stretch === undefined) return [text];
  const { from, to } = stretch;
  return [text.slice(0, from), element('span', className, text.slice(from, to)), text.slice(to)];
}
