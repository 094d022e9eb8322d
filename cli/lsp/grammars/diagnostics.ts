import { setTimeout as sleep } from 'node:timers/promises';
import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver/node';
import type { Finding, Project } from '../../../src/editor/index.js';
import type { LspClient } from '../editor.js';
import { Checks } from './checks.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

const PAUSE_MILLISECONDS = 120;
/** If `check` takes longer, errors that have been mended are cleared without waiting for its warnings. */
const PATIENCE_MILLISECONDS = 700;

/** Keeps the editor's diagnostics in step with the documents. */
export class Diagnostics {
  private readonly checks: Checks;
  private timer: NodeJS.Timeout | undefined;
  /** The one that is being judged. */
  private workspace: Workspace | undefined;
  /** By grammar, and then by the address of each of its files. */
  private readonly found = new Map<string, Map<string, Diagnostic[]>>();

  /** `current` gives the workspace as it is now. */
  constructor(
    private readonly editor: LspClient,
    private readonly current: () => Workspace,
  ) {
    this.checks = new Checks(editor.log);
  }

  /** Waits for a pause in the typing. What is found for earlier texts is no longer shown. */
  schedule(): void {
    clearTimeout(this.timer);
    this.workspace = undefined;
    this.timer = setTimeout(() => this.refresh(), PAUSE_MILLISECONDS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.checks.keepOnly([]);
  }

  private refresh(): void {
    const { roots } = (this.workspace = this.current());
    this.checks.keepOnly(roots);
    for (const name of this.found.keys()) if (!roots.some((root) => root.name === name)) this.publish(name, new Map());
    for (const root of roots) this.diagnose(root).catch(this.editor.log);
  }

  private async diagnose(project: Project): Promise<void> {
    const errors = project.errors();
    if (errors.length > 0) return this.show(project, errors);
    const report = this.checks.of(project);
    if (!(await Promise.race([report, sleep(PATIENCE_MILLISECONDS)]))) this.show(project, []);
    this.show(project, (await report) ?? []);
  }

  private show(project: Project, findings: readonly Finding[]): void {
    const { workspace } = this;
    if (!workspace?.roots.includes(project)) return;
    const judged = project.files.filter(({ file }) => workspace.having(file).includes(project));
    const lists = judged.map((markup) => {
      const own = findings.filter(({ file }) => file === markup.file);
      const diagnostics = own.map(({ severity, message, ...range }) => ({
        range: workspace.range(markup, range),
        severity: SEVERITIES[severity],
        source: 'wgram',
        message,
      }));
      return [workspace.files.uriOf(markup.file), diagnostics] as const;
    });
    this.publish(project.name, new Map(lists));
  }

  /** A file that several grammars include shows what any of them finds, each thing once. */
  private publish(name: string, lists: Map<string, Diagnostic[]>): void {
    const uris = new Set([...(this.found.get(name)?.keys() ?? []), ...lists.keys()]);
    if (lists.size > 0) this.found.set(name, lists);
    else this.found.delete(name);
    for (const uri of uris) {
      const all = [...this.found.values()].flatMap((each) => each.get(uri) ?? []);
      const diagnostics = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
      this.editor.publish(uri, diagnostics);
    }
  }
}
