import { sentences, type SentenceOptions } from '../../src/attribute/index.js';
import type { Answer } from '../../src/index.js';
import { NO } from '../../src/internal.js';
import { openAttributeGrammar } from '../attribute.js';
import { UsageError } from '../exit.js';
import type { CommandQuery } from '../report.js';
import { supervised } from '../supervise.js';

const TWO_LEVEL_FLAGS = ['show', 'proof', 'why', 'fold', 'width', 'with'];

/** What `wgram derive` does with an `.ag` or `.eag` file. */
export function attributeQuery(
  argument: string,
  notion: string | undefined,
  flags: { readonly maxLength?: number },
  random: SentenceOptions['random'],
): Pick<CommandQuery, 'start' | 'no'> {
  if (notion !== undefined)
    throw new UsageError('an attribute grammar takes no notion: it derives from its start symbol');
  const flag = TWO_LEVEL_FLAGS.find((name) => name in flags);
  if (flag !== undefined)
    throw new UsageError(`--${flag} is for two-level grammars; "wgram eval --show tree" shows a sentence's tree`);
  const grammar = supervised(() => openAttributeGrammar(argument));
  return {
    no: NO.sentences,
    start({ limit, timeout, maxSteps }) {
      const search = sentences(grammar, { limit, timeout, maxSteps, maxLength: flags.maxLength, random });
      return {
        *[Symbol.iterator]() {
          for (const answer of search.answers()) yield { ...answer, bindings: {} } as Answer;
        },
        get verdict() {
          return search.verdict;
        },
        get exhausted() {
          return search.exhausted;
        },
        get steps() {
          return search.steps;
        },
        get cutOff() {
          return search.cutOff;
        },
        get coverage() {
          return search.coverage;
        },
        rejection: undefined,
      };
    },
  };
}
