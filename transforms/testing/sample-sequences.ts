// Test data with a known answer.
import { createSampler, type EmitOptions } from '../../lib/hmmer2/model/emit.js';
import type { Model } from '../../lib/model/model.js';
import type { Sequence } from '../../lib/sequences/batch.js';

/** Sequences drawn from a model, which a search with it should find. The seed is 1 unless given, so tests repeat. */
export function sampleSequences(model: Model, { count, seed = 1 }: EmitOptions = {}): Sequence[] {
  return Array.from(createSampler({ count, seed })(model), ({ name, residues }) => ({ name, residues }));
}
