// The stage that adds DNA's other strand.
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import type { SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';
import { derivingStage } from './derive.js';

/** Gives each sequence and then its reverse complement. Both count towards Z, and hits say which they lie on. */
export function bothStrands(options: Pick<Dialect, 'engine'> = {}): Stage<SequenceInput, SequenceBatch> {
  return derivingStage({}, options);
}
