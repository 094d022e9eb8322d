import { basename } from 'node:path';
import { grouped, searchTree, type Quest, type Row, type SearchRow } from '../../src/explore/index.js';
import { filesOf, openGrammar } from '../files.js';
import { chooseRule, chooseValue } from './by-hand.js';
import type { Desk, Hint, Subject } from './desk.js';
import { moved } from './keys.js';
import type { Band, Size } from './layout.js';
import { Navigator } from './navigator.js';
import { saveSearch } from './saving.js';
import type { Request } from './request.js';
import type { View } from './state.js';
import { STYLES, span, type Line } from './text.js';
import { drawDerivation, instanceFor } from './views/derivation.js';
import { MetanotionsView } from './views/metanotions.js';
import { inspection, paletteOf } from './views/rule.js';
import { drawSearch, rowAt } from './views/search-tree.js';
import { SourceView, markedRule, type Marked } from './views/source.js';

/** A two-level grammar and a query: which key does what, and which view is drawn. */
export class SearchSubject implements Subject {
  readonly path: string;
  readonly views: readonly View[] = ['Derivation', 'Search', 'Grammar', 'Metanotions'];
  private readonly navigator: Navigator;
  /** One for each file, by the offset in the grammar at which that begins. */
  private sources: Map<number, SourceView>;
  private metanotions: MetanotionsView;

  constructor(
    private readonly desk: Desk,
    private readonly request: Request,
  ) {
    this.path = request.grammar;
    const quest = this.quest();
    this.navigator = new Navigator(desk, quest);
    this.sources = this.sourcesOf(quest);
    this.metanotions = new MetanotionsView(desk, quest.grammar);
  }

  get files(): readonly string[] {
    return filesOf(this.navigator.session.quest.grammar, this.path);
  }

  reload(): void {
    const quest = this.quest();
    this.navigator.restart(quest);
    this.sources = this.sourcesOf(quest);
    this.metanotions = new MetanotionsView(this.desk, quest.grammar);
  }

  where(): string {
    const { session, place } = this.navigator;
    return `step ${grouped(session.distanceTo(place))}${place.course > 0 ? ', steered' : ''}`;
  }

  draw(size: Size): Band[] {
    const { desk, navigator } = this;
    const { scene, session, place } = navigator;
    switch (desk.state.view) {
      case 'Search':
        return drawSearch(desk, searchTree(session), place, size);
      case 'Grammar': {
        const [source, marked] = this.source();
        return source.draw(marked, size);
      }
      case 'Metanotions':
        return this.metanotions.draw(instanceFor(scene, this.cursor), size);
      default:
        return drawDerivation(desk, navigator, this.cursor, size);
    }
  }

  status(): Line {
    const { place, scene } = this.navigator;
    const { kind, told, foreseen } = scene;
    if (foreseen)
      return [span('✗ A blind alley. ', STYLES.bad), span('The engine saw it by looking ahead, and did not enter it.')];
    if (kind === 'answer') return [span('★ Answer: ', { ...STYLES.good, bold: true }), span(told, STYLES.bold)];
    if (kind === 'blind alley')
      return [
        span('✗ A blind alley. ', STYLES.bad),
        span(
          place.step > 0
            ? 'Space backs out of it.'
            : place.course > 0
              ? 'u takes your move back.'
              : 'n takes another query.',
        ),
      ];
    if (kind === 'cut-off') return [span('✂ A cut-off. ', STYLES.warn), span('Space leaves this branch for now.')];
    if (kind === 'choice') return [span(`The search must choose, and tries ${told}.`)];
    if (kind === 'round') return [span(`Some branches were left for later, so the search starts ${told}.`)];
    if (kind === 'start') return [span('Space lets the engine take a step. Enter lets you pick a rule.')];
    return [span(told, kind === 'end' ? STYLES.bold : undefined)];
  }

  hints(): Hint[] {
    const { view } = this.desk.state;
    const run: Hint[] = [
      ['space', 'step'],
      ['u', 'undo'],
      ['r', 'run'],
      ['b', 'alley'],
    ];
    if (view === 'Search') return [['enter', 'go there'], ...run, ['s', 'save']];
    if (view === 'Metanotions')
      return [
        ['↑↓', 'metanotion'],
        ['→', 'its protonotions'],
        ['tab', 'view'],
      ];
    if (view === 'Grammar') return [...run, ['↑↓', 'scroll'], ['tab', 'view']];
    const enter: Hint = ['enter', this.isGoal(this.row) ? 'pick rule' : 'details'];
    if (this.navigator.place.course > 0 && this.navigator.place.step === 0 && this.navigator.scene.steerable)
      return [enter, ['v', 'value'], ['f', 'finish'], ['c', 'can it succeed?'], ['u', 'undo'], ...run.toSpliced(1, 1)];
    return [
      ...run,
      enter,
      ['v', 'value'],
      ['f', 'finish'],
      ['c', 'can it succeed?'],
      ['p', 'predicates'],
      ['s', 'save'],
      ['n', 'new query'],
    ];
  }

  look(key: string): boolean {
    const { desk, navigator } = this;
    const { view, cursors } = desk.state;
    if (view === 'Grammar') {
      const [source, marked] = this.source();
      return source.look(key, marked);
    }
    if (view === 'Metanotions') return this.metanotions.look(key, instanceFor(navigator.scene, this.cursor));
    const rows = view === 'Search' ? searchTree(navigator.session) : navigator.scene.rows;
    const at = view === 'Search' ? (cursors.Search ?? rowAt(rows as SearchRow[], navigator.place)) : this.cursor;
    const { depth, folded } = rows[at] as Pick<Row, 'depth' | 'folded'>;
    let cursor = moved(key, at, rows.length, desk.page);
    if (key === 'left' && (folded !== false || desk.busy))
      cursor = Math.max(
        0,
        rows.findLastIndex((row, each) => each < at && row.depth < depth),
      );
    else if (key === 'right' && (folded !== true || desk.busy))
      cursor = (rows[at + 1]?.depth ?? 0) > depth ? at + 1 : at;
    else if (key === 'left' || key === 'right') this.fold(key === 'left');
    else if (cursor === undefined) return false;
    desk.update(({ cursors }) => (cursors[view] = cursor ?? at));
    return true;
  }

  act(key: string): void {
    const { desk, navigator } = this;
    const actions = new Map<string, () => void>([
      [' ', () => navigator.step()],
      ['r', () => navigator.toAnswer()],
      ['b', () => navigator.toBlindAlley()],
      ['u', () => this.travel(desk.store.undo(), 'undo')],
      ['U', () => this.travel(desk.store.redo(), 'redo')],
      ['enter', () => this.enter()],
      ['i', () => this.inspect()],
      ['v', () => this.byHand(() => chooseValue(desk, navigator, this.cursor))],
      ['f', () => this.byHand(() => navigator.finish())],
      ['c', () => this.byHand(() => navigator.judge())],
      ['p', () => this.foldPredicates()],
      ['s', () => saveSearch(desk, navigator, this.files)],
    ]);
    if (this.request.text !== undefined) actions.set('t', () => navigator.unsteered());
    actions.get(key)?.();
  }

  private quest(): Quest {
    const { aim, notion, text, maxLength, induction } = this.request;
    return { grammar: openGrammar(this.path, this.request), aim, notion, text, maxLength, induction };
  }

  private get cursor(): number {
    const { rows, focus } = this.navigator.scene;
    return Math.min(this.desk.state.cursors.Derivation ?? focus, rows.length - 1);
  }

  private get row(): Row {
    return this.navigator.scene.rows[this.cursor]!;
  }

  private isGoal({ status }: Row): boolean {
    return this.navigator.scene.steerable && (status === 'open' || status === 'waiting');
  }

  private sourcesOf({ grammar: { files } }: Quest): Map<number, SourceView> {
    const nameOf = (path: string): string | undefined => (files.length > 1 ? basename(path) : undefined);
    return new Map(
      files.map(({ base, source }) => [base, new SourceView(this.desk, source.text, nameOf(source.name))]),
    );
  }

  /** The file that has the rule in use, and that rule. */
  private source(): [SourceView, Marked | undefined] {
    const { scene } = this.navigator;
    const nearest = this.cursor === scene.focus ? scene.reason?.().rule : undefined;
    const instance = instanceFor(scene, this.cursor);
    const rule = nearest ?? instance?.rule;
    const [base, source] = [...this.sources].findLast(([base]) => base <= (rule?.offset ?? 0))!;
    return [source, rule && markedRule(rule, nearest ? new Map() : paletteOf(instance!), base)];
  }

  private travel(moves: boolean, verb: string): void {
    if (!moves) return this.desk.notify(`There is nothing to ${verb}.`);
    this.desk.follow();
    this.navigator.refresh();
  }

  private fold(folded: boolean): void {
    const { key } = this.row;
    this.desk.update(({ folds }) => (folds[key] = folded));
    this.navigator.refresh();
  }

  private foldPredicates(): void {
    const { desk } = this;
    desk.update((draft) => Object.assign(draft, { foldsPredicates: !draft.foldsPredicates, folds: {} }));
    desk.follow();
    this.navigator.refresh();
    desk.notify(
      desk.state.foldsPredicates ? 'Predicates are folded, and space steps over them.' : 'Predicates are shown.',
    );
  }

  private enter(): void {
    const { desk, navigator } = this;
    const { view, cursors } = desk.state;
    if (view === 'Search') {
      const rows = searchTree(navigator.session);
      desk.update((draft) => (draft.view = 'Derivation'));
      navigator.jump(rows[cursors.Search ?? rowAt(rows, navigator.place)]!.place);
    } else if (view === 'Derivation' && this.isGoal(this.row)) chooseRule(desk, navigator, this.row);
    else if (view === 'Derivation') this.inspect();
  }

  private inspect(): void {
    const { scene } = this.navigator;
    const { cursor, row } = this;
    const reason = cursor === scene.focus ? scene.reason?.() : undefined;
    const lines = (width: number): Line[] => inspection(row, instanceFor(scene, cursor), reason, scene, width);
    this.desk.open({ kind: 'pager', title: 'Details', lines, cursor: 0 });
  }

  private byHand(action: () => void): void {
    const { kind, steerable, foreseen } = this.navigator.scene;
    if (foreseen)
      return this.desk.notify('This is a way that the engine did not take. Space goes on, and u goes back.');
    if (!steerable)
      return this.desk.notify(
        kind === 'blind alley'
          ? 'This branch cannot succeed. u goes back.'
          : 'The search has left this branch. u goes back.',
      );
    this.desk.update((draft) => (draft.view = 'Derivation'));
    action();
  }
}
