// The stage that writes a shard's results as a part. Threads make the lines, and this one hashes them.
import { createHash } from 'node:crypto';
import type { Duplex } from 'node:stream';
import type { ScoreRecord, SearchEnd, SearchStart } from '../../../lib/results/records.js';
import { PartEncoder, type PartEnd, type Run, type SearchJob, totalsOf } from '../../../lib/sharding/part.js';
import { createConcurrentStage, onDelivery, type Step } from '../../core/concurrent-stage.js';
import { Renderer } from '../../reports/renderer.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import type { Mark } from '../marks.js';
import { ResultBlock } from '../result-block.js';
import { modelLineTasks } from './model-lines.js';
import type { RunStart } from './share.js';

export interface PartOptions extends ThreadOptions {
  /** Gets the hash of the models. */
  describe(start: SearchStart, models: string): SearchJob;
  holdsModels: boolean;
  /** Asked when the input has ended. */
  conclude(): Pick<PartEnd, 'common' | 'warnings'>;
}

/** Text that is made when its turn comes, since the encoder must be given all of it in order. */
function* inTurn(make: () => string | Uint8Array): Generator<string | Uint8Array> {
  yield make();
}

/** It takes the blocks of `score`, with a mark before each run. */
export function formatPart(options: PartOptions): Duplex {
  const threads = new Threads(options);
  const renderer = new Renderer();
  const encoder = new PartEncoder();
  const runs: Run[] = [];
  let sequencesBefore = 0;

  function* open(start: SearchStart): Generator<Step<Uint8Array>> {
    const hash = createHash('sha256');
    for (const task of modelLineTasks(start.models, start, threads)) {
      yield task.then((lines) => onDelivery(() => hash.update(lines)));
    }
    yield inTurn(() => encoder.open(options.describe(start, hash.digest('hex'))));
    // A library may not fit in memory, so its lines are made again.
    for (const task of options.holdsModels ? modelLineTasks(start.models, start, threads) : []) {
      yield task.then((lines) => inTurn(() => encoder.models(lines)));
    }
  }

  function endRun(sequences: number): void {
    if (runs.length > 0) runs[runs.length - 1].count = sequences - sequencesBefore;
    sequencesBefore = sequences;
  }

  function startRun({ input, order, first }: RunStart): void {
    endRun(first);
    runs.push({ input, order, count: 0, bytes: 0 });
  }

  function close(end: SearchEnd): string {
    endRun(end.sequences);
    return encoder.close({ runs, ...options.conclude(), totals: totalsOf(end) });
  }

  return createConcurrentStage<ScoreRecord | Mark<RunStart> | ResultBlock, Uint8Array>({
    bytesOut: true,
    takesBlocks: 'results',
    limit: Math.max(threads.capacity, renderer.capacity),
    * start(input) {
      if (input instanceof ResultBlock) {
        yield renderer.call('formatResultLines', input)
          .then((lines) => inTurn(() => encoder.record(runs[runs.length - 1], lines)));
      } else if (input.type === 'start') yield* open(input);
      else if (input.type === 'mark') yield onDelivery(() => startRun(input.note));
      else if (input.type === 'end') yield inTurn(() => close(input));
    },
    close: () => Promise.all([renderer.close(), threads.close()]),
  });
}
