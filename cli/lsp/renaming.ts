import { LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver/node';
import type { Span } from '../../src/editor/markup.js';
import type { Project } from '../../src/editor/project.js';
import { RenameError, rename } from '../../src/editor/rename.js';
import { shippedGrammars } from '../shipped.js';
import type { Workspace } from './workspace.js';

/** A file that has the name may be included by several open grammars, and each of those follows. */
export function renaming(workspace: Workspace, file: string, name: Span, newName: string): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  const shipped = shippedGrammars().filter(({ path }) => !workspace.texts.has(path));
  const projects = new Set<Project>(workspace.having(file));
  try {
    for (const project of projects) {
      const edits = rename(project, name, newName);
      for (const edited of new Set(edits.map((edit) => edit.file))) {
        if (shipped.some(({ path }) => path === edited))
          throw new RenameError(`${name.name} stands in a shipped grammar, which cannot be changed.`);
        for (const other of workspace.having(edited)) projects.add(other);
        changes[workspace.uriOf(edited)] = edits
          .filter((edit) => edit.file === edited)
          .map((edit) => ({ range: workspace.location(project, edit).range, newText: edit.text }));
      }
    }
  } catch (error) {
    throw error instanceof RenameError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
  return { changes };
}
