import { Option, type Command } from 'commander';
import {
  SourceError,
  automatonProtocol,
  backends,
  evaluate,
  printAttributeGrammar,
  printEvaluator,
  trace,
  type AttributeGrammar,
  type BackendName,
  type EvaluateOptions,
  type Evaluation,
  type EvaluationEvent,
  type Trace,
} from '../../src/attribute/index.js';
import { openAttributeGrammar, withEvaluation, type EvaluationFlags } from '../attribute.js';
import { EXIT, UsageError } from '../exit.js';
import { readInput, type Text } from '../files.js';
import { GRAMMAR_HELP, withExamples } from '../options.js';
import { print, printDiagnostics, printJson, printLines } from '../output.js';
import { supervised } from '../supervise.js';
import { graphviz, type Draw } from '../svg.js';

const FORMS = ['tree', 'steps', 'dot', 'svg', 'protocol', 'evaluator', 'lisp', 'transitions', 'ag'] as const;

/** The forms that only one backend has. */
const OWNERS: Partial<Record<string, BackendName>> = {
  protocol: 'automaton',
  transitions: 'automaton',
  lisp: 'demand',
};

interface Flags extends EvaluationFlags {
  readonly backend?: BackendName;
  readonly show?: (typeof FORMS)[number];
}

/** Laying out more takes Graphviz long, and nobody could read it. */
const MAX_DRAWN = 1500;

export function define(command: Command): void {
  command
    .description("Runs an attribute grammar on a text, and prints the start symbol's value or the translation.")
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('[input]', 'a file, or - for standard input')
    .addOption(new Option('--backend <name>', 'the evaluator (default: demand)').choices(backends))
    .addOption(new Option('--show <form>', 'print more: see below').choices(FORMS))
    .action(async (argument: string, path: string | undefined, flags: Flags) => {
      const draw = flags.show === 'svg' ? await graphviz() : undefined;
      supervised(() => run(argument, path, flags, draw));
    })
    .addHelpText(
      'after',
      `
Forms for --show:
  tree         the attributed tree; dot and svg draw it with its dependencies
  steps        each attribute as the backend comes to it
  protocol     each configuration of the automaton
These take no input:
  evaluator    the backend's functions, procedures, passes or programs
  lisp         the functions of demand, in LISP
  transitions  the automaton's table
  ag           the grammar in the .ag notation, with nothing left implied`,
    );
  withExamples(withEvaluation(command), [
    'eval knuth-binary --text 1101.01 --show tree',
    'eval binary-ll1 --text 1 --backend automaton --term',
    'eval takeda-fig5 --backend procedures --show evaluator',
  ]);
}

function run(argument: string, path: string | undefined, flags: Flags, draw: Draw | undefined): void {
  const { show, json, term, timeout, maxSteps } = flags;
  const owner = show && OWNERS[show];
  const backend = flags.backend ?? owner ?? 'demand';
  if (owner !== undefined && backend !== owner)
    throw new UsageError(`--show ${show} is for the ${owner} backend; try --show steps`);
  const grammar = openAttributeGrammar(argument);
  if (show === 'ag' || show === 'evaluator' || show === 'lisp' || show === 'transitions') {
    if ((path ?? flags.text) !== undefined) throw new UsageError(`--show ${show} takes no input`);
    const shown = show === 'ag' ? printAttributeGrammar(grammar) : printEvaluator(grammar, backend, show);
    if (shown === undefined)
      throw new UsageError(`the ${backend} backend works from the rules themselves; try --show steps`);
    return json ? printJson({ shown }) : print(shown);
  }

  const input = readInput(path, flags.text);
  const options = { backend, term, timeout, maxSteps, name: input.name };
  const kept: string[] = [];
  const write = (lines: Iterable<string>): void => {
    if (!json) printLines(lines);
    else for (const line of lines) kept.push(line);
  };
  if (show === 'protocol') write(automatonProtocol(grammar, input.content, options));
  const { verdict, text, attributes, diagnostics, work } =
    show === undefined || show === 'protocol'
      ? evaluate(grammar, input.content, options)
      : watch(grammar, input, options, show, write, draw);

  process.exitCode = EXIT[verdict];
  if (json) {
    const answers = verdict === 'yes' ? [{ text, attributes }] : [];
    const shown = show && kept.join('\n');
    printJson({
      verdict,
      exhausted: verdict !== 'undecided',
      steps: work.steps,
      answers,
      backend,
      work,
      diagnostics,
      shown,
    });
  } else if (verdict === 'yes' && show !== 'dot' && show !== 'svg') {
    const hasValue = grammar.translates || Object.keys(attributes).length > 0;
    if (text !== '' || !grammar.translates) print(hasValue ? text : 'yes', show && 'bold');
  }
  printDiagnostics(diagnostics);
}

function watch(
  grammar: AttributeGrammar,
  { content }: Text,
  options: EvaluateOptions,
  show: 'tree' | 'steps' | 'dot' | 'svg',
  write: (lines: Iterable<string>) => void,
  draw: Draw | undefined,
): Evaluation {
  const watched = trace(grammar, content, options);
  if (show === 'svg' && watched.nodeCount + watched.instanceCount > MAX_DRAWN) {
    throw new UsageError(
      `this tree has over ${MAX_DRAWN} nodes and attributes, too many to lay out; use --show dot or --show tree`,
    );
  }
  // A tree that is circular is the one most worth seeing, so its error waits until it has been shown.
  let ending: Evaluation | SourceError | undefined;
  const steps = function* (): Generator<string> {
    try {
      for (const event of watched.events) {
        if (event.kind === 'end') ending = event.evaluation;
        else if (show === 'steps') yield* describe(event, watched);
      }
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      ending = error;
    }
  };
  write(steps());
  if (show === 'tree' || show === 'dot') write(watched.show(show));
  if (draw && watched.nodeCount > 0) write([draw(watched.show('dot'))]);
  if (ending instanceof SourceError) throw ending;
  return ending!;
}

/** A node is named by its symbol and its number. Conditions and output are gathered at every node, and would drown the rest. */
function describe(event: Exclude<EvaluationEvent, { kind: 'end' }>, watched: Trace): string[] {
  if (event.kind === 'pass') return [`pass ${event.pass}`];
  const { node, written, implicit, equation } = watched.instance(event.instance);
  const instance = `${written}#${node}`;
  if (implicit) return [];
  if (event.kind === 'demand') return [`${instance} ?`];
  return [`${`${instance} ${event.kind === 'evaluate' ? '=' : '≈'} ${event.text}`.padEnd(36)}  by ${equation}`];
}
