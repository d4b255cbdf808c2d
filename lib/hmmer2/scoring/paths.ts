// The Viterbi paths of sequences that are to be aligned, whatever their scores.
import type { Model } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { kernels } from '../kernels/thread.js';
import { restoreWings } from './domains.js';
import { PreparedModel } from './prepared-model.js';

export function paths(model: Model, batch: Residues): DomainPath[][] {
  const { viterbi, profile } = new PreparedModel(model);
  return Array.from({ length: sequenceCount(batch) }, (_, at) =>
    kernels.viterbi.align(viterbi, residuesAt(batch, at)).domains.map((path) => restoreWings(profile, path)));
}
