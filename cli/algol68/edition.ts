/* Takes the rules of the ALGOL 68 Report out of the pages of an HTML edition. */

/** A typing error of an edition: the rule, as in `7.3.1.k`; what is wrong in it; and what `replace` puts there. */
export type Slip = readonly [rule: string, wrong: string | RegExp, right: string];

export interface Section {
  /** Its number and its title. */
  readonly heading: string;
  /** Each on one line, with its label and its cross-references. */
  readonly rules: readonly string[];
}

/** Other sections only quote rules, as examples. */
const HAS_RULES = /^([\d.]+)\s*(?:Syntax|Metasyntax|Metaproduction rules)\b/;
/** A rule is a labelled line in bold type. It ends at the first full stop, since no cross-reference has one. */
const RULE = /^[a-z]\) ?\*? ?<b>[^.]*\./i;

/** The sections of a page that have rules, with the slips mended. A slip that is not there is passed over. */
export function sectionsOf(html: string, slips: readonly Slip[]): Section[] {
  return html.split(/<h\d\b[^<>]*>/i).flatMap((part) => {
    const [title = '', body = ''] = part.split(/<\/h\d>/i);
    const heading = textOf(title);
    const number = HAS_RULES.exec(heading)?.[1];
    if (number === undefined) return [];
    const lines = body.split(/<(?:br|p)\b[^<>]*>/i).map((line) => squeezed(line.replace(/<(?!b>)[^<>]*>/gi, '')));
    const rules = lines.flatMap((line) => RULE.exec(line)?.[0] ?? []).map(textOf);
    return rules.length === 0 ? [] : { heading, rules: rules.map((rule) => mended(rule, number + rule[0], slips)) };
  });
}

function mended(rule: string, name: string, slips: readonly Slip[]): string {
  return slips.reduce((text, [at, wrong, right]) => (at === name ? text.replace(wrong, right) : text), rule);
}

function textOf(html: string): string {
  return squeezed(html.replace(/<[^<>]*>/g, ''));
}

function squeezed(text: string): string {
  return text.replace(/(?:\s|&nbsp;)+/g, ' ').trim();
}

/** The sections in the `.wg` notation, each under its heading as a comment. */
export function grammarOf(sections: readonly Section[]): string {
  return sections.map(({ heading, rules }) => `// ${heading}\n${rules.join('\n')}\n`).join('\n');
}
