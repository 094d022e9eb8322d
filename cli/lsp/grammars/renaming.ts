import {
  LSPErrorCodes,
  ResponseError,
  type ClientCapabilities,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { RenameError, rename, type Project, type Span } from '../../../src/editor/index.js';
import { shippedGrammars, shippedSupplements } from '../../shipped.js';
import { identityOf } from '../files.js';
import type { Workspace } from './workspace.js';

/** The edits of a rename, by file. A file with the name may be included by several open grammars, and each follows. */
export function renaming(workspace: Workspace, file: string, name: Span, newName: string): Map<string, TextEdit[]> {
  const changes = new Map<string, TextEdit[]>();
  const projects = new Set(workspace.having(file));
  try {
    for (const project of projects) {
      const edits = rename(project, name, newName);
      for (const edited of new Set(edits.map((edit) => edit.file))) {
        const obstacle = obstacleIn(workspace, project, edited);
        if (obstacle) throw new RenameError(`${name.name} stands in ${obstacle}.`);
        for (const other of workspace.having(edited)) projects.add(other);
        const own = edits.filter((edit) => edit.file === edited);
        changes.set(
          edited,
          own.map((edit) => ({ range: workspace.location(project, edit).range, newText: edit.text })),
        );
      }
    }
  } catch (error) {
    throw error instanceof RenameError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
  return changes;
}

/** Why a file of a project must not be edited. */
function obstacleIn(workspace: Workspace, project: Project, file: string): string | undefined {
  const identity = identityOf(file);
  if ([...shippedGrammars(), ...shippedSupplements()].some(({ path }) => identityOf(path) === identity))
    return 'a shipped grammar, which cannot be changed';
  if (workspace.files.documentsOf(file).length > 1) return `${file}, which is open under two names. Close one`;
  if (!workspace.having(file).includes(project)) return `${file}, which cannot be changed from a copy of a grammar`;
  return undefined;
}

/** With the versions of the documents if the editor takes those, so that it can refuse edits that have come too late. */
export function workspaceEdit(
  { files }: Workspace,
  changes: ReadonlyMap<string, TextEdit[]>,
  { workspace }: ClientCapabilities,
): WorkspaceEdit {
  if (!workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(Array.from(changes, ([file, edits]) => [files.uriOf(file), edits])) };
  const documentChanges = Array.from(changes, ([file, edits]) => ({
    textDocument: { uri: files.uriOf(file), version: files.open.get(file)?.document.version ?? null },
    edits,
  }));
  return { documentChanges };
}
