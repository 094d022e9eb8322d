// Prints what --profile has measured.
import { printable, type Profile } from '../src/index.js';
import { printDiagnostics, tell } from './output.js';

const MOST_RULES = 10;

export function tellProfile({ seconds, analysis, syntax, rules, notes }: Profile): void {
  const share = (part: number): string => `${Math.round((100 * part) / (seconds || 1))}%`;
  const rest = Math.max(seconds - analysis - syntax, 0);
  tell(
    `profile: ${seconds.toFixed(2)} s; analysis ${share(analysis)}, syntax ${share(syntax)}, rules ${share(rest)}`,
    'bold',
  );
  const busiest = rules.toSorted((a, b) => b.steps - a.steps).slice(0, MOST_RULES / 2);
  const listed = rules.filter((each, at) => at < MOST_RULES || busiest.includes(each));
  const width = Math.max(...listed.map(({ rule }) => rule.length), 'rule'.length);
  const row = (time: string, steps: string, rule: string, head: string): string =>
    `${time.padStart(6)} ${steps.padStart(11)}  ${printable(rule).padEnd(width)}  ${printable(head)}`.trimEnd();
  if (listed.length > 0) tell(row('time', 'steps', 'rule', ''), 'dim');
  for (const each of listed) tell(row(share(each.seconds), each.steps.toLocaleString('en'), each.rule, each.head));
  printDiagnostics(notes);
}
