// The stage that passes over the targets that an earlier run has searched, and marks places to stop at among the rest.
//
// A position in the input must not depend on how a reader happened to cut it. It counts the bytes of the FASTA that
// threads read from its file, which can so be passed over unread, and the records of everything else.
import type { Duplex } from 'node:stream';
import { findHeader } from '../../../lib/formats/sequences/fasta-cuts.js';
import { type BlockLog, ParseLog } from '../../../lib/formats/sequences/parse-log.js';
import type { SearchEnd } from '../../../lib/results/records.js';
import { type SequenceBatch, sequenceCount } from '../../../lib/sequences/batch.js';
import { sliceBatch } from '../../../lib/sequences/slices.js';
import type { Checkpoint } from '../../../lib/sharding/part.js';
import { nextBoundary, sliceAddress } from '../../io/address.js';
import { batchesOf, passOver, selectTargets, withBatch } from '../../sequences/select-targets.js';
import { TargetBlock, type TargetContent } from '../../sequences/target-block.js';
import type { ThreadOptions } from '../../threads/threads.js';
import { markBlock } from '../marks.js';
import type { TextSize } from '../sharding/part-jobs.js';

type Logs = Checkpoint['logs'];
type Text = NonNullable<TargetContent['text']>;

export interface RemainingOptions<Note> extends ThreadOptions {
  /** How far the input has been searched, and the logs of what was read from files up to there. */
  position: number;
  logs: Logs;
  /** How many bytes may lie between two marks, once so many have been given. */
  spacing(given: number): number;
  /** Told when the search gets to a mark, with the logs since the last one. It gives the mark's note, if any. */
  onMark(position: number, logs: Logs, totals: () => SearchEnd): Note | undefined;
}

/** Passes a text's logs on, and shows each to `onLog`. */
class WatchedLog extends ParseLog {
  constructor(private readonly original: ParseLog, private readonly onLog: (log: BlockLog) => void) {
    super(original.notes, original.file);
  }

  override add(log: BlockLog): void {
    this.original.add(log);
    this.onLog(log);
  }
}

const isInFile = ({ address }: Text): boolean => !(address instanceof Uint8Array);

export function remainingTargets<Note>(options: RemainingOptions<Note>): Duplex {
  const searched = options.position;
  /** The positions up to which the input has been passed over, and at which the search is. */
  let [passed, reached] = [0, searched];
  let given = 0;

  const mark = (advance: () => number, logs: readonly BlockLog[] = []): TargetBlock => markBlock((totals) => {
    const placed: Logs = logs.map((log) => [reached, log]);
    return options.onMark(reached += advance(), placed, totals);
  });

  function* markText({ content }: TargetBlock, text: Text, from: number): Generator<TargetBlock> {
    for (let start = from, end; start < text.address.length; start = end) {
      const length = (end = nextBoundary(text.address, start + options.spacing(given), findHeader)) - start;
      const logs: BlockLog[] = [];
      const log = new WatchedLog(text.log, (added) => logs.push(added));
      given += length;
      yield new TargetBlock({ ...content, onDone: undefined, text: { ...text, log, address: sliceAddress(text.address, start, end) } });
      yield isInFile(text) ? mark(() => length, logs) : mark(() => logs.reduce((total, { records = 0 }) => total + records, 0));
    }
  }

  function* markBatch(block: TargetBlock, batch: SequenceBatch): Generator<TargetBlock> {
    const { offsets } = batch;
    const count = sequenceCount(batch);
    // The start of a long record, which counts when it ends.
    if (batch.continues) return yield* passed < searched ? [] : [withBatch(block, batch)];
    const skipped = Math.min(searched - passed, count);
    passed += skipped;
    for (let from = skipped, to = from + 1; from < count; from = to++) {
      const last = offsets[from] + options.spacing(given);
      while (to < count && offsets[to] < last) to++;
      const records = to - from;
      given += offsets[to] - offsets[from];
      yield withBatch(block, records === count ? batch : sliceBatch(batch, from, to));
      yield mark(() => records);
    }
  }

  /** `size` is known of every text in memory that may have been searched. */
  function* remainderOf(block: TargetBlock, size?: TextSize): Generator<TargetBlock> {
    const { text } = block.content;
    if (text && (isInFile(text) || passed === searched)) {
      const [from, to] = [passed, passed = Math.min(searched, passed + block.length)];
      const logs = from < to ? options.logs.filter(([at]) => at >= from && at < to) : [];
      yield TargetBlock.afterwards(() => logs.forEach(([, log]) => text.log.add(log)));
      yield* markText(block, text, to - from);
      return yield passOver(block);
    }
    if (size && size.records <= searched - passed) passed += size.records;
    else for (const batch of batchesOf(block)) yield* markBatch(block, batch);
    yield passOver(block, size && [size.log]);
  }

  return selectTargets(options, (block, measure) => {
    const { text, batch } = block.content;
    if (!text && !batch) return [block];
    return text && !isInFile(text) && passed < searched ? measure().then((size) => remainderOf(block, size)) : remainderOf(block);
  });
}
