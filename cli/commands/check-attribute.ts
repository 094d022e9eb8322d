import {
  backends,
  classify,
  loadAttributeGrammar,
  printAttributeGrammar,
  type Membership,
} from '../../src/attribute/index.js';
import { printable } from '../../src/index.js';
import type { Text } from '../files.js';
import { print, printDiagnostics, printJson } from '../output.js';

/** What `wgram check` does with an `.ag` or `.eag` file. A grammar with errors throws. */
export function checkAttributeGrammar(
  { name, content }: Text,
  { json, show }: { readonly json?: boolean; readonly show?: 'ag' },
): void {
  const grammar = loadAttributeGrammar(content, name);
  const { notation, translates, warnings, copies } = grammar;
  const shown = show && printAttributeGrammar(grammar);
  if (json) return printJson({ notation, translates, warnings, copies, classes: classify(grammar), shown });
  printDiagnostics(warnings);
  if (shown !== undefined) return print(shown);
  const classes = classify(grammar);

  const { count } = classes.passes;
  const { settled } = classes.lalr1;
  const rows: [string, Membership, string?][] = [
    ['S-attributed', classes.sAttributed],
    ['L-attributed', classes.lAttributed],
    ['left to right', classes.passes, `in ${count} ${count === 1 ? 'pass' : 'passes'}`],
    ['symbolwise noncircular', classes.symbolwiseNoncircular],
    ['absolutely noncircular', classes.absolutelyNoncircular],
    ['noncircular', classes.noncircular],
    ['LL(1)', classes.ll1],
    [
      'LALR(1)',
      classes.lalr1,
      settled ? `with ${settled} ${settled === 1 ? 'conflict' : 'conflicts'} settled by precedence` : undefined,
    ],
  ];
  const kind = translates ? 'attributed translation grammar' : 'attribute grammar';
  print(notation === 'eag' ? `A well-formed extended ${kind}.` : `An ${kind}.`, 'bold');
  const given = new Set<string>();
  for (const [title, { holds, reason, line }, detail] of rows) {
    // One cycle can keep a grammar out of several classes.
    const why = reason === undefined || given.has(reason) ? '' : `: ${printable(reason)} (line ${line})`;
    if (reason !== undefined) given.add(reason);
    print(
      `  ${title.padEnd(24)}${holds ? ['yes', detail ?? []].flat().join(', ') : holds === false ? 'no' : 'unknown'}${why}`,
    );
  }
  const named = (holds: boolean): string => backends.filter((one) => classes.backends[one].holds === holds).join(', ');
  print(`Backends that take it: ${named(true)}`);
  if (named(false) !== '') print(`Backends that do not: ${named(false)}`);
  if (copies.length > 0) print('Copy rules that are implied:', 'bold');
  for (const { production, line, rules } of copies)
    print(printable(`  line ${line}: ${production}  { ${rules.join('; ')} }`));
}
