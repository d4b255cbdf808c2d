// Aligns every sequence of a batch to a model, whole: the work that hmmalign gives to a thread.
import type { TracedSequence } from '../../alignment/layout.js';
import { posteriorCode } from '../../alignment/posteriors.js';
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Residues } from '../../sequences/batch.js';
import { type Span, withBatch } from '../kernels/workspace.js';
import { LoadedModel } from '../scoring/loaded-model.js';
import { prepare } from '../scoring/thread.js';
import { alignWhole } from './align-whole.js';

export interface WholePaths {
  traces: Pick<TracedSequence, 'path' | 'posteriors'>[];
  /** The posterior of each of the batch's residues, unrounded. */
  probabilities: Float32Array;
}

/** A sequence in which nothing can match has no path, and lies in a flank for certain. */
function traceOf(loaded: LoadedModel, span: Span, probabilities: Float32Array): WholePaths['traces'][number] {
  const aligned = alignWhole(loaded, span);
  if (aligned) probabilities.set(aligned.probabilities);
  else probabilities.fill(1);
  const codes = Buffer.allocUnsafe(span.length);
  for (let residue = 0; residue < codes.length; residue++) codes[residue] = posteriorCode(probabilities[residue]);
  const posteriors = codes.toString('latin1');
  if (!aligned) return { posteriors };
  const { sequenceFrom, sequenceTo, modelFrom, modelTo, states } = aligned;
  return { posteriors, path: { sequenceFrom, sequenceTo, modelFrom, modelTo, states } };
}

export function wholePaths(parameters: Hmmer3Parameters, batch: Residues): WholePaths {
  const { residues, offsets } = batch;
  const probabilities = new Float32Array(residues.length);
  return withBatch(batch, (space) => {
    const loaded = new LoadedModel(space, prepare(parameters));
    loaded.loadFloats();
    const traces = Array.from({ length: space.sequenceCount }, (_, index) => space.scoped(() =>
      traceOf(loaded, space.spanAt(index), probabilities.subarray(offsets[index], offsets[index + 1]))));
    return { traces, probabilities };
  });
}
