// What each engine does when it aligns sequences to a model: how it finds their paths, and what else it writes.
import { type Alignment, ungap } from '../../lib/alignment/alignment.js';
import type { TracedSequence } from '../../lib/alignment/layout.js';
import { checkRefusals } from '../../lib/base/options.js';
import { VERSION } from '../../lib/base/version.js';
import { alignColumns } from '../../lib/hmmer2/building/column-viterbi.js';
import { literalPath } from '../../lib/hmmer2/building/row-paths.js';
import { trainingColumns } from '../../lib/hmmer2/building/training-columns.js';
import { checkScorable, createProfile } from '../../lib/hmmer2/model/profile.js';
import { trainingRows } from '../../lib/hmmer3/aligning/training-rows.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import { asHmmer2, type Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { type Residues, type SequenceBatch, sequenceCount, unpackBatch } from '../../lib/sequences/batch.js';
import { copyOfResidues } from '../../lib/sequences/slices.js';
import { drive } from '../core/drive.js';
import type { Threads } from '../threads/threads.js';

export interface AddedAlignments {
  /**
   * The alignment that the model was built from. Its rows keep their match columns. They follow the sequences or,
   * with the hmmer3 engine, precede them.
   */
  training?: Alignment;
  /** hmmer2: any alignment, to be aligned to the model as a whole. Its rows come last. */
  include?: Alignment;
}

/** `exact` holds the probabilities from which the sequence's posteriors were rounded. */
export type Traced = [sequence: TracedSequence, exact?: Float32Array];

export interface Aligner {
  author?: string;
  /** A character for each node, for an MM line. */
  mask?: string;
  firstRows: Traced[];
  /** Each job starts when it is asked for. */
  jobs(batch: SequenceBatch, threads: Threads): Iterable<Promise<Traced[]>>;
  lastJobs(signal: AbortSignal): Iterable<Promise<Traced[]>>;
}

function traceRows({ rows }: Alignment, columns: number[]): Traced[] {
  return rows.map((row) => [{ ...ungap(row), path: literalPath(row.text, columns) }]);
}

function hmmer2Aligner(model: Model, { training, include }: AddedAlignments): Aligner {
  checkScorable(model);
  const lastRows = training && traceRows(training, trainingColumns(model, training));
  const singleDomain = { ...asHmmer2(model), special: { ...model.special, ec: 1, ej: 0 } };
  return {
    author: `hmmstream ${VERSION}`,
    firstRows: [],
    * jobs(batch, threads) {
      const cost = model.length * batch.residues.length;
      yield threads.call('paths', cost, singleDomain, copyOfResidues(batch)).then((paths) =>
        unpackBatch(batch).map((record, index) => [{ ...record, ...batch.markup?.[index], path: paths[index][0] }]));
    },
    * lastJobs(signal) {
      if (lastRows) yield Promise.resolve(lastRows);
      if (!include) return;
      const columns = drive(alignColumns(createProfile(singleDomain), include), signal);
      yield columns.then((found) => traceRows(include, found));
    },
  };
}

/** Forward, Backward and the alignment make a cell cost about as much as this many of Viterbi. */
const CELL_COST = 8;
/** A batch is cut into jobs of about this many cells, so that a small file keeps every thread busy. */
const JOB_CELLS = 2 ** 23;

/** Copies of consecutive parts of a batch, each with the index of its first sequence. */
function* partsOf(batch: Residues, residuesEach: number): Generator<[part: Residues, first: number]> {
  const { residues, offsets } = batch;
  for (let first = 0, end = 1; end <= sequenceCount(batch); end++) {
    if (offsets[end] - offsets[first] < residuesEach && end < sequenceCount(batch)) continue;
    const start = offsets[first];
    yield [{
      residues: new Uint8Array(residues.subarray(start, offsets[end])),
      offsets: offsets.slice(first, end + 1).map((offset) => offset - start),
    }, first];
    first = end;
  }
}

function hmmer3Aligner(anyModel: Model, { training, include }: AddedAlignments): Aligner {
  checkRefusals([[include !== undefined, 'only the hmmer2 engine can align an alignment to a model']]);
  const model = asHmmer3(anyModel);
  const { length, hmmer3: parameters } = model;
  return {
    mask: parameters.mask,
    firstRows: training ? trainingRows(model, training).map((row) => [row]) : [],
    * jobs(batch, threads) {
      const records = unpackBatch(batch);
      for (const [part, first] of partsOf(batch, JOB_CELLS / length)) {
        const { residues, offsets } = part;
        yield threads.call('wholePaths', CELL_COST * length * residues.length, parameters, part)
          .then(({ traces, probabilities }) => traces.map((trace, index) =>
            [{ ...records[first + index], ...trace }, probabilities.subarray(offsets[index], offsets[index + 1])]));
      }
    },
    lastJobs: () => [],
  };
}

export const ALIGNERS: Record<EngineName, (model: Model, added: AddedAlignments) => Aligner> = {
  hmmer2: hmmer2Aligner,
  hmmer3: hmmer3Aligner,
};
