// Small files share batches, since every batch costs a task. Those of plain or gzipped FASTA share a parser too, and
// are read without streams: to set up either takes longer than to read a few proteins.
import { gunzipSync } from 'node:zlib';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { BatchJoiner } from '../../lib/formats/sequences/joiner.js';
import type { Notes } from '../../lib/formats/sequences/notes.js';
import { compressionOf } from '../../lib/formats/signatures.js';
import { type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';

export const SMALL_FILE_BYTES = 2 ** 19;

/** The text of a small gzip file of one whole member. Any other is left to the streams, which say what is wrong. */
export function inflatedAtOnce(stored: Buffer): Buffer | undefined {
  if (compressionOf(stored) !== 'gzip') return undefined;
  try {
    const length = stored.readUInt32LE(stored.length - 4);
    const sizes = { maxOutputLength: length, chunkSize: Math.max(length + 1, 64) };
    const text = length > 0 && length <= SMALL_FILE_BYTES ? gunzipSync(stored, sizes) : undefined;
    return text?.length === length ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Each method gives the batches that are full, in order. */
export class SmallFiles {
  readonly #joiner = new BatchJoiner();
  #batcher?: FastaBatcher;
  /** Of the records that wait in the batcher. */
  readonly #samples: string[] = [];

  /** Takes a whole file. Either every file has a sample, or none has. */
  addFasta(text: Buffer, notes: Notes, sample?: string): SequenceBatch[] {
    const earlier = this.#joiner.drain();
    const { batches, waiting } = (this.#batcher ??= new FastaBatcher(notes)).addFile(text, notes);
    const count = batches.reduce((total, batch) => total + sequenceCount(batch), waiting);
    while (sample && this.#samples.length < count) this.#samples.push(sample);
    return earlier.concat(this.#withSamples(batches));
  }

  addBatch(batch: SequenceBatch): SequenceBatch[] {
    return [...this.#drainFasta(), ...this.#joiner.add(batch)];
  }

  drain(): SequenceBatch[] {
    return [...this.#drainFasta(), ...this.#joiner.drain()];
  }

  #drainFasta(): SequenceBatch[] {
    const batches = [...this.#batcher?.close() ?? []];
    this.#batcher = undefined;
    return this.#withSamples(batches);
  }

  #withSamples(batches: SequenceBatch[]): SequenceBatch[] {
    if (this.#samples.length === 0) return batches;
    return batches.map((batch) => ({ ...batch, samples: this.#samples.splice(0, sequenceCount(batch)) }));
  }
}
