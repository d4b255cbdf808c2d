// The base of the stages that write each hit on its own. Blocks are rendered on threads, and plain hits here.
import { type RowFormat, rowWriter } from '../../lib/report/formats.js';
import type { Text } from '../../lib/report/passages.js';
import type { AlignedHit, Hit, HitRecord, SearchStart } from '../../lib/results/records.js';
import { createConcurrentStage, type Step } from '../core/concurrent-stage.js';
import { hitSteps } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';
import { ResultBlock } from '../search/result-block.js';
import { Renderer } from './renderer.js';

export interface RowSteps {
  /** The factory's name, for messages. */
  name: string;
  /** It may give undefined until it has seen the first hit, or the input has ended without one. */
  format(search: SearchStart | undefined, first?: Hit | AlignedHit, hasEnded?: boolean): RowFormat | undefined;
  /** What comes before the first row, or stands alone. */
  header?(format: RowFormat): string;
}

export function createRowStage({ name, format, header }: RowSteps): Stage<HitRecord | AlignedHit, Uint8Array> {
  const renderer = new Renderer();
  let search: SearchStart | undefined;
  let chosen: RowFormat | undefined;
  let writeRow: ReturnType<typeof rowWriter> | undefined;
  let hasBegun = false;

  function* begin(rows: Text): Generator<Text> {
    if (!hasBegun) yield header?.(chosen as RowFormat) ?? '';
    hasBegun = true;
    yield rows;
  }

  const transform = hitSteps<Step<Uint8Array>>({
    name,
    open: (start) => chosen = format(search = start),
    transform(hit, aligned) {
      chosen ??= format(search, hit) as RowFormat;
      writeRow ??= rowWriter(chosen, search);
      return [begin(writeRow(search || chosen.name !== 'ndjson' ? hit : aligned()))];
    },
  });

  return createConcurrentStage<HitRecord | AlignedHit | ResultBlock, Uint8Array>({
    bytesOut: true,
    takesBlocks: 'results',
    limit: renderer.capacity,
    limitFor: () => renderer.capacity,
    * start(input) {
      if (input instanceof ResultBlock && input.holds === 'hits' && chosen) {
        yield renderer.call('renderRows', input, chosen).then((bytes) => (bytes.length > 0 ? begin(bytes) : []));
        return;
      }
      for (const record of input instanceof ResultBlock ? input.unpack() : [input]) {
        yield* (transform(record as HitRecord) ?? []) as Iterable<Step<Uint8Array>>;
      }
    },
    flush() {
      chosen ??= format(search, undefined, true);
      return begin('');
    },
    close: () => renderer.close(),
  });
}
