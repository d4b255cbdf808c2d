// The stage that writes a search's results into parts as they pass, after giving those that earlier runs have kept.
import type { Duplex } from 'node:stream';
import { joinRows, rowsOf } from '../../../lib/base/rows.js';
import { shiftKeys } from '../../../lib/results/keys.js';
import type { ScoreRecord, SearchEnd } from '../../../lib/results/records.js';
import { Totals } from '../../../lib/sharding/totals.js';
import { afterBlocks } from '../../core/blocks.js';
import { createStage } from '../../core/stage.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import type { Mark } from '../marks.js';
import { type BlockOrigin, ResultBlock } from '../result-block.js';
import { originOf, type Results } from '../sharding/result-lines.js';
import type { KeptParts, PartEnding } from './kept-parts.js';
import { loadBlocks, storeBlock } from './stored-blocks.js';

/** `score` counts the sequences that it is given from 0. */
function shifted(block: Results, shift: number): Results {
  const { keys, sequences } = block.content;
  if (shift === 0) return block;
  return block.with({
    keys(isCorrected) {
      const copy = joinRows(keys(isCorrected));
      shiftKeys(copy.heads, shift);
      return rowsOf(copy);
    },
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
  parts: KeptParts, options: ThreadOptions, conclude: (end: SearchEnd) => PartEnding | undefined,
): Duplex {
  const threads = new Threads(options);
  const earlier = parts.checkpoint?.totals;
  let origin: BlockOrigin | undefined;

  const stage: Duplex = createStage<ScoreRecord | Mark<PartEnding> | Results, ScoreRecord>({
    takesBlocks: 'results',
    queue: 2,
    * transform(input) {
      if (input instanceof ResultBlock) {
        const block = shifted(input, earlier?.sequences ?? 0);
        for (const bytes of storeBlock(block)) parts.add(bytes);
        yield block;
      } else if (input.type === 'start') {
        yield input;
        threads.expect(0);
        for (const stretch of parts.results) yield* loadBlocks(stretch, origin ??= originOf(input, options));
      } else if (input.type === 'mark') {
        parts.keep(input.note);
      } else if (input.type === 'end') {
        const checkpoint = conclude(input);
        if (checkpoint) parts.keep(checkpoint);
        yield withEarlierTotals(input, earlier);
      }
    },
    close() {
      parts.close();
      return afterBlocks(stage, () => {
        if (origin) threads.forget(origin.prepared.job);
        return threads.close();
      });
    },
  });
  return stage;
}
