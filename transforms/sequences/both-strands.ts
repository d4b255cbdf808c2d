// The stage that adds DNA's other strand.
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import { inBatches, strandsOf } from '../../lib/sequences/strands.js';
import { batchesOf, type SequenceInput } from '../core/batch-stage.js';
import { createStage, type Stage } from '../core/stage.js';

/** Gives each sequence and then its reverse complement. Both count towards Z, and hits say which they lie on. */
export function bothStrands(options: Pick<Dialect, 'engine'> = {}): Stage<SequenceInput, SequenceBatch> {
  return createStage<SequenceInput, SequenceBatch>({
    queue: 1,
    * transform(input) {
      for (const batch of batchesOf(input, options)) yield* inBatches(strandsOf(batch));
    },
  });
}
