import type { Level, Precedence } from '../../context-free/grammar.js';
import {
  type Member,
  type NonterminalDeclaration,
  type Operator,
  type ProductionDeclaration,
  type Scheme,
  isRepetition,
} from './scheme.js';

/** `terminals` lacks the end of the input, and `productions` begins with the author's. Undefined without a declaration. */
export function levelsOf(
  scheme: Scheme,
  terminals: readonly Operator[],
  productions: readonly ProductionDeclaration[],
): Precedence | undefined {
  if (scheme.precedence.length === 0) return undefined;
  const levels = new Map<Operator | undefined, Level>();
  scheme.precedence.forEach(({ associativity, operators }, rank) => {
    const level = { rank, associativity };
    for (const operator of operators) levels.set(operator, level);
  });
  /** That of the last terminal. In `E ("+" | "-") E` there are two, which must have the same. */
  const levelOf = ({ prec, body }: ProductionDeclaration): Level | undefined => {
    const found = new Set((prec === undefined ? lastTerminals(body) : [prec]).map((one) => levels.get(one)));
    return found.size === 1 ? [...found][0] : undefined;
  };
  return {
    terminals: [undefined, ...terminals].map((terminal) => levels.get(terminal)),
    productions: productions.map((production, index) => levelOf(scheme.productions[index] ?? production)),
  };
}

function lastTerminals(members: readonly Member<NonterminalDeclaration>[]): Operator[] {
  const byMember = members.map((member): Operator[] => {
    if (isRepetition(member)) return member.alternatives.flatMap(lastTerminals);
    return typeof member === 'string' || member.pattern ? [member] : [];
  });
  return byMember.findLast((terminals) => terminals.length > 0) ?? [];
}
