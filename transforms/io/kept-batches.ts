// Lets a stream of sequences that can be read only once, such as a pipe's, be read again from a temporary file.
import { pipeline, Readable } from 'node:stream';
import { deserialize, serialize } from 'node:v8';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { createStage } from '../core/stage.js';
import { type Extent, ScratchFile } from './scratch-file.js';

export class KeptBatches {
  readonly #file = new ScratchFile<never>();
  /** The residues are apart from the rest, so that they come back in a buffer of their own. */
  readonly #extents: { residues: Extent; rest: Extent }[] = [];
  #openSource?: () => Readable;
  #replayed?: number;

  constructor(openSource: () => Readable) {
    this.#openSource = openSource;
  }

  /** The first stream is the source's, and must be read to its end before another is opened. */
  open(): Readable {
    const source = this.#openSource?.();
    this.#openSource = undefined;
    if (!source) return Readable.from(this.#replay(), { highWaterMark: 1 });
    const keeping = createStage<SequenceBatch, SequenceBatch>({ queue: 1, transform: (batch) => [this.#keep(batch)] });
    // An error reaches the reader through the stage, which the pipeline destroys with it.
    return pipeline(source, keeping, () => {});
  }

  /** How far the latest stream has come. The first has no known end. */
  progress(): { bytesRead: number; totalBytes?: number } {
    return { bytesRead: this.#replayed ?? 0, totalBytes: this.#replayed && this.#extents.at(-1)?.rest.end };
  }

  close(): void {
    this.#file.close();
  }

  #keep(batch: SequenceBatch): SequenceBatch {
    const { residues, ...rest } = batch;
    this.#extents.push({ residues: this.#file.appendBytes(residues), rest: this.#file.appendBytes(serialize(rest)) });
    return batch;
  }

  * #replay(): Generator<SequenceBatch> {
    for (const { residues, rest } of this.#extents) {
      this.#replayed = rest.end;
      yield { ...deserialize(this.#file.readBytes(rest)), residues: new Uint8Array(this.#file.readBytes(residues).buffer) };
    }
  }
}
