import { CrossReferences } from '../check/cross-references.js';
import type { Grammar } from '../grammar/grammar.js';
import { locate } from '../grammar/names.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { rangeAt, type Markup, type Place } from './markup.js';

/** Leads from a member to the heads that it can meet, and back. Only what is asked for is worked out. */
export class Meetings {
  private readonly references: CrossReferences;
  private readonly heads: readonly Hypernotion[];
  private readonly members: readonly Hypernotion[];

  constructor(
    private readonly grammar: Grammar,
    private readonly files: readonly Markup[],
  ) {
    this.references = new CrossReferences(grammar);
    this.heads = [...grammar.rules, ...grammar.different].map(({ head }) => head);
    this.members = grammar.rules
      .flatMap(({ alternatives }) => alternatives.flat())
      .filter((member) => member.kind === 'hypernotion');
  }

  /** The head at a place, or those that the member there can meet. */
  headsAt(file: string, offset: number): Hypernotion[] {
    const from = rangeAt(this.notionsOf(file), offset)?.from;
    const isHere = (notion: Hypernotion): boolean => {
      const { source, offset } = locate(this.grammar, notion.offset);
      return source.name === file && offset === from;
    };
    const member = this.members.find(isHere);
    if (member === undefined) return this.heads.filter(isHere);
    const differences = this.grammar.different.filter(({ head }) => this.references.meet(member, head));
    return [...this.references.of(member).heads, ...differences].map(({ head }) => head);
  }

  membersMeeting(heads: readonly Hypernotion[]): Hypernotion[] {
    return this.members.filter((member) => heads.some((head) => this.references.meet(member, head)));
  }

  placeOf(notion: Hypernotion): Place {
    const { source, offset } = locate(this.grammar, notion.offset);
    const to = this.notionsOf(source.name).find(({ from }) => from === offset)?.to ?? offset;
    return { file: source.name, from: offset, to };
  }

  private notionsOf(name: string): Markup['notions'] {
    return this.files.find(({ file }) => file === name)!.notions;
  }
}
