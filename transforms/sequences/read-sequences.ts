// The stage that reads sequences, and parses large FASTA files on worker threads.
import type { Duplex } from 'node:stream';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { createConcurrentStage, type Job } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { isPiece, type ParsedPiece, parseHere, type PieceRecord } from './pieces.js';
import { type ReadingOptions, sequenceReader } from './sequence-reader.js';
import { defaultThreadCount } from '../threads/thread-count.js';
import { Scorer, type ThreadOptions } from '../threads/scorer.js';

export interface ReadSequencesOptions extends ReadingOptions, ThreadOptions {}

/** One parsing thread feeds many that score, and two parse as fast as the main thread can hand out text. */
const PROCESSORS_PER_PARSER = 4;
const MOST_PARSERS = 2;

function* settled(record: PieceRecord, { batches, account }: ParsedPiece): Generator<SequenceBatch> {
  yield* batches;
  record.settle(account);
}

function parsePieces(options: ThreadOptions): Duplex {
  const scorer = new Scorer(options);
  return createConcurrentStage<SequenceBatch | PieceRecord, SequenceBatch>({
    queue: 0,
    limit: scorer.capacity,
    limitFor: (input) => (isPiece(input) ? undefined : 1),
    * start(input): Generator<Job<SequenceBatch>> {
      if (!isPiece(input)) yield Promise.resolve([input]);
      else if (input.piece.length === 0) yield Promise.resolve(parseHere(input));
      else yield scorer.parse(input.piece).then((parsed) => settled(input, parsed));
    },
    close: () => scorer.close(),
  });
}

/**
 * Reads a sequence or alignment file, plain or compressed, as batches of sequences in file order.
 * `unpackBatch` turns a batch into plain records. Empty input gives no batch.
 *
 * FASTA of many megabytes is parsed on the `pool`, or else on one or two of the `threads` if there are at least four.
 */
export function readSequences(options: ReadSequencesOptions = {}): Stage<Uint8Array, SequenceBatch> {
  const { pool, threads = defaultThreadCount() } = options;
  const parsers = Math.min(Math.floor(threads / PROCESSORS_PER_PARSER), MOST_PARSERS);
  const hasThreads = pool !== undefined || parsers > 0;
  return sequenceReader(options, hasThreads && (() => parsePieces({ pool, threads: parsers })));
}
