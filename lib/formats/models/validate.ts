// The checks that keep a damaged model, in any encoding, from reaching the arithmetic.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_MODEL_LENGTH } from '../../base/limits.js';
import type { Model } from '../../model/model.js';

export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new HmmstreamError('format', reason);
}

export function checkLength(length: number): void {
  demand(Number.isInteger(length) && length >= 1, 'the number of nodes must be 1 or more');
  if (length > MAX_MODEL_LENGTH) {
    throw new HmmstreamError('limit', `the model claims ${length} nodes; the limit is ${MAX_MODEL_LENGTH}`);
  }
}

/** Checks all but the probabilities of the nodes. */
export function checkHeader({ name, background, nullLoop, calibration, cutoffs }: Model): void {
  demand(name.trim(), 'the model has no name');
  demand(background.every((probability) => probability > 0), 'the null model gives a residue no probability');
  demand(nullLoop > 0 && nullLoop < 1, 'the null model\'s loop probability must lie between 0 and 1');
  const { mu = 0, lambda = 1 } = calibration ?? {};
  demand(Number.isFinite(mu + lambda) && lambda > 0, 'the calibration needs a finite mu and a positive lambda');
  const isFinite = Object.values(cutoffs).every(({ sequence, domain }) => Number.isFinite(sequence + domain));
  demand(isFinite, 'a score cutoff is not a finite number');
}
