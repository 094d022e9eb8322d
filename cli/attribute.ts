import type { Command } from 'commander';
import { loadAttributeGrammar, type AttributeGrammar } from '../src/attribute/index.js';
import { UsageError } from './exit.js';
import { readGrammarText, isAttributeGrammar } from './files.js';
import { timeoutOption, wholeNumber } from './options.js';

/** What `withEvaluation` adds. */
export interface EvaluationFlags {
  readonly text?: string;
  readonly encoding?: string;
  readonly term?: boolean;
  readonly timeout?: number;
  readonly maxSteps?: number;
  readonly json?: boolean;
}

export function withEvaluation(command: Command): Command {
  return command
    .option('--text <text>', 'the input itself, in place of a file')
    .option('--term', 'leave arithmetic and declared operations uninterpreted')
    .addOption(timeoutOption())
    .option('--max-steps <n>', 'give up after n steps', wholeNumber(1))
    .option('--json', 'print one JSON object');
}

export function openAttributeGrammar(argument: string, encoding?: string): AttributeGrammar {
  if (argument === '-') throw new UsageError('an attribute grammar must be a file: its extension tells its notation');
  const { name, content } = readGrammarText(argument, encoding);
  if (isAttributeGrammar(name)) return loadAttributeGrammar(content, name);
  throw new UsageError(
    `${argument} is no .ag or .eag file; a two-level grammar runs with "wgram derive" or "wgram parse"`,
  );
}
