// Sequences to their multiple alignment with a model.
import { checkAlignment } from '../../lib/alignment/check.js';
import type { LayoutOptions } from '../../lib/alignment/layout.js';
import { HmmstreamError, locate, type WarningListener } from '../../lib/base/errors.js';
import type { Model } from '../../lib/model/model.js';
import { type AddedAlignments, ALIGNERS, type Traced } from './aligners.js';
import { createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import type { Job } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { type AlignmentTextOptions, checkTextOptions } from './alignment-printer.js';
import { PathAlignment } from './path-alignment.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

export interface AlignSequencesOptions
  extends AlignmentTextOptions, Pick<LayoutOptions, 'matchOnly' | 'trim'>, AddedAlignments, ThreadOptions {
  onWarning?: WarningListener;
}

/**
 * Aligns the best domain of each sequence to the model, and writes the alignment's text once the input has ended.
 * The hmmer2 engine takes the likeliest path; hmmer3 takes the most accurate one, and writes its posteriors.
 * Memory does not grow with the number of sequences: they wait in a temporary file.
 */
export function alignSequences(model: Model, options: AlignSequencesOptions = {}): Stage<SequenceInput, Uint8Array> {
  const { engine = 'hmmer2', training, include, onWarning } = options;
  checkTextOptions(options);
  for (const given of [training, include]) if (given) checkAlignment(given);
  const aligner = ALIGNERS[engine](model, options);
  const alignment = new PathAlignment(model, { ...options, mask: aligner.mask });
  const threads = new Threads(options);
  const closing = new AbortController();
  const unaligned = { count: 0, first: '' };
  let lastJob: Job<Uint8Array> | undefined;

  function add(rows: Traced[]): [] {
    closing.signal.throwIfAborted();
    for (const row of aligner.firstRows.splice(0)) alignment.add(...row);
    for (const [sequence, exact] of rows) {
      if (!sequence.path && unaligned.count++ === 0) unaligned.first = sequence.name;
      alignment.add(sequence, exact);
    }
    return [];
  }

  /** Jobs that add their rows after those of the jobs before them, and give no output. */
  function* addInTurn(jobs: Iterable<Promise<Traced[]>>): Generator<Job<Uint8Array>> {
    for (const job of jobs) yield lastJob = Promise.all([job, lastJob]).then(([rows]) => add(rows));
  }

  function* write(): Generator<string | Buffer> {
    add([]);
    if (alignment.rowCount === 0) throw new HmmstreamError('format', 'there are no sequences to align');
    if (unaligned.count > 0) {
      const others = unaligned.count > 1 ? `, as are ${unaligned.count - 1} more` : '';
      const reason = `the model has no path for this sequence, so it is left unaligned${others}`;
      onWarning?.(locate(reason, { record: unaligned.first }));
    }
    yield* alignment.write({ author: aligner.author });
  }

  return createBatchStage<Uint8Array>({
    bytesOut: true,
    limit: threads.capacity,
    start: (batch) => addInTurn(aligner.jobs(batch, threads)),
    startLast: () => addInTurn(aligner.lastJobs(closing.signal)),
    flush: write,
    close() {
      closing.abort();
      alignment.close();
      return threads.close();
    },
  }, { engine });
}
