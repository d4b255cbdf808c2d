// The stage that gives E-values and applies the thresholds.
import type { Readable } from 'node:stream';
import { inLists, type Row } from '../../lib/base/rows.js';
import { engineOf } from '../../lib/engines/index.js';
import { STEPS, thresholdersOf } from '../../lib/engines/steps.js';
import { noCounts } from '../../lib/results/engine.js';
import { type Key, keyAt } from '../../lib/results/keys.js';
import {
  type Comparison, footprint, type HitRecord, modelInfo, type ScoreRecord, type SearchEnd, type SearchStart,
} from '../../lib/results/records.js';
import { addCounts, countScore, sortedBins } from '../../lib/statistics/histogram.js';
import { afterBlocks } from '../core/blocks.js';
import { createSearchStage, type SearchSteps, stepsOf } from '../core/search-stage.js';
import type { Output, Stage } from '../core/stage.js';
import { RowSpool } from '../io/row-spool.js';
import { type MemoryOptions, Spool } from '../io/spool.js';
import { BLOCK_BODY_BYTES, type ResultBlock } from './result-block.js';

/** Z is the number of sequences, so unless it was given, candidates wait for the end. Only their keys are read. */
function byModel(search: SearchStart, options: MemoryOptions, stage: Readable): SearchSteps<ScoreRecord, HitRecord> {
  const { models, thresholds } = search;
  const thresholderOf = thresholdersOf(search);
  const needsHitCount = engineOf(search).needsHitCount(search);
  const waits = needsHitCount || !thresholds.databaseSize;
  const waitingKeys = new RowSpool(options, false);
  const waitingRecords = new Spool<Comparison>(options);
  const allCounts = models.map(noCounts);
  const histograms: Map<number, number>[] = [];
  // Threads read the counts where they are.
  const hitCounts = new Float64Array(new SharedArrayBuffer(8 * models.length));
  let databaseSize = thresholds.databaseSize ?? 0;
  let latest: ResultBlock | undefined;

  function isCandidate({ modelIndex, sequenceIndex, runningScore, score }: Key): boolean {
    const passes = thresholderOf(modelIndex).passesRunningThreshold(runningScore, sequenceIndex);
    countScore(histograms[modelIndex] ??= new Map(), passes ? score : runningScore);
    return passes;
  }

  const keyOf = (comparison: Comparison): Key => thresholderOf(comparison.modelIndex).keyOf(comparison);

  /** Counts a candidate. */
  function isReported(key: Key): boolean {
    const { modelIndex } = key;
    const space = { databaseSize, reportedHits: hitCounts[modelIndex] };
    return thresholderOf(modelIndex).count(key, space, allCounts[modelIndex]);
  }

  function* reported(keys: Iterable<Row>): Generator<Row> {
    for (const key of keys) if (isReported(keyAt(key))) yield key;
  }

  /** Counts the candidates, and gives the hits. Plain records come after all blocks. */
  function* decide(keys: Iterable<Row>, records: Iterable<Comparison>): Output<HitRecord> {
    const space = { databaseSize, hitCounts };
    for (const block of inLists(reported(keys), BLOCK_BODY_BYTES)) {
      yield (latest as ResultBlock).with<HitRecord>({ keys: () => block, steps: [['makeHits', space]] });
    }
    const makeHit = STEPS.makeHits(search, space);
    for (const comparison of records) if (isReported(keyOf(comparison))) yield* makeHit(comparison) ?? [];
  }

  function admit(keys: Row[], records: Comparison[]): Output<HitRecord> {
    if (!waits) return decide(keys, records);
    waitingKeys.add(keys);
    for (const record of records) waitingRecords.add(record, footprint(record));
    return [];
  }

  function countHit(key: Key): void {
    if (thresholderOf(key.modelIndex).isReported(key, databaseSize)) hitCounts[key.modelIndex]++;
  }

  function* finish(end: SearchEnd): Output<HitRecord> {
    databaseSize ||= search.longTargets ? end.residues : end.sequences;
    if (needsHitCount) {
      for (const key of waitingKeys.replay()) countHit(keyAt(key));
      for (const record of waitingRecords.replay()) countHit(keyOf(record));
    }
    yield* decide(waitingKeys.drain(), waitingRecords.drain());
    for (const [index, counted] of allCounts.entries()) {
      if (end.misses) addCounts(histograms[index] ??= new Map(), end.misses[index]);
      const histogram = end.misses && { histogram: sortedBins(histograms[index]) };
      const filters = end.filters && { filters: end.filters[index], residues: end.residues };
      const model = modelInfo(search, index);
      yield { type: 'summary', model, searched: end.sequences, ...counted, ...histogram, ...filters };
    }
    yield end;
  }

  return {
    transform(record) {
      if (record.type === 'end') return finish(record);
      if (record.type !== 'comparison') return record.type === 'start' ? [record] : undefined;
      return isCandidate(keyOf(record)) ? admit([], [record]) : undefined;
    },
    transformBlock(block) {
      latest = block.with({ keys: () => [] });
      return admit(block.keys().filter((key) => isCandidate(keyAt(key))), []);
    },
    close() {
      waitingRecords.close();
      // The bodies of its blocks may still be in its file.
      afterBlocks(stage, () => waitingKeys.close());
    },
  };
}

/**
 * Turns comparisons into the hits that meet the thresholds given to `score`, in input order, and adds a summary
 * for each model or sequence. A hit leaves at once if Z is known: with `databaseSize`, or grouped by sequence.
 * With the hmmer3 engine it also waits for its model's or sequence's other hits, unless `domainDatabaseSize` is given.
 */
export function annotateEValues(options: MemoryOptions = {}): Stage<ScoreRecord, HitRecord> {
  const stage: Stage<ScoreRecord, HitRecord> = createSearchStage<ScoreRecord, HitRecord>({
    name: 'annotateEValues',
    takes: 'comparisons',
    open: (search) =>
      (search.groupBy === 'model' ? byModel(search, options, stage) : stepsOf(search, ['thresholdBySequence'])),
  });
  return stage;
}
