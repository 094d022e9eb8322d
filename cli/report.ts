import { saveDerivation, type Answer, type Budget, type CutOff, type Search } from '../src/index.js';
import type { Quest } from '../src/explore/index.js';
import type { Cache } from '../src/internal.js';
import { diskCache } from './cache.js';
import { count, explain, whenStopped } from './ending.js';
import { EXIT, UsageError } from './exit.js';
import type { BudgetFlags, DerivationFlags } from './options.js';
import { print, printDiagnostics, printJson, printLines, showStatus, tell } from './output.js';
import { checkWritable, saveAtomically } from './save.js';
import { look, noteProgress, supervised } from './supervise.js';
import { graphviz, type Draw } from './svg.js';
import { checkView, isPicture, render } from './views.js';
import type { explainSearch as ExplainSearch } from './why.js';

export type SearchFlags = BudgetFlags & DerivationFlags & { readonly why?: boolean };

type Answers = Iterable<Answer> &
  Pick<Search, 'verdict' | 'exhausted' | 'steps' | 'cutOff' | 'rejection'> &
  Partial<Pick<Search, 'assumptions'>>;

/** What sets one searching command apart from the others. */
export interface Query {
  start(options: Budget & { derivations: boolean; induction: boolean | undefined; cache: Cache | undefined }): Answers;
  /** The line for an answer. */
  describe(answer: Answer): string;
  /** What the verdict `no` means. */
  readonly no: string;
  readonly defaultLimit: number;
  /** The files that were read, which `--proof` must not overwrite. */
  readonly reading?: readonly string[];
  /** The same search, for `--why` to watch. */
  readonly quest?: Quest;
  /** Stores an answer in a file, whose path is then printed in its place. */
  readonly store?: ((answer: Answer) => string) | undefined;
}

/** A search shows its progress once it has run for so many milliseconds. */
const QUIET = 400;

/** Runs a search, prints its answers as they come and then how it ended, and sets the exit code. */
export async function report(query: Query, flags: SearchFlags): Promise<void> {
  const { show, proof, json } = flags;
  const limit = flags.limit ?? (flags.all ? Infinity : query.defaultLimit);
  if (show === 'svg' && limit !== 1 && !json) throw new UsageError('--show svg draws one derivation: add --limit 1');
  checkView(flags);
  if (proof !== undefined) checkWritable(proof, query.reading);
  const draw = show === 'svg' ? await graphviz() : undefined;
  const explainer = flags.why ? await import('./why.js') : undefined;
  supervised(() => {
    const reporter = new Reporter(query, flags, limit, draw);
    whenStopped((reason) => reporter.stopped(reason));
    reporter.run(explainer?.explainSearch);
  });
}

class Reporter {
  private readonly search: Answers;
  private readonly answers: Record<string, unknown>[] = [];
  private first: Answer | undefined;
  /** The answers that have been saved and shown, too. */
  private given = 0;
  private workingOn = '';
  private concluded = false;

  constructor(
    private readonly query: Query,
    private readonly flags: SearchFlags,
    private readonly limit: number,
    private readonly draw: Draw | undefined,
  ) {
    const { timeout, maxSteps, show, proof, induction } = flags;
    const started = Date.now();
    const onProgress: Budget['onProgress'] = ({ steps, workingOn }) => {
      this.workingOn = workingOn;
      const elapsed = Date.now() - started;
      if (elapsed > QUIET) showStatus(`${(elapsed / 1000).toFixed(1)} s, ${count(steps)}: ${workingOn}`);
      noteProgress();
    };
    const derivations = show !== undefined || proof !== undefined;
    this.search = query.start({ limit, timeout, maxSteps, onProgress, derivations, induction, cache: diskCache() });
  }

  run(explainSearch: typeof ExplainSearch | undefined): void {
    const { search, query, flags } = this;
    for (const answer of search) this.give(answer);
    this.workingOn = 'the blind alleys, for --why';
    this.conclude(search.cutOff, explainSearch?.(query.quest!, search, this.first, flags, this.draw));
  }

  stopped(reason: CutOff['reason']): void {
    if (!this.concluded) this.conclude({ reason, workingOn: this.workingOn });
  }

  private give(answer: Answer): void {
    const { query, flags } = this;
    const { text, bindings, derivation } = answer;
    const entry: Record<string, unknown> = { text, bindings };
    if (flags.json) this.answers.push(entry);
    this.first ??= answer;
    this.workingOn = 'saving the derivation';
    const saved = this.given === 0 && flags.proof !== undefined && saveDerivation(derivation!);
    if (saved) saveAtomically(flags.proof, saved);
    process.exitCode = EXIT.yes;
    const file = (entry.file = query.store?.(answer));
    this.workingOn = flags.show ? 'showing the derivation' : '';
    const lines = drawsAlleys(flags) ? undefined : render(derivation!, flags, this.draw);
    if (flags.json) entry.shown = lines && [...lines].join('\n');
    else {
      if (lines && this.given > 0) print('');
      if (!isPicture(flags)) print(file ?? query.describe(answer), lines && 'bold');
      if (lines) printLines(lines);
    }
    this.workingOn = '';
    if (++this.given < this.limit) look();
  }

  private conclude(cutOff: CutOff | undefined, why?: string): void {
    const { flags, given, answers } = this;
    const { verdict, steps, rejection } = this.search;
    const exhausted = this.search.exhausted && cutOff === undefined;
    const unfinished = verdict === 'yes' && given === 0;
    process.exitCode = EXIT[unfinished ? 'undecided' : verdict];
    showStatus(undefined);
    const assumptions = exhausted && this.search.assumptions?.length ? this.search.assumptions : undefined;
    if (flags.json) printJson({ verdict, exhausted, steps, answers, cutOff, rejection, assumptions, why });
    this.concluded = true;
    const outcomes = { yes: 'there may be more', no: 'stopped', undecided: 'undecided' };
    if (cutOff)
      tell(`${unfinished ? 'yes, but unfinished' : outcomes[verdict]}: ${explain(cutOff, steps, flags)}`, 'yellow');
    if (rejection && verdict === 'no') printDiagnostics([rejection]);
    else if (rejection) printDiagnostics([{ ...rejection, severity: 'note' }]);
    else if (verdict === 'no') tell(`no: ${this.query.no}`);
    if (verdict === 'no') for (const reason of assumptions ?? []) tell(`This assumes that ${reason}.`, 'dim');
    if (why !== undefined && !flags.json) (drawsAlleys(flags) ? print : tell)(why);
    const cutByDefault = given === this.limit && given > 1 && flags.limit === undefined && !exhausted;
    if (cutByDefault && !flags.json) tell(`These are the first ${given}; --limit or --all gives more.`, 'dim');
  }
}

/** With --why, the one picture is drawn at the end, when the blind alleys are known. */
function drawsAlleys(flags: SearchFlags): boolean {
  return flags.why === true && isPicture(flags);
}
