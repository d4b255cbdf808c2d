// The kernels for work other than a search: calibration's scores, and the alignment of whole sequences.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Residues } from '../../sequences/batch.js';
import type { AlignedPath } from '../kernels/optimal-accuracy.js';
import { type Span, withBatch } from '../kernels/workspace.js';
import { createCandidateFinder } from './candidates.js';
import { lengthModel } from './length-model.js';
import { LoadedModel } from './loaded-model.js';
import { PreparedModel } from './prepared-model.js';

export type { AlignedPath };

const preparedModels = new WeakMap<Hmmer3Parameters, PreparedModel>();

function prepare(parameters: Hmmer3Parameters): PreparedModel {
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
    // With a floor this low, the sweep gives all but the worst matches.
    const diagonals = filter === 'msv' ? createCandidateFinder([loaded.model], [1])(space)[0] : undefined;
    if (filter === 'forward') loaded.loadFloats();
    return new Float64Array(space.sequenceCount).map((_, position) => {
      const span = space.spanAt(position);
      const target = lengthModel(span.length);
      if (filter === 'msv') return loaded.msvScore(span, target, diagonals?.get(position));
      if (filter === 'viterbi') return loaded.viterbiScore(span, target);
      return space.scoped(() => loaded.lattice(span, target, 'multihit').score);
    });
  });
}

/** Single precision can hold a path only while no earlier one is more than about this many nats ahead of it. */
const LEAD_THAT_HIDES = 60;

/**
 * Aligns a whole sequence as one local domain. It gives nothing if no residue can match.
 * A strong domain hides the ones after it, so the rest of the sequence is tried as well, and the best domain wins.
 */
export function alignWhole(parameters: Hmmer3Parameters, residues: Uint8Array): AlignedPath | undefined {
  const { length } = residues;
  return withBatch({ residues, offsets: Uint32Array.of(0, length) }, (space) => {
    const loaded = new LoadedModel(space, prepare(parameters));
    const target = lengthModel(length);
    const restAfter = (skipped: number): Span => ({ start: space.residues + skipped, length: length - skipped });
    let best: { score: number; skipped: number; path: AlignedPath } | undefined;
    loaded.loadFloats();
    for (let skipped = 0; skipped < length;) {
      skipped = space.scoped(() => {
        const lattice = loaded.lattice(restAfter(skipped), target, 'unihit');
        const score = lattice.score + skipped * Math.log(target.unihit.loop);
        if (!(score > (best ? LEAD_THAT_HIDES : -Infinity))) return length;
        const path = loaded.align(lattice);
        if (!best || score > best.score) best = { score, skipped, path };
        return score > LEAD_THAT_HIDES ? skipped + path.sequenceTo : length;
      });
    }
    if (!best) return undefined;
    const { skipped, path } = best;
    const probabilities = new Float32Array(length).fill(1);
    probabilities.set(path.probabilities, skipped);
    return { ...path, sequenceFrom: skipped + path.sequenceFrom, sequenceTo: skipped + path.sequenceTo, probabilities };
  });
}
