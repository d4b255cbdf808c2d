// One share of a search, as a part file that mergeParts() joins with the others.
import { createHash } from 'node:crypto';
import { type Duplex, pipeline, type Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { checkNumber } from '../../../lib/base/options.js';
import { engineOf } from '../../../lib/engines/index.js';
import { toPlainModels } from '../../../lib/engines/plain-models.js';
import type { Model } from '../../../lib/model/model.js';
import type { ScoreRecord, SearchStart } from '../../../lib/results/records.js';
import { type SequenceBatch, sequenceIndexes } from '../../../lib/sequences/batch.js';
import {
  type Fingerprint, hashOf, PartEncoder, type PartEnd, type Run, type SearchJob, type Shard,
} from '../../../lib/sharding/part.js';
import { createStage } from '../../core/stage.js';
import type { ReadSequencesOptions } from '../../sequences/read-sequences.js';
import { dnaStage, type ScoringOptions, scoringStages } from '../search-stages.js';
import { fingerprint } from '../../io/file-bytes.js';
import { openShare, type ShareBatch } from './share.js';

export interface SearchShardOptions extends ScoringOptions, Omit<ReadSequencesOptions, 'file'> {
  /** Which share to search: `index` counts from 1 to `count`. */
  shard: Shard;
  /** What `hmmstream merge` calls the inputs in a report; `-` by default. */
  modelFile?: string;
  sequenceFile?: string;
  /** With the hmmer3 engine, the program whose report `hmmstream merge` writes, if not hmmsearch or hmmscan. */
  program?: SearchJob['names']['program'];
}

/** All that a stage gives for one batch. */
async function* outputsFor(batch: SequenceBatch, stage: Duplex): AsyncGenerator<SequenceBatch> {
  for (stage.write(batch); !stage.destroyed && stage.writableLength + stage.readableLength > 0;) {
    const output = stage.read() as SequenceBatch | null;
    if (output) yield output;
    else await turn();
  }
}

/** Passes on the sequences to search, after counting them into `runs`. `dnaStage` makes many of each record. */
async function* countRuns(
  share: AsyncIterable<ShareBatch>, runs: Run[], countsEmpty: boolean, dnaStage?: Duplex,
): AsyncGenerator<SequenceBatch> {
  for await (const { input, order, batch } of share) {
    let run = runs.at(-1);
    if (run?.input !== input || run.order !== order) runs.push(run = { input, order, count: 0, bytes: 0 });
    for await (const searched of dnaStage ? outputsFor(batch, dnaStage) : [batch]) {
      run.count += sequenceIndexes(searched, 0, countsEmpty).at(-1) as number;
      yield searched;
    }
  }
  if (dnaStage) await finished(dnaStage.end().resume());
}

function describeJob(start: SearchStart, inputs: Fingerprint[], options: SearchShardOptions): SearchJob {
  const { models, groupBy, thresholds, forward, prefilter, engine, filters, seed, wholeDomains } = start;
  const { shard: { index, count }, modelFile = '-', sequenceFile = '-', translate = false, format } = options;
  const settings = {
    groupBy,
    thresholds: Object.fromEntries(Object.entries(thresholds).sort()),
    forward,
    prefilter,
    xnu: Boolean(options.xnu),
    histogram: Boolean(options.histogram),
    correctNull2: options.correctNull2 !== false,
    bothStrands: Boolean(options.bothStrands),
    translate: translate === true ? {} : translate,
    cds: options.cds === true ? {} : options.cds || undefined,
    format,
    engine,
    filters,
    seed,
    wholeDomains,
  };
  const names = { modelFile, sequenceFile, program: options.program };
  const hash = hashOf(toPlainModels(models, start));
  return { kind: 'search', shard: { index, count }, models: hash, inputs, options: settings, names };
}

function formatPart(
  runs: Run[], describe: (start: SearchStart) => SearchJob, conclude: () => Pick<PartEnd, 'common' | 'warnings'>,
): Duplex {
  const encoder = new PartEncoder();
  let current = 0;
  let sequencesBefore = 0;
  return createStage<ScoreRecord, Uint8Array>({
    bytesOut: true,
    transform(record) {
      if (record.type === 'start') {
        const job = describe(record);
        return encoder.open(job, job.shard.index === 1 ? toPlainModels(record.models, record) : []);
      }
      if (record.type === 'end') {
        const { residues, passed, misses, filters } = record;
        return [encoder.close({ runs, ...conclude(), totals: { residues, passed, misses, filters } })];
      }
      while (record.sequence.index >= sequencesBefore + runs[current].count) sequencesBefore += runs[current++].count;
      return [encoder.record(runs[current], `${JSON.stringify(record)}\n`)];
    },
  });
}

/**
 * Searches one share of the inputs, and gives the bytes of its part file. Every shard must be given the same models,
 * inputs and options. Plain and BGZF FASTA files are read by byte range; a stream is read whole by every shard.
 */
export async function searchShard(
  models: readonly Model[], inputs: readonly (string | Readable)[], options: SearchShardOptions,
): Promise<Readable> {
  const { index = NaN, count = NaN } = options.shard ?? {};
  checkNumber('shard.count', count, { min: 1, whole: true });
  checkNumber('shard.index', index, { min: 1, max: count, whole: true });
  if (!Array.isArray(inputs)) throw new HmmstreamError('usage', 'inputs must be an array of paths or streams');
  const warnings = new Set<string>();
  const onWarning = (message: string): void => {
    if (!warnings.has(message)) options.onWarning?.(message);
    warnings.add(message);
  };
  // Strands and reading frames are made apart from the pipeline, to know the run that each came from.
  const derive = dnaStage(models, { ...options, onWarning });
  const scoring = scoringStages(models, { ...options, onWarning, translate: false, bothStrands: false });

  const fingerprints: Fingerprint[] = [];
  for (const source of inputs) fingerprints.push(typeof source === 'string' ? await fingerprint(source) : {});
  const common = createHash('sha256');
  const share = await openShare(inputs.map((source, input) => ({ source, size: fingerprints[input].size })), {
    ...options, onWarning, onCommonBytes: (chunk) => common.update(chunk),
  });
  const runs: Run[] = [];
  const part = formatPart(
    runs,
    (start) => describeJob(start, fingerprints, options),
    () => ({ common: common.digest('hex'), warnings: [...warnings] }),
  );
  const countsEmpty = engineOf(options).countsEmptySequences(options.groupBy ?? 'model');
  const counted = (): AsyncIterable<SequenceBatch> => countRuns(share, runs, countsEmpty, derive);
  derive?.on('error', (error) => part.destroy(error));
  // An error reaches the caller through the part, which the pipeline destroys with it.
  pipeline([share, counted, ...scoring, part] as Duplex[], () => {});
  return part;
}
