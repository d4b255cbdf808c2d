// The stage that writes a search's results into parts as they pass, after giving those that earlier runs have kept.
import type { Duplex } from 'node:stream';
import type { ScoreRecord, SearchEnd } from '../../../lib/results/records.js';
import type { Checkpoint } from '../../../lib/sharding/part.js';
import { Totals } from '../../../lib/sharding/totals.js';
import { afterBlocks } from '../../core/blocks.js';
import { createConcurrentStage, onDelivery } from '../../core/concurrent-stage.js';
import type { Output } from '../../core/stage.js';
import { Renderer } from '../../reports/renderer.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import type { Mark } from '../marks.js';
import { type BlockOrigin, ResultBlock } from '../result-block.js';
import { originOf, type Results, resultTasks } from '../sharding/result-lines.js';
import type { KeptParts } from './kept-parts.js';

/** `score` counts the sequences that it is given from 0. */
function shifted(block: Results, shift: number): Results {
  const { keys, sequences } = block.content;
  return shift === 0 ? block : block.with({
    keys: (isCorrected) => keys(isCorrected).map((key) => ({ ...key, sequenceIndex: key.sequenceIndex + shift })),
    sequences: sequences && { ...sequences, firstIndex: sequences.firstIndex + shift },
  });
}

/** A copy of this run's totals, with those of earlier runs added. */
export function withEarlierTotals(own: SearchEnd, earlier?: SearchEnd): SearchEnd {
  const totals = new Totals();
  totals.add(earlier);
  totals.add(own);
  return totals.endRecord((earlier?.sequences ?? 0) + own.sequences);
}

/** A part ends at each mark. `conclude` gives the checkpoint of the end, unless the last mark was there. */
export function keepResults(
  parts: KeptParts, options: ThreadOptions, conclude: (end: SearchEnd) => Checkpoint | undefined,
): Duplex {
  const threads = new Threads(options);
  const renderer = new Renderer();
  const earlier = parts.checkpoint?.totals;
  let origin: BlockOrigin | undefined;

  function* keep(block: Results, lines: Uint8Array): Output<ScoreRecord> {
    parts.add(lines);
    yield block;
  }

  function* finish(end: SearchEnd): Output<ScoreRecord> {
    const checkpoint = conclude(end);
    if (checkpoint) parts.keep(checkpoint);
    yield withEarlierTotals(end, earlier);
  }

  const stage: Duplex = createConcurrentStage<ScoreRecord | Mark<Checkpoint> | Results, ScoreRecord>({
    takesBlocks: 'results',
    limit: Math.max(threads.capacity, renderer.capacity),
    * start(input) {
      if (input instanceof ResultBlock) {
        const block = shifted(input, earlier?.sequences ?? 0);
        yield renderer.call('formatResultLines', block).then((lines) => keep(block, lines));
      } else if (input.type === 'start') {
        yield [input];
        if (!earlier) return;
        for (const task of resultTasks(parts.results, origin = originOf(input, options), threads)) yield task.then((block) => [block]);
      } else if (input.type === 'mark') yield onDelivery(() => parts.keep(input.note));
      else if (input.type === 'end') yield finish(input);
    },
    close() {
      parts.close();
      return afterBlocks(stage, () => {
        if (origin) threads.forget(origin.prepared.job);
        return Promise.all([renderer.close(), threads.close()]);
      });
    },
  });
  return stage;
}
