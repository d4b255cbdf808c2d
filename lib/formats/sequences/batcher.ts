// Gathers sequences into batches of a size that keeps a worker busy for a few milliseconds.
import { copyBytes } from '../../base/bytes.js';
import { HmmstreamError, type Place } from '../../base/errors.js';
import { MAX_SEQUENCE_LENGTH } from '../../base/limits.js';
import {
  BATCH_RESIDUES, BATCH_SEQUENCES, type Origin, type ResidueMarkup, type SequenceBatch, type SequenceHeader,
} from '../../sequences/batch.js';

export interface Batcher<In, Out = SequenceBatch> {
  /** Gives the batches that this input fills. */
  add(input: In): Iterable<Out>;
  /** Gives every complete sequence that is waiting. */
  drain(): Iterable<Out>;
  end(): Iterable<Out>;
}

export interface SequenceRecord {
  header: SequenceHeader;
  /** Upper-case ASCII letters. */
  residues: Uint8Array;
  markup?: ResidueMarkup;
  origin?: Origin;
  /** The next record has more of its residues. */
  continues?: true;
}

export function checkSequenceLength(length: number, place: Place): void {
  if (length <= MAX_SEQUENCE_LENGTH) return;
  throw new HmmstreamError('limit', `the sequence is longer than the limit of ${MAX_SEQUENCE_LENGTH} residues`, place);
}

/** Gives the start of a buffer, for a chromosome's residues. */
export type Allocate = (bytes: number) => Uint8Array;

/** The pieces end to end; by default, in an ArrayBuffer of their own. */
export function concatenate(pieces: readonly Uint8Array[], allocate: Allocate = Buffer.allocUnsafeSlow): Uint8Array {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const whole = new Uint8Array(allocate(length).buffer, 0, length);
  let filled = 0;
  for (const piece of pieces) {
    if (whole.buffer instanceof ArrayBuffer) whole.set(piece, filled);
    else copyBytes(piece, whole, filled);
    filled += piece.length;
  }
  return whole;
}

/** Batches the records of the formats that are parsed one sequence, or one alignment, at a time. */
export class RecordBatcher implements Batcher<Iterable<SequenceRecord>> {
  #records: SequenceRecord[] = [];
  #residueCount = 0;

  * add(records: Iterable<SequenceRecord>): Generator<SequenceBatch> {
    for (const record of records) {
      const { residues, continues } = record;
      if (continues || this.#residueCount + residues.length > BATCH_RESIDUES) yield* this.drain();
      this.#records.push(record);
      this.#residueCount += residues.length;
      if (continues || this.#records.length === BATCH_SEQUENCES) yield* this.drain();
    }
  }

  drain(): SequenceBatch[] {
    const records = this.#records.splice(0);
    this.#residueCount = 0;
    if (records.length === 0) return [];
    const offsets = new Uint32Array(records.length + 1);
    records.forEach(({ residues }, index) => offsets[index + 1] = offsets[index] + residues.length);
    return [{
      type: 'sequences',
      residues: concatenate(records.map(({ residues }) => residues)),
      offsets,
      headers: records.map(({ header }) => header),
      ...(records.some(({ markup }) => markup) ? { markup: records.map(({ markup }) => markup) } : {}),
      ...(records.some(({ origin }) => origin) ? { origins: records.map(({ origin }) => origin) } : {}),
      ...(records[0].continues && { continues: true }),
    }];
  }

  end(): SequenceBatch[] {
    return this.drain();
  }
}
