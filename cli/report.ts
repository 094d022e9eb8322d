import {
  printable,
  saveDerivation,
  type Answer,
  type CutOff,
  type ParseSearch,
  type QueryOptions,
  type SampleSearch,
  type Search,
} from '../src/index.js';
import type { Quest } from '../src/explore/index.js';
import { DEFAULT_MAX_ERRORS } from '../src/internal.js';
import { diskCache } from './cache.js';
import { count, explain, whenStopped } from './ending.js';
import { EXIT, UsageError } from './exit.js';
import { tolerating, type JsonError } from './failure.js';
import type { BudgetFlags, DerivationFlags } from './options.js';
import { print, printDiagnostics, printJson, printLines, showStatus, tell } from './output.js';
import { tellProfile } from './profile.js';
import { checkWritable, saveAtomically } from './save.js';
import { look, noteProgress, supervised } from './supervise.js';
import { graphviz, type Draw } from './svg.js';
import { checkView, isForReading, isPicture, render } from './views.js';
import type { explainSearch as ExplainSearch } from './why.js';

export interface SearchFlags extends BudgetFlags, DerivationFlags {
  readonly why?: boolean;
  readonly maxErrors?: number;
  readonly ambiguity?: boolean;
}

type Answers = Iterable<Answer> &
  Pick<Search, 'verdict' | 'exhausted' | 'steps' | 'cutOff' | 'rejection'> &
  Partial<Pick<SampleSearch, 'assumptions' | 'rejections' | 'coverage' | 'profile'>> &
  Partial<Pick<ParseSearch, 'ambiguities'>>;

/** What sets one searching command apart from the others. */
export interface CommandQuery {
  start(options: QueryOptions & { derivations: boolean }): Answers;
  /** The line for an answer. */
  describe(answer: Answer): string;
  /** What the verdict `no` means. */
  readonly no: string;
  readonly defaultLimit: number;
  /** The files that were read, which `--proof` must not overwrite. */
  readonly reading?: readonly string[];
  /** The same search, for `--why` to watch. */
  readonly quest?: Quest;
  /** Names the input in each line of the report, where the command has several. */
  readonly file?: string | undefined;
  /** The line that `--show json` prints. */
  readonly showJson?: (answer: Answer) => string;
  /** Stores an answer in a file, whose path is then printed in its place. */
  readonly store?: ((answer: Answer) => string) | undefined;
  /** Says more of an answer that has been printed, or stored in a file. */
  readonly remark?: ((answer: Answer, file: string | undefined) => void) | undefined;
}

/** A search shows its progress once it has run for so many milliseconds. */
const QUIET = 400;

/** Runs a search, prints its answers as they come and then how it ended, and sets the exit code. */
export async function report(query: CommandQuery, flags: SearchFlags): Promise<void> {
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
  private search: Answers;
  private readonly answers: Record<string, unknown>[] = [];
  /** Why an answer could not be saved or shown. */
  private readonly errors: JsonError[] = [];
  /** It is known before its derivation is, and so may lack that. */
  private first: Answer | undefined;
  /** The answers that have been saved and shown, too. */
  private given = 0;
  private workingOn = '';
  private concluded = false;

  constructor(
    private readonly query: CommandQuery,
    private readonly flags: SearchFlags,
    private readonly limit: number,
    private readonly draw: Draw | undefined,
  ) {
    this.search = this.start(limit, needsDerivations(flags));
  }

  run(explainSearch: typeof ExplainSearch | undefined): void {
    const { query, flags } = this;
    this.giveAll();
    let { cutOff } = this.search;
    // Without the record that a derivation needs, the verdict may still be in reach.
    if (cutOff?.reason === 'memory' && this.first === undefined && needsDerivations(flags)) {
      this.search = this.start(1, false);
      [this.first] = this.search;
      if (this.first === undefined) cutOff = this.search.cutOff;
    }
    this.workingOn = 'the blind alleys, for --why';
    this.conclude(
      cutOff,
      explainSearch?.(query.quest!, this.search, this.given > 0 ? this.first : undefined, flags, this.draw),
    );
  }

  stopped(reason: CutOff['reason']): void {
    if (!this.concluded) this.conclude({ reason, workingOn: this.workingOn });
  }

  private start(limit: number, derivations: boolean): Answers {
    const { timeout, maxSteps, induction, profile } = this.flags;
    const started = Date.now();
    const onProgress: QueryOptions['onProgress'] = ({ steps, workingOn }) => {
      this.workingOn = workingOn;
      const elapsed = Date.now() - started;
      if (elapsed > QUIET) showStatus(`${(elapsed / 1000).toFixed(1)} s, ${count(steps)}: ${workingOn}`);
      noteProgress();
    };
    const onSolved = (answer: Answer): void => void (this.first ??= answer);
    const cache = diskCache();
    return this.query.start({ limit, timeout, maxSteps, induction, profile, derivations, onProgress, onSolved, cache });
  }

  private giveAll(): void {
    for (const answer of this.search) {
      this.give(answer);
      if (this.errors.length > 0) break;
    }
  }

  private give(answer: Answer): void {
    const { query, flags, errors } = this;
    const { text, bindings, derivation, size, rejection } = answer;
    const entry: Record<string, unknown> = { text, bindings, size, rejection };
    if (flags.json) this.answers.push(entry);
    if (this.given === 0) this.first = answer;
    this.workingOn = 'saving the derivation';
    const { proof } = flags;
    if (this.given === 0 && proof !== undefined)
      tolerating(errors, () => saveAtomically(proof, saveDerivation(derivation!)));
    // With that code, a reader that closes the pipe ends the command.
    if (query.file === undefined && errors.length === 0) process.exitCode = EXIT.yes;
    const file = (entry.file = query.store?.(answer));
    this.workingOn = flags.show ? 'showing the derivation' : '';
    const lines = tolerating(errors, () => this.shown(answer));
    if (flags.json) entry.shown = lines && [...lines].join('\n');
    else {
      const hasLines = lines || (size !== undefined && file === undefined && text.includes('\n'));
      if (hasLines && this.given > 0 && isForReading(flags)) print('');
      if (isForReading(flags)) print(this.labelled(file ?? query.describe(answer)), lines && 'bold');
      if (lines) printLines(lines);
    }
    query.remark?.(answer, file);
    this.workingOn = '';
    if (++this.given < this.limit) look();
  }

  private shown(answer: Answer): Iterable<string> | undefined {
    const { query, flags } = this;
    if (flags.show === 'json') return [query.showJson!(answer)];
    return drawsAlleys(flags) ? undefined : render(answer.derivation!, flags, this.draw);
  }

  private conclude(cutOff: CutOff | undefined, why?: string): void {
    const { query, flags, given, first, errors } = this;
    const { steps, coverage, profile, rejection, rejections = rejection ? [rejection] : [] } = this.search;
    const { ambiguities = [] } = this.search;
    const verdict = first ? 'yes' : this.search.verdict;
    const exhausted = this.search.exhausted && cutOff === undefined;
    const unfinished = first !== undefined && given === 0;
    process.exitCode = errors.length > 0 ? EXIT.error : EXIT[unfinished ? 'undecided' : verdict];
    showStatus(undefined);
    const assumptions = this.search.assumptions?.length ? this.search.assumptions : undefined;
    if (flags.json) {
      const answers = unfinished ? [{ text: first.text, bindings: first.bindings }] : this.answers;
      const reasons = { cutOff, rejection, rejections: some(rejections), assumptions, why, errors: some(errors) };
      printJson({
        file: query.file,
        verdict,
        exhausted,
        steps,
        answers,
        ambiguities: flags.ambiguity && ambiguities,
        coverage,
        ...reasons,
        profile,
      });
    } else if (isForReading(flags) && (unfinished || (query.file !== undefined && first === undefined)))
      print(this.labelled(first ? query.describe(first) : verdict));
    this.concluded = true;
    const outcomes = { yes: 'there may be more', no: 'stopped', undecided: 'undecided' };
    if (cutOff) {
      const outcome = unfinished ? 'yes, but unfinished' : outcomes[verdict];
      tell(this.labelled(`${outcome}: ${explain(cutOff, steps, flags)}`), 'yellow');
    }
    if (errors.length > 0 && !isForReading(flags)) tell('The verdict is yes.');
    printDiagnostics(ambiguities);
    printDiagnostics(verdict === 'no' ? rejections : rejections.map((each) => ({ ...each, severity: 'note' })));
    if (rejections.length === DEFAULT_MAX_ERRORS && flags.maxErrors === undefined)
      tell(`These are the first ${rejections.length} faults; --max-errors N looks for more.`, 'dim');
    if (verdict === 'no' && rejections.length === 0) tell(this.labelled(`no: ${query.no}`));
    if (verdict === 'no') for (const reason of assumptions ?? []) tell(`This assumes that ${reason}.`, 'dim');
    if (why !== undefined && !flags.json) (drawsAlleys(flags) ? print : tell)(why);
    const cutByDefault = given === this.limit && given > 1 && flags.limit === undefined && !exhausted;
    if (cutByDefault && !flags.json) tell(`These are the first ${given}; --limit or --all gives more.`, 'dim');
    if (profile && !flags.json) tellProfile(profile);
  }

  private labelled(line: string): string {
    return this.query.file === undefined ? line : `${printable(this.query.file)}: ${line}`;
  }
}

function needsDerivations({ show, proof }: SearchFlags): boolean {
  return (show !== undefined && show !== 'json') || proof !== undefined;
}

/** A list that is empty is left out of the JSON. */
function some<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** With --why, the one picture is drawn at the end, when the blind alleys are known. */
function drawsAlleys(flags: SearchFlags): boolean {
  return flags.why === true && isPicture(flags);
}
