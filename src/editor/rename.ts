import type { Markup, Place, Span } from './markup.js';
import { Project } from './project.js';

export interface Edit extends Place {
  readonly text: string;
}

/** Why a name cannot be given. */
export class RenameError extends Error {}

/** The edits that rename a span's name everywhere. `MODE1` keeps its number. The grammar must then read as before. */
export function rename(project: Project, target: Span, name: string): Edit[] {
  const { role } = target;
  if (name === target.name) return [];
  if (role === 'metanotion' && !/^[A-Z]+\d*$/.test(name))
    throw new RenameError('A metanotion is written in the capitals A to Z.');
  if (project.occurrences({ role, name }).length > 0) throw new RenameError(`There is a ${role} ${name} already.`);
  const edits = project
    .occurrences(target)
    .map(({ markup, span }) => ({ file: markup.file, from: span.from, to: span.to - (span.suffix ?? 0), text: name }));

  const meaning = (files: readonly Markup[], renamed: string | undefined): string =>
    files.flatMap(({ spans }) => spans.map((span) => [span.role, nameIn(span, renamed), span.suffix])).join();
  const nameIn = (span: Span, renamed: string | undefined): string | undefined =>
    span.role === role && span.name === renamed ? '' : span.name;
  const after = edited(project, edits);
  if (meaning(after.files, name) === meaning(project.files, target.name) && errorsIn(after) <= errorsIn(project))
    return edits;
  throw new RenameError(`With the name ${name}, the grammar would be read differently. Choose another.`);
}

function errorsIn(project: Project): number {
  return project.errors().filter(({ severity }) => severity === 'error').length;
}

function edited(project: Project, edits: readonly Edit[]): Project {
  const textOf = ({ file, text }: Markup): string => {
    const own = edits.filter((edit) => edit.file === file);
    const starts = [0, ...own.map(({ to }) => to)];
    return starts.map((start, at) => text.slice(start, own[at]?.from) + (own[at]?.text ?? '')).join('');
  };
  return Project.of(
    project.files.map((markup) => ({ ...markup, text: textOf(markup) })),
    project.notation,
  );
}
