import { Project } from '../../src/editor/index.js';
import type { IncludedFile, Sources } from '../messages.js';
import { baseName, includedName } from '../sheet.js';

/** A sheet's grammar, with the files that it includes. */
export function load({ sheet, drafts, examples }: Sources): { project: Project; included: IncludedFile[] } {
  const texts = { brought: new Map(Object.entries(sheet.files)), draft: drafts, example: examples };
  const found = new Map<string, IncludedFile>();
  const project = new Project(sheet.name, asEdited(sheet.grammar), (path, from = sheet.name) => {
    const beside = includedName(path, from);
    if (beside === sheet.name) return { name: beside, content: asEdited(sheet.grammar) };
    // As on the command line, a file of one's own comes before an example, but a name with no ending means the example.
    // A browser does not tell the folder of a file that is opened, so a draft is found by the end of the path.
    const places: [IncludedFile['origin'], string][] = [
      ['brought', beside],
      ['brought', path],
      ['brought', baseName(path)],
      ['brought', `${path}.wg`],
      ['draft', baseName(path)],
      ['example', path],
      ['example', `${path}.wg`],
      ['draft', `${path}.wg`],
    ];
    const [origin, key] = places.find(([origin, key]) => texts[origin].has(key)) ?? [];
    if (origin === undefined) return undefined;
    if (/\.e?ag$/i.test(key!)) throw new Error(`cannot include ${path}: it is an attribute grammar`);
    // Files of one name are taken for one file, so an example that has a namesake goes without its ending.
    const name = origin === 'example' && (key === sheet.name || drafts.has(key!)) ? path : key!;
    const text = asEdited(texts[origin].get(key!)!);
    if (name !== sheet.name) found.set(name, { name, text, origin });
    return { name, content: text };
  });
  return { project, included: [...found.values()] };
}

/** An editor makes all line ends LF, and offsets must fit its text. */
export function asEdited(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
