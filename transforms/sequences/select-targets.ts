// The base of the stages that choose which targets are searched, and leave FASTA unparsed wherever they can.
import { omit } from '../../lib/base/omit.js';
import type { BlockLog } from '../../lib/formats/sequences/parse-log.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { afterBlocks } from '../core/blocks.js';
import { createConcurrentStage, type Step } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import type { TextSize } from '../search/sharding/part-jobs.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';
import { TargetBlock } from './target-block.js';
import { parseText } from './targets.js';

/** Nanoseconds to parse a byte. */
const MEASURING_COST = 1.5;

/** `select` gives what becomes of a block. If that has a text, `measure` has a thread tell what the text holds. */
export function selectTargets(
  options: ThreadOptions, select: (block: TargetBlock, measure: () => Promise<TextSize>) => Step<SequenceBatch>,
): Stage<SequenceBatch, SequenceBatch> {
  const threads = new Threads(options);
  function measure({ content, length }: TargetBlock): Promise<TextSize> {
    const text = omit(content.text as NonNullable<typeof content.text>, 'log');
    return threads.call('measureText', MEASURING_COST * length, text);
  }
  const stage: Stage<SequenceBatch, SequenceBatch> = createConcurrentStage<SequenceBatch | TargetBlock, SequenceBatch>({
    takesBlocks: 'targets',
    limit: Math.ceil(threads.count / 2) + 2,
    * start(input) {
      const block = input instanceof TargetBlock ? input : new TargetBlock({ batch: input });
      yield select(block, () => measure(block));
    },
    close: () => afterBlocks(stage, () => threads.close()),
  });
  return stage;
}

/** What takes the place of a block that is not searched as it is: its text's logs and its `onDone`, in their turn. */
export function passOver({ content: { text, onDone } }: TargetBlock, logs: readonly BlockLog[] = []): TargetBlock {
  return TargetBlock.afterwards(() => {
    for (const log of logs) text?.log.add(log);
    onDone?.();
  });
}

/** The block's records, parsed on this thread, without a word of what is wrong with them. */
export function batchesOf({ content: { text, batch } }: TargetBlock): Iterable<SequenceBatch> {
  return text ? parseText(text, () => {}) : batch ? [batch] : [];
}

/** Some of a block's records, as a block that is searched in the same way. */
export function withBatch({ content }: TargetBlock, batch: SequenceBatch): TargetBlock {
  return new TargetBlock({ ...content, text: undefined, onDone: undefined, batch });
}
