import type { Option } from '../search/choice.js';
import { halves } from '../search/unify/alignment.js';
import type { Store } from '../search/unify/store.js';
import { cite, type Wording } from './wording.js';

/** Words for a choice that is not among rules. */
export function guessOf(option: Exclude<Option, { kind: 'way' }>, store: Store): (wording: Wording) => string {
  switch (option.kind) {
    case 'value':
      return (wording) => `${wording.nameOf(option.unknown)} = ${wording.term(option.value) || 'ε'}`;
    case 'sameness':
      return () => 'making both sides the same';
    case 'spelling': {
      const term = store.resolve(option.term);
      return (wording) => `${wording.term(term)} = ${wording.term(option.value)}, as the text has it`;
    }
    case 'answer':
      return (wording) => {
        const bindings = option.variables.map(
          (variable, at) => `${wording.nameOf(variable)} = ${wording.result(variable, option.results[at]!)}`,
        );
        return `${bindings.join(', ')}, found by trying a goal by itself`;
      };
    case 'voice':
      return () => (option.silent ? 'the goal vanishes' : 'the goal makes text');
    case 'count': {
      const shortest = option.value.addends.length === 0;
      return (wording) => `${wording.nameOf(option.counter)} ${shortest ? 'as short as it can be' : 'longer'}`;
    }
    case 'cut': {
      const { before, other } = option.equation.split!;
      const [front] = halves(other, option.cut);
      const inside = option.cut.inside ? other[option.cut.item] : undefined;
      return (wording) => {
        const part = inside === undefined ? [] : [`a part of ${cite(wording.term([inside]))}`];
        return `${wording.term(before)} = ${[wording.term(front), ...part].filter(Boolean).join(' and ') || 'ε'}`;
      };
    }
  }
}
