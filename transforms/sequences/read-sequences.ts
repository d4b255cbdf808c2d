// The stage that reads sequences.
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import type { Stage } from '../core/stage.js';
import { type ReadingOptions, sequenceReader } from './sequence-reader.js';

export type ReadSequencesOptions = ReadingOptions;

/**
 * Reads a sequence or alignment file, plain or compressed, as batches of sequences in file order.
 * `unpackBatch` turns a batch into plain records. Empty input gives no batch.
 *
 * Piped straight into `score`, it leaves FASTA for the scoring threads to parse.
 */
export function readSequences(options: ReadSequencesOptions = {}): Stage<Uint8Array, SequenceBatch> {
  return sequenceReader(options);
}
