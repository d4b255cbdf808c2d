// Sequences to their multiple alignment with a model.
import { type Alignment, ungap } from '../lib/alignment/alignment.js';
import { checkAlignment } from '../lib/alignment/check.js';
import type { TracedSequence } from '../lib/alignment/layout.js';
import { HmmstreamError, locate, type WarningListener } from '../lib/base/errors.js';
import { alignColumns } from '../lib/hmmer2/building/column-viterbi.js';
import { literalPath } from '../lib/hmmer2/building/row-paths.js';
import { trainingColumns } from '../lib/hmmer2/building/training-columns.js';
import { checkScorable, createProfile } from '../lib/hmmer2/model/profile.js';
import type { Model } from '../lib/model/model.js';
import type { DomainPath } from '../lib/model/path.js';
import { type SequenceBatch, unpackBatch } from '../lib/sequences/batch.js';
import { createBatchStage, type SequenceInput } from './core/batch-stage.js';
import type { Job } from './core/concurrent-stage.js';
import { drive } from './core/drive.js';
import type { Stage } from './core/stage.js';
import { PathAlignment, type PathAlignmentOptions } from './storage/path-alignment.js';
import { Scorer, type ThreadOptions } from './workers/scorer.js';

export interface AlignSequencesOptions extends PathAlignmentOptions, ThreadOptions {
  /** The alignment that the model was built from. Its rows follow the sequences, in the columns that they had. */
  training?: Alignment;
  /** Any alignment, to be aligned to the model as a whole. Its rows come last. */
  include?: Alignment;
  onWarning?: WarningListener;
}

function traceBatch(batch: SequenceBatch, paths: DomainPath[][]): TracedSequence[] {
  return unpackBatch(batch).map((record, index) => ({ ...record, ...batch.markup?.[index], path: paths[index][0] }));
}

function traceRows({ rows }: Alignment, columns: number[]): TracedSequence[] {
  return rows.map((row) => ({ ...ungap(row), path: literalPath(row.text, columns) }));
}

/**
 * Aligns the best domain of each sequence to the model, and writes the alignment's text once the input has ended.
 * Memory does not grow with the number of sequences: they wait in a temporary file.
 */
export function alignSequences(model: Model, options: AlignSequencesOptions = {}): Stage<SequenceInput, Uint8Array> {
  const { training, include, onWarning } = options;
  checkScorable(model);
  for (const given of [training, include]) if (given) checkAlignment(given);
  const trainingRows = training && traceRows(training, trainingColumns(model, training));
  const singleDomain = { ...model, special: { ...model.special, ec: 1, ej: 0 } };
  const alignment = new PathAlignment(model, options);
  const scorer = new Scorer(options);
  const closing = new AbortController();
  const unaligned = { count: 0, first: '' };
  let lastJob: Job<Uint8Array> | undefined;

  /** A job that adds its rows after those of the jobs before it, and gives no output. */
  function addInTurn(rows: Promise<TracedSequence[]>): Job<Uint8Array> {
    return lastJob = Promise.all([rows, lastJob]).then(([sequences]) => {
      closing.signal.throwIfAborted();
      for (const sequence of sequences) {
        if (!sequence.path && unaligned.count++ === 0) unaligned.first = sequence.name;
        alignment.add(sequence);
      }
      return [];
    });
  }

  function* write(): Generator<string> {
    if (alignment.rowCount === 0) throw new HmmstreamError('format', 'there are no sequences to align');
    if (unaligned.count > 0) {
      const others = unaligned.count > 1 ? `, as are ${unaligned.count - 1} more` : '';
      const reason = `the model has no path for this sequence, so it is left unaligned${others}`;
      onWarning?.(locate(reason, { record: unaligned.first }));
    }
    yield* alignment.drain();
  }

  return createBatchStage<Uint8Array>({
    bytesOut: true,
    limit: scorer.capacity,
    * start(batch) {
      yield addInTurn(scorer.paths(singleDomain, batch).then((paths) => traceBatch(batch, paths)));
    },
    * startLast() {
      if (trainingRows) yield addInTurn(Promise.resolve(trainingRows));
      if (include) {
        const columns = drive(alignColumns(createProfile(singleDomain), include), closing.signal);
        yield addInTurn(columns.then((found) => traceRows(include, found)));
      }
    },
    flush: write,
    close() {
      closing.abort();
      alignment.close();
      return scorer.close();
    },
  });
}
