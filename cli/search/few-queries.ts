// Looks at the sequences before the models are loaded, since just a few need only part of a pressed library.
import { PassThrough, pipeline, type Readable } from 'node:stream';
import type { Model } from '../../lib/model/model.js';
import { BATCH_SEQUENCES, type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';
import { batchesOf } from '../../transforms/core/batch-stage.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import { openModelFiles } from '../files/libraries.js';
import type { SequenceSource } from '../files/sources.js';

/** The screen runs on one thread, and takes about as long for this many as loading every model does. */
const MOST_RESIDUES = 60_000;
/** A program may be waiting for results before it writes more. */
const PATIENCE_MS = 1000;

/** The first batches, and whether they are all that there is. Once they are too many, it stops reading. */
function readAhead(source: Readable): Promise<{ batches: SequenceBatch[]; areAll: boolean }> {
  const batches: SequenceBatch[] = [];
  const total = (measure: (batch: SequenceBatch) => number): number =>
    batches.reduce((sum, batch) => sum + measure(batch), 0);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(stop, PATIENCE_MS, false).unref();
    function stop(areAll: boolean): void {
      clearTimeout(timer);
      source.off('data', take).pause();
      resolve({ batches, areAll });
    }
    function take(input: SequenceBatch): void {
      try {
        batches.push(...batchesOf(input));
      } catch (error) {
        source.destroy(error as Error);
      }
      const residueCount = total(({ residues }) => residues.length);
      if (residueCount > MOST_RESIDUES || total(sequenceCount) > BATCH_SEQUENCES) stop(false);
    }
    source.on('data', take).once('end', () => stop(true)).once('error', reject);
  });
}

export class FewQueries {
  /** The whole of the sequences, once they have been opened. */
  source?: SequenceSource;

  constructor(
    private readonly options: ScoringOptions, private readonly open: (models: readonly Model[]) => SequenceSource,
  ) {}

  /** The library of a `.h3m` file, fit for these sequences alone; or undefined if it has to be loaded whole. */
  async screen(path: string, memoryBudget: number): Promise<readonly Model[] | undefined> {
    const { filters, translate, bothStrands, groupBy } = this.options;
    if (filters === false || translate || bothStrands || groupBy !== 'sequence') return undefined;
    const first = await firstRecord<Model>(openModelFiles([path], 'hmmer3'));
    const source = this.open([first]);
    const { batches, areAll } = await readAhead(source.batches);
    const joined = new PassThrough({ objectMode: true, highWaterMark: 1 });
    for (const batch of batches) joined.write(batch);
    // An error reaches the search through the joined stream, which the pipeline destroys with it.
    this.source = { ...source, batches: areAll ? joined.end() : pipeline(source.batches, joined, () => {}) };
    if (!areAll || !first.hmmer3) return undefined;
    const { screenPressed } = await import('../../transforms/search/screen-pressed.js');
    return screenPressed(path, batches, { alphabet: first.hmmer3.alphabet, filters, memoryBudget });
  }
}
