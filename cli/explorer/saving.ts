import { existsSync } from 'node:fs';
import { pictureOf } from '../../src/explore/index.js';
import { saveDerivation, showDerivation } from '../../src/index.js';
import { UsageError } from '../exit.js';
import { checkWritable, saveAtomically } from '../save.js';
import { svgOf } from '../svg.js';
import { linesOf, type Desk } from './desk.js';
import type { Navigator } from './navigator.js';
import type { ListItem } from './state.js';
import { typedPath } from './typed-path.js';
import { dim, span } from './text.js';

/** Graphviz takes minutes over more lines of DOT than this. */
const MOST_LAID_OUT = 3000;

/** Asks for a file name, and writes there. It overwrites a file only when told to, and one of the `inputs` never. */
function saving(
  desk: Desk,
  inputs: readonly string[],
  label: string,
  name: string,
  contents: () => string | Promise<string>,
): ListItem {
  const write = async (path: string): Promise<void> => {
    desk.closeDialogs();
    try {
      saveAtomically(path, await contents());
      desk.notify(`Saved ${path}.`, 'good');
    } catch (error) {
      desk.notify(linesOf(error)[0]!, 'bad');
    }
  };
  const submit = (typed: string): void => {
    const path = typedPath(typed);
    checkWritable(path, inputs);
    if (!existsSync(path)) return void write(path);
    desk.menu(`${path} exists`, [
      { label: [span('keep it, and choose another name')], choose: () => desk.update(({ dialogs }) => dialogs.pop()) },
      { label: [span('overwrite it')], choose: () => void write(path) },
    ]);
  };
  return {
    label: [span(label.padEnd(44)), dim(name)],
    choose: () => desk.prompt(`Save ${label}`, 'The name of the file.', name, submit),
  };
}

/** The items that save one picture, as SVG and as DOT. */
export function pictureItems(
  desk: Desk,
  inputs: readonly string[],
  label: string,
  stem: string,
  dot: () => Iterable<string>,
): ListItem[] {
  const svg = (): Promise<string> => {
    const lines = [...dot()];
    if (lines.length > MOST_LAID_OUT) throw new UsageError('This picture is too large to lay out. Save it as DOT.');
    return svgOf(lines.join('\n'));
  };
  return [
    saving(desk, inputs, `${label}, as SVG`, `${stem}.svg`, svg),
    saving(desk, inputs, `${label}, as DOT`, `${stem}.dot`, () => `${[...dot()].join('\n')}\n`),
  ];
}

export function saveSearch(desk: Desk, navigator: Navigator, inputs: readonly string[]): void {
  navigator.here(() => {
    const { session, scene, folding } = navigator;
    const derivation = scene.kind === 'answer' ? session.derivation() : undefined;
    const plain = (): Iterable<string> =>
      derivation
        ? showDerivation(derivation, 'dot', { fold: folding.fold === 'predicates' })
        : pictureOf(session, scene, []);
    desk.menu(derivation ? 'Save' : 'Save (at an answer, its proof too)', [
      ...pictureItems(desk, inputs, 'the derivation', 'derivation', plain),
      ...pictureItems(desk, inputs, 'it with the blind alleys', 'blind-alleys', () =>
        pictureOf(session, scene, session.courses),
      ),
      ...(derivation
        ? [saving(desk, inputs, 'the proof, for wgram verify', 'proof.json', () => saveDerivation(derivation))]
        : []),
    ]);
  });
}
