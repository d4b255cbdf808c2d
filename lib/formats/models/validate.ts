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

/** A crash, or a copy that was never finished, leaves pages of zeros in a file of the right size. */
export const ZEROED = 'the binary model is damaged: part of it is zeros; press or convert the library again';

/**
 * Whether each row of `width` probabilities has one above zero. Zeros that are longer than two rows cannot get past
 * this, and it looks at about one number a row.
 */
export function hasNoEmptyRow(values: Float32Array, width: number): boolean {
  for (let row = 0; row < values.length; row += width) {
    let at = row;
    while (values[at] === 0) if (++at === row + width) return false;
  }
  return true;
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
