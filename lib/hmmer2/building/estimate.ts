// The probabilities of a model's nodes, from their counts and a prior.
import type { Markup } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import { allocateNodes, MOVES, type Model, type NodeProbabilities } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { createEstimators } from '../../training/posterior.js';
import type { Prior } from '../../training/priors.js';
import type { Counts } from './counts.js';

const FORCING_TAGS = { moves: 'X-PRT', match: 'X-PRM', insert: 'X-PRI' } as const;
type Mixture = keyof typeof FORCING_TAGS;

/** For each mixture and node, the component that the alignment's markup prescribes, if any. */
export type ForcedComponents = Record<Mixture, (number | undefined)[]>;

export function forcedComponents(
  markup: Markup | undefined, columns: readonly number[], prior: Prior,
): ForcedComponents {
  const read = (mixture: Mixture): (number | undefined)[] => columns.map((column) => {
    const tag = FORCING_TAGS[mixture];
    const component = Number.parseInt(markup?.[tag]?.[column] ?? '', 36);
    if (Number.isNaN(component) || (mixture === 'match' && prior.fromMatrix)) return undefined;
    if (component < prior[mixture].length) return component;
    const reason = `the ${tag} line asks for component ${component} in column ${column + 1}, `
      + `and the prior's components end at ${prior[mixture].length - 1}`;
    throw new HmmstreamError('format', reason);
  });
  return { moves: read('moves'), match: read('match'), insert: read('insert') };
}

/** Entries and exits are left at 0, for the alignment mode to set. */
export function estimateNodes(
  counts: Counts, prior: Prior, forced: ForcedComponents,
): NodeProbabilities & Pick<Model, 'beginDelete'> {
  const { size } = ALPHABETS[prior.alphabet];
  const length = counts.match.length / size;
  const nodes = allocateNodes(prior.alphabet, length);
  const estimators = createEstimators(prior);
  const fill = (mixture: Mixture, key: 'match' | 'insert' | 'transitions', width: number, rows: number): void => {
    for (let row = 0; row < rows; row++) {
      const observed = counts[key].subarray(row * width, (row + 1) * width);
      nodes[key].set(estimators[mixture](observed, forced[mixture][row]), row * width);
    }
  };
  fill('match', 'match', size, length);
  fill('insert', 'insert', size, length - 1);
  fill('moves', 'transitions', MOVES, length - 1);
  const { beginDelete, beginMatch } = counts;
  return { ...nodes, beginDelete: Math.fround((beginDelete + 1) / (beginDelete + beginMatch + 2)) };
}
