import type { Place, TreeRow } from '../../src/editor/index.js';
import type { QueryFault, Reply, RunReply, Sources } from '../messages.js';
import { isAttributeSheet, readsText, type SheetQuery, type Sheet } from '../sheet.js';
import { alleyElements } from './alleys.js';
import { AnswerList } from './answers.js';
import { DerivationPane } from './derivation-pane.js';
import { byId, copy, findingItems, type Colours } from './dom.js';
import type { GrammarPane } from './grammar-pane.js';
import type { QueryPane } from './query-pane.js';
import { Remote, WorkerStopped } from './remote.js';

/** Runs a query, and shows its verdict, its faults, and its answers as they come. */
export class ResultPane {
  private readonly engine = new Remote('engine');
  private readonly answers = new AnswerList((answer) => this.choose(answer));
  private readonly derivation = new DerivationPane(
    this.engine,
    () => this.offerStop(),
    (row) => this.point(row),
    ({ rule }) => this.current && rule && this.grammar.showFile(rule.file),
  );
  private colours: Colours = new Map();
  /** What was run. */
  private sheet: Sheet | undefined;
  /** The same, until something changes. Only so long are replies taken, and places pointed at. */
  private current: Sheet | undefined;
  /** The rule of the fault in hand. It is marked whenever no row is pointed at. */
  private blamed: Place | undefined;

  constructor(
    private readonly grammar: GrammarPane,
    private readonly query: QueryPane,
  ) {
    byId('stop').onclick = () => this.stop();
    byId('copy').onclick = () => void this.copyAnswer();
    byId('parse-this').onclick = () => {
      const { name, query: asked } = this.sheet!;
      const command = isAttributeSheet({ name }) ? 'eval' : 'parse';
      query.replace({ ...asked, command, text: this.answers.chosen!.text! });
    };
  }

  clear(): void {
    if (this.engine.isBusy) this.engine.end();
    this.release();
    this.sheet = undefined;
    this.answers.clear();
    this.derivation.clear();
    for (const id of ['faults', 'why']) byId(id).replaceChildren();
    byId('actions').hidden = true;
    byId('result').className = '';
    this.say('idle', '');
  }

  /** Ends the search, and takes back its verdict and its marks. Its answers stay, for comparison. */
  outdate(changed: 'grammar' | 'query'): void {
    if (this.current === undefined) return;
    const stopped = byId('status').className === 'running' ? ', so the search was stopped' : '';
    this.release();
    this.engine.stop();
    for (const place of byId('faults').querySelectorAll('button')) place.disabled = true;
    byId('parse-this').hidden = true;
    byId('result').className = 'outdated';
    this.say('old', `This result is old: the ${changed} has changed${stopped}. Run again.`);
  }

  /** If somebody `isWaiting`, the page scrolls to the verdict. */
  async run(sources: Sources, isWaiting: boolean): Promise<void> {
    const { sheet } = sources;
    this.clear();
    this.sheet = this.current = sheet;
    this.say('running', 'Running…');
    const running = this.engine.ask('run', sources, (reply) => {
      if (this.current !== sheet) return;
      if (isWaiting && reply.kind === 'end') byId('status').scrollIntoView({ block: 'nearest' });
      this.take(reply, sheet.query);
    });
    this.offerStop();
    try {
      await running;
    } catch (error) {
      // What fails after the verdict is only its explanation.
      if (this.current !== sheet || byId('status').className !== 'running') return;
      if (error instanceof WorkerStopped) this.say('undecided', 'Stopped.');
      else this.say('error', (error as Error).message);
    } finally {
      this.offerStop();
    }
  }

  stop(): void {
    this.engine.stop();
    if (this.derivation.graphviz.isBusy) this.derivation.graphviz.end();
  }

  private release(): void {
    this.blame(undefined);
    this.current = undefined;
    this.query.input.mark([]);
  }

  private take(reply: RunReply, query: SheetQuery): void {
    if (reply.kind === 'start') this.colours = reply.colours;
    else if (reply.kind === 'progress') this.say('running', reply.text);
    else if (reply.kind === 'answer') this.answers.add(reply, this.colours);
    else if (reply.kind === 'why') byId('why').replaceChildren(...alleyElements(reply.why, this.colours));
    else this.conclude(reply, query);
  }

  private conclude({ verdict, text, faults }: Reply<'end'>, { command }: SheetQuery): void {
    this.say(verdict, text);
    const sourceOf = ({ within, file }: QueryFault): string | undefined =>
      ({ text: undefined, notion: 'Notion', grammar: file })[within];
    byId('faults').replaceChildren(...findingItems(faults, sourceOf, (fault) => this.goTo(fault)));
    this.query.input.mark(faults.filter(({ within }) => within === 'text'));
    const [first] = faults;
    if (first?.within === 'text') this.query.input.reveal(first);
    if (first) this.blame(first.rule);
    // An attributed tree shows why its text fails, too.
    if (command === 'eval' && verdict === 'no') this.derivation.show(0, this.colours);
  }

  private goTo(fault: QueryFault): void {
    if (this.current === undefined) return;
    this.blame(fault.rule);
    if (fault.rule) this.grammar.showFile(fault.rule.file);
    if (fault.within === 'text') this.query.input.goTo(fault);
    else if (fault.within === 'notion') this.query.goToNotion(fault);
    else this.grammar.showFile(fault.file)?.goTo(fault);
  }

  private choose(answer: number): void {
    const { name, query } = this.sheet!;
    const isSentence = query.command === 'derive' || query.command === 'random';
    byId('actions').hidden = !byId('answers').hasChildNodes();
    byId('copy').textContent = 'Copy';
    byId('parse-this').textContent = isAttributeSheet({ name }) ? 'Eval this' : 'Parse this';
    byId('parse-this').hidden = !this.current || !isSentence;
    const { fault } = this.answers.chosen!;
    this.blame(fault?.rule);
    if (fault === undefined) this.derivation.show(answer, this.colours);
  }

  private async copyAnswer(): Promise<void> {
    const { text, bindings } = this.answers.chosen!;
    const isCopied = await copy(text ?? bindings.map((binding) => binding.text).join('\n'));
    const answer = byId('answers').querySelector(':checked + .answer')!;
    if (!isCopied) getSelection()?.selectAllChildren(answer.querySelector('.sentence') ?? answer);
    byId('copy').textContent = isCopied ? 'Copied' : 'Selected: now copy it';
  }

  private blame(rule: Place | undefined): void {
    this.blamed = rule;
    this.point(undefined);
  }

  private point(row: TreeRow | undefined): void {
    if (this.sheet && !readsText(this.sheet.query)) this.answers.point(row?.stretch);
    if (this.current === undefined) return;
    this.grammar.point(row ? row.rule : this.blamed);
    if (readsText(this.current.query)) this.query.input.point(row?.stretch);
  }

  private offerStop(): void {
    byId<HTMLButtonElement>('stop').disabled = !this.engine.isBusy && !this.derivation.graphviz.isBusy;
  }

  private say(tone: string, text: string): void {
    Object.assign(byId('status'), { className: tone, textContent: text });
  }
}
