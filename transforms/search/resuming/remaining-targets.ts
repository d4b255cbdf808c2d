// The stage that passes over the targets that an earlier run has searched, and marks places to stop at among the rest.
//
// A position in the input must not depend on how a reader happened to cut it. It counts the bytes of the FASTA that
// threads read from its file, which can so be passed over unread, and the records of everything else. A genome
// may be one record, so its strands or reading frames are marked one by one, and each is an eighth in a position.
import type { Duplex } from 'node:stream';
import { findHeader, findLastHeader } from '../../../lib/formats/sequences/fasta-cuts.js';
import { type BlockLog, ParseLog } from '../../../lib/formats/sequences/parse-log.js';
import type { SearchEnd } from '../../../lib/results/records.js';
import { type SequenceBatch, sequenceCount } from '../../../lib/sequences/batch.js';
import { sliceBatch } from '../../../lib/sequences/slices.js';
import { type Derivation, partsOf } from '../../../lib/sequences/strands.js';
import type { Checkpoint } from '../../../lib/sharding/part.js';
import { nextBoundary, readAddress, sliceAddress } from '../../io/address.js';
import { type Bookmark, bookmarkIn } from '../../sequences/bookmarks.js';
import { batchesOf, passOver, selectTargets, withBatch } from '../../sequences/select-targets.js';
import { TargetBlock, type TargetContent } from '../../sequences/target-block.js';
import { parseText } from '../../sequences/targets.js';
import { release } from '../../threads/shared-memory.js';
import type { ThreadOptions } from '../../threads/threads.js';
import { markBlock } from '../marks.js';
import type { TextSize } from '../sharding/part-jobs.js';

type Logs = Checkpoint['logs'];
type Text = NonNullable<TargetContent['text']>;

export interface RemainingOptions<Note> extends ThreadOptions {
  /** How far the input has been searched, and the logs of what was read from files up to there. */
  position: number;
  logs: Logs;
  /** The position at which the input starts, if it is read from a bookmark. */
  start: number;
  /** How many bytes may lie between two marks, once so many have been given. */
  spacing(given: number): number;
  /** Told when the search gets to a mark, with the logs since the last one. It gives the mark's note, if any. */
  onMark(position: number, logs: Logs, totals: () => SearchEnd): Note | undefined;
  /** The same, for a bookmark of the reader. */
  onBookmark(position: number, bookmark: Bookmark, totals: () => SearchEnd): Note | undefined;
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

const FRAME = 1 / 8;
/** Each frame has a copy of its record. */
const MOST_DIVIDED_BYTES = 2 ** 26;

const isInFile = ({ address }: Text): boolean => !(address instanceof Uint8Array);

export function remainingTargets<Note>(options: RemainingOptions<Note>): Duplex {
  const searched = Math.floor(options.position);
  /** The positions up to which the input has been passed over, and at which the search is. */
  let [passed, reached] = [options.start, searched];
  /** Of the first record that is left. */
  let searchedFrames = (options.position - searched) / FRAME;
  let given = 0;

  const mark = (advance: () => number, logs: readonly BlockLog[] = []): TargetBlock => markBlock((totals) => {
    const placed: Logs = logs.map((log) => [reached, log]);
    return options.onMark(reached += advance(), placed, totals);
  });

  /** Such a record has marks of its own, before it and after it. */
  const isLong = (bytes: number): boolean => searchedFrames > 0 || bytes > 2 * options.spacing(given);

  const isDivided = ({ content }: TargetBlock, bytes: number): boolean =>
    content.derivation !== undefined && isLong(bytes) && (searchedFrames > 0 || bytes <= MOST_DIVIDED_BYTES);

  /** The mark after the last frame is that of the record. */
  function* markFrames(block: TargetBlock, batch: SequenceBatch, record: number): Generator<TargetBlock> {
    const derivation = block.content.derivation as Derivation;
    const first = searchedFrames;
    searchedFrames = 0;
    for (const [frame, part] of [...partsOf(derivation, 1)].entries()) {
      if (frame < first) continue;
      if (frame > first) yield markBlock((totals) => options.onMark(reached + frame * FRAME, [], totals));
      yield new TargetBlock({ batch: sliceBatch(batch, record, record + 1), derivation: { ...derivation, part } });
    }
  }

  function* markBatch(block: TargetBlock, batch: SequenceBatch): Generator<TargetBlock> {
    const { offsets } = batch;
    const count = sequenceCount(batch);
    // The start of a long record, which counts when it ends.
    if (batch.continues) return passed < searched ? release(batch.residues) : yield withBatch(block, batch);
    const skipped = Math.min(searched - passed, count);
    const lengthOf = (record: number): number => offsets[record + 1] - offsets[record];
    passed += skipped;
    for (let from = skipped, to = from + 1; from < count; from = to++) {
      const last = offsets[from] + options.spacing(given);
      if (isDivided(block, lengthOf(from))) {
        yield* markFrames(block, batch, from);
      } else {
        while (to < count && offsets[to] < last && !isLong(lengthOf(to))) to++;
        yield withBatch(block, to - from === count ? batch : sliceBatch(batch, from, to));
      }
      const records = to - from;
      given += offsets[to] - offsets[from];
      yield mark(() => records);
    }
  }

  /** Where the block of a text that begins at `start` ends. */
  function endOfBlock({ address }: Text, start: number): number {
    const least = start + (searchedFrames > 0 ? 1 : options.spacing(given));
    const end = nextBoundary(address, least, findHeader);
    if (!isLong(end - start)) return end;
    const before = findLastHeader(readAddress(sliceAddress(address, start, least)));
    return before > 0 ? start + before : end;
  }

  function* markText(block: TargetBlock, whole: Text, from: number): Generator<TargetBlock> {
    for (let start = from, end; start < block.length; start = end) {
      const length = (end = endOfBlock(whole, start)) - start;
      const logs: BlockLog[] = [];
      const log = new WatchedLog(whole.log, (added) => logs.push(added));
      const text = { ...whole, log, address: sliceAddress(whole.address, start, end) };
      let parsed: BlockLog;
      const batches = isDivided(block, length) ? [...parseText(text, (last) => parsed = last)] : [];
      const isParsed = isInFile(text) ? batches.length === 1 && sequenceCount(batches[0]) === 1 : batches.length > 0;
      for (const batch of isParsed ? batches : []) {
        yield* isInFile(text) ? markFrames(block, batch, 0) : markBatch(block, batch);
      }
      yield isParsed
        ? TargetBlock.afterwards(() => log.add(parsed))
        : new TargetBlock({ ...block.content, onDone: undefined, text, bytesAfter: block.length - end });
      given += length;
      if (isInFile(text)) yield mark(() => length, logs);
      else if (!isParsed) yield mark(() => logs.reduce((total, { records = 0 }) => total + records, 0));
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

  function* markBookmark(bookmark: () => Bookmark): Generator<TargetBlock> {
    if (passed === searched) yield markBlock((totals) => options.onBookmark(reached, bookmark(), totals));
  }

  return selectTargets(options, (block, measure) => {
    const bookmark = bookmarkIn(block);
    if (bookmark) return markBookmark(bookmark);
    const { text, batch } = block.content;
    if (!text && !batch) return [block];
    const needsSize = text && !isInFile(text) && passed < searched;
    return needsSize ? measure().then((size) => remainderOf(block, size)) : remainderOf(block);
  });
}
