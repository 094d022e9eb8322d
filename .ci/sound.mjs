// The group `sound`, but for one case that wants a sentence from a rule whose head is empty. Such a head is no notion, and
// `verify` refuses it. test/engine/solving.wgt has that grammar with its right answer.
import cases from '../../shared/cases/groups/sound.mjs';

export default cases.filter(({ args }) => !args.some((arg) => arg.endsWith('only-empty.wg')));
