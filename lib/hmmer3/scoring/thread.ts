// The filters' raw scores, outside a search: what calibration fits.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Residues } from '../../sequences/batch.js';
import { withBatch } from '../kernels/workspace.js';
import { createSsvFilter } from './ssv-filter.js';
import { lengthModel } from './length-model.js';
import { LoadedModel } from './loaded-model.js';
import { PreparedModel } from './prepared-model.js';

const preparedModels = new WeakMap<Hmmer3Parameters, PreparedModel>();

export function prepare(parameters: Hmmer3Parameters): PreparedModel {
  const prepared = preparedModels.get(parameters) ?? new PreparedModel(parameters);
  preparedModels.set(parameters, prepared);
  return prepared;
}

/** Each sequence's raw score in nats: Infinity where an integer filter overflows. None may be empty. */
export function filterScores(
  parameters: Hmmer3Parameters, batch: Residues, filter: 'msv' | 'viterbi' | 'forward',
): Float64Array {
  return withBatch(batch, (space) => {
    const loaded = new LoadedModel(space, prepare(parameters));
    // With a floor this low, the SSV filter gives all but the worst matches.
    const diagonals = filter === 'msv' ? createSsvFilter([loaded.model], [1])(space)[0] : undefined;
    const known = new Map(diagonals?.positions.map((position, at) => [position, diagonals.scores[at]]));
    if (filter === 'forward') loaded.loadFloats();
    return new Float64Array(space.sequenceCount).map((_, position) => {
      const span = space.spanAt(position);
      const target = lengthModel(span.length);
      if (filter === 'msv') return loaded.msvScore(span, target, known.get(position));
      if (filter === 'viterbi') return loaded.viterbiScore(span, target);
      return space.scoped(() => loaded.matrix(span, target, 'multihit').score);
    });
  });
}
