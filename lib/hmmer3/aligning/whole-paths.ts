// Aligns every sequence of a batch to a model, whole: the work that hmmalign gives to a thread.
import type { TracedSequence } from '../../alignment/layout.js';
import { posteriorCode } from '../../alignment/posteriors.js';
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { alignWhole } from './align-whole.js';

export interface WholePaths {
  traces: Pick<TracedSequence, 'path' | 'posteriors'>[];
  /** The posterior of each of the batch's residues, unrounded. */
  probabilities: Float32Array;
}

/** A sequence in which nothing can match has no path, and lies in a flank for certain. */
export function wholePaths(parameters: Hmmer3Parameters, batch: Residues): WholePaths {
  const probabilities = new Float32Array(batch.residues.length).fill(1);
  const traces = Array.from({ length: sequenceCount(batch) }, (_, index) => {
    const own = probabilities.subarray(batch.offsets[index], batch.offsets[index + 1]);
    const aligned = own.length > 0 ? alignWhole(parameters, residuesAt(batch, index)) : undefined;
    if (aligned) own.set(aligned.probabilities);
    const codes = Buffer.allocUnsafe(own.length);
    own.forEach((probability, residue) => codes[residue] = posteriorCode(probability));
    const posteriors = codes.toString('latin1');
    if (!aligned) return { posteriors };
    const { sequenceFrom, sequenceTo, modelFrom, modelTo, states } = aligned;
    return { posteriors, path: { sequenceFrom, sequenceTo, modelFrom, modelTo, states } };
  });
  return { traces, probabilities };
}
