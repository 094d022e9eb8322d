import { formatDiagnostic } from '../../../src/index.js';
import type { Desk } from '../desk.js';
import type { Evaluating, EvaluationStep } from '../evaluating.js';
import { moved } from '../keys.js';
import type { Band, Pane, Size } from '../layout.js';
import type { ExplorerState } from '../state.js';
import { STYLES, atMost, dim, span, squeezed, wrapped, type Line, type StyledText, type Style } from '../text.js';
import { marginsOf } from './tree.js';

interface Row {
  /** A node by its number, or a terminal by its text. */
  readonly item: number | string;
  readonly depth: number;
}

const INHERITED: Style = { color: 'blueBright' };
const SYNTHESIZED: Style = { color: 'yellow' };
const LONGEST_VALUE = 28;

/** The tree with what is known of each attribute at one step, and the semantic rule in use. */
export class AttributedTreeView {
  private cached: { folds: ExplorerState['folds']; rows: Row[] } | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly evaluating: Evaluating,
  ) {}

  draw(step: number, { width, height }: Size): Band[] {
    const { desk } = this;
    const rows = this.rows();
    const cursor = this.cursor(step);
    const { title, lines } = this.explanation(step, width);
    if (rows.length === 0) return [[[{ title: [span('The text has no tree', STYLES.bad)], lines, width, height }]]];
    const below = height < 8 ? 0 : desk.viewports.height('equation', Math.max(3, lines.length + 1), height >> 1);
    const [from, to] = desk.viewports.window('attributes', cursor, rows.length, height - below);
    const tree = marginsOf(rows, from, to, cursor, width).map((margin, at) => [
      ...margin,
      ...this.spansOf(rows[from + at]!, step),
    ]);
    const panes: Pane[] = [{ lines: tree, width, height: height - below }];
    if (below > 0) panes.push({ title, lines: atMost(lines, below - 1), width, height: below });
    return [[panes]];
  }

  status(step: number): Line {
    const last = this.stepAt(step);
    if (last === undefined)
      return [span('Space evaluates an attribute. ↓ is inherited, ↑ synthesized, ⊥ not yet known.')];
    if (last.kind === 'pass') return [span(`Pass ${last.pass} begins.`)];
    if (last.kind === 'error') return [span('✗ The grammar cannot evaluate this text.', STYLES.bad)];
    if (last.kind === 'end') {
      const { verdict, text } = last.evaluation;
      if (verdict === 'yes')
        return [
          span('★ Result: ', { ...STYLES.good, bold: true }),
          span(text.replaceAll('\n', ' · ') || 'yes', STYLES.bold),
        ];
      return verdict === 'no' ? [span('✗ The text is rejected.', STYLES.bad)] : [span('Undecided.', STYLES.warn)];
    }
    const verb = { demand: 'is asked for', approximate: 'is known in terms of others', evaluate: 'has its value' }[
      last.kind
    ];
    return [span(`${this.nameOf(last.instance)} ${verb}.`)];
  }

  /** The line of the grammar that is in use. */
  lineAt(step: number): number | undefined {
    const { trace } = this.evaluating;
    const instance = this.desk.state.cursors.Attributes === undefined ? this.instanceAt(step) : undefined;
    const item = this.rows()[this.cursor(step)]?.item;
    return instance !== undefined
      ? trace.instance(instance).line
      : typeof item === 'number'
        ? trace.node(item).line
        : undefined;
  }

  look(key: string, step: number): boolean {
    const { desk } = this;
    const [rows, at] = [this.rows(), this.cursor(step)];
    if (rows.length === 0) return false;
    const { item, depth } = rows[at]!;
    const isOpen = (rows[at + 1]?.depth ?? 0) > depth;
    let cursor = moved(key, at, rows.length, desk.page);
    if (key === 'left' && !isOpen)
      cursor = Math.max(
        0,
        rows.findLastIndex((row, each) => each < at && row.depth < depth),
      );
    else if (key === 'right' && isOpen) cursor = at + 1;
    else if (key !== 'left' && key !== 'right' && cursor === undefined) return false;
    else if (cursor === undefined && typeof item === 'number')
      desk.update(({ folds }) => (folds[item] = key === 'left'));
    desk.update(({ cursors }) => (cursors.Attributes = cursor ?? at));
    return true;
  }

  private stepAt(step: number): EvaluationStep | undefined {
    const { steps, trace } = this.evaluating;
    return steps[trace.nodeCount === 0 ? 0 : step - 1];
  }

  private instanceAt(step: number): number | undefined {
    const last = this.stepAt(step);
    return last && 'instance' in last ? last.instance : undefined;
  }

  private rows(): Row[] {
    const { folds } = this.desk.state;
    const { trace } = this.evaluating;
    if (this.cached?.folds === folds) return this.cached.rows;
    const rows: Row[] = [];
    const pending: Row[] = trace.nodeCount === 0 ? [] : [{ item: trace.root, depth: 0 }];
    for (let row = pending.pop(); row !== undefined; row = pending.pop()) {
      rows.push(row);
      if (typeof row.item === 'string' || folds[row.item]) continue;
      for (const item of trace.node(row.item).children.toReversed()) pending.push({ item, depth: row.depth + 1 });
    }
    this.cached = { folds, rows };
    return rows;
  }

  /** By itself it follows the node whose attribute is in hand. */
  private cursor(step: number): number {
    const { trace } = this.evaluating;
    const [rows, instance] = [this.rows(), this.instanceAt(step)];
    let cursor = this.desk.state.cursors.Attributes ?? -1;
    let node = instance === undefined ? undefined : trace.instance(instance).node;
    for (; cursor < 0 && node !== undefined; node = trace.node(node).parent)
      cursor = rows.findIndex(({ item }) => item === node);
    return Math.max(0, Math.min(cursor, rows.length - 1));
  }

  private spansOf({ item }: Row, step: number): StyledText[] {
    if (typeof item === 'string') return [span(JSON.stringify(item), STYLES.good)];
    const { trace } = this.evaluating;
    const { symbol, rule, instances } = trace.node(item);
    const current = this.instanceAt(step);
    const needs = current === undefined ? [] : trace.instance(current).needs;
    const attributes = instances.flatMap((id) => {
      const { name, inherited, implicit } = trace.instance(id);
      if (implicit) return [];
      const known = this.evaluating.contents(id, step)?.text !== undefined;
      const style = { ...(known ? (inherited ? INHERITED : SYNTHESIZED) : STYLES.dim), underline: needs.includes(id) };
      const text = `${inherited ? '↓' : '↑'}${name} ${this.valueOf(id, step, LONGEST_VALUE)}`;
      return [
        span('  '),
        id === current
          ? span(`[${text}]`, { ...(inherited ? INHERITED : SYNTHESIZED), bold: true })
          : span(text, style),
      ];
    });
    return [
      span(symbol),
      dim(rule === undefined ? '' : ` (${rule})`),
      dim(this.desk.state.folds[item] ? ' ▸' : ''),
      ...attributes,
    ];
  }

  private valueOf(instance: number, step: number, width: number): string {
    const contents = this.evaluating.contents(instance, step);
    if (contents?.text === undefined) return contents === undefined ? '= ⊥' : '= ?';
    return `${contents.kind === 'approximate' ? '≈' : '='} ${squeezed(contents.text, width)}`;
  }

  private nameOf(instance: number): string {
    const { trace } = this.evaluating;
    const { name, node } = trace.instance(instance);
    return `${name} of ${trace.node(node).symbol}`;
  }

  /** The semantic rule in use; those of the selected node; or how the evaluation ended. */
  private explanation(step: number, width: number): { title: Line; lines: Line[] } {
    const { trace } = this.evaluating;
    const last = this.stepAt(step);
    const follows = this.desk.state.cursors.Attributes === undefined;
    const diagnostics =
      last?.kind === 'error' ? last.error.diagnostics : last?.kind === 'end' ? last.evaluation.diagnostics : [];
    if (follows && diagnostics.length > 0) {
      const texts = diagnostics.flatMap((each) =>
        formatDiagnostic({ ...each, file: each.file.replace(/.*[/\\]/, '') }).split('\n'),
      );
      return { title: [span('Why', STYLES.bad)], lines: texts.flatMap((text) => wrapped([span(text)], width, 2)) };
    }
    if (follows && last?.kind === 'end' && last.evaluation.text.includes('\n'))
      return {
        title: [span('Result', STYLES.bold)],
        lines: last.evaluation.text.split('\n').map((text) => [span(text)]),
      };
    const current = follows ? this.instanceAt(step) : undefined;
    const item = this.rows()[this.cursor(step)]?.item;
    const instances = current !== undefined ? [current] : typeof item === 'number' ? trace.node(item).instances : [];
    const lines = instances.flatMap((id) => {
      const { equation, needs, implicit, inherited } = trace.instance(id);
      if (implicit) return [];
      const value = this.valueOf(id, step, width);
      const rule = [
        span(equation, inherited ? INHERITED : SYNTHESIZED),
        span(equation.endsWith(value) || !this.evaluating.contents(id, step)?.text ? '' : `  ${value}`, STYLES.bold),
      ];
      const read = [...new Set(needs)]
        .map((need) => `${this.nameOf(need)} ${this.valueOf(need, step, width)}`)
        .join(', ');
      return [...wrapped(rule, width, 4), ...(read === '' ? [] : wrapped([dim('  reads '), span(read)], width, 8))];
    });
    const title =
      current === undefined
        ? [span('Semantic rules', STYLES.bold)]
        : [span('Semantic rule', STYLES.bold), dim(` · line ${trace.instance(current).line}`)];
    return { title, lines };
  }
}
