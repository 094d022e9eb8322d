import { print } from './output.js';
import { shippedGrammars, shippedSupplements } from './shipped.js';

/** What `wgram` alone prints. */
export function welcome(): void {
  print('wgram runs two-level (van Wijngaarden) grammars. Give it a file, or the name of one of these.');
  const grammars = shippedGrammars();
  const sections = {
    'Two-level grammars': grammars.filter(({ kind }) => kind === 'two-level'),
    'Attribute grammars': grammars.filter(({ kind }) => kind === 'attribute'),
    'To add to a grammar of yours': shippedSupplements(),
  };
  for (const [heading, members] of Object.entries(sections)) {
    print(`\n${heading}`, 'bold');
    for (const { name, summary, examples } of members) {
      print(`  ${name}: ${summary}`);
      if (examples[0]) print(`      ${examples[0].line}`, 'cyan');
    }
  }
  print('\nEach has more to try in its header. "wgram --help" lists the commands.');
}
