// The stage that gives E-values and applies the thresholds.
import { engineOf } from '../../lib/engines/index.js';
import { STEPS, thresholdersOf } from '../../lib/engines/steps.js';
import { noCounts } from '../../lib/results/engine.js';
import { type Key, KEY_LAYOUT, type Keyed } from '../../lib/results/keys.js';
import {
  type Comparison, footprint, type HitRecord, modelInfo, type ScoreRecord, type SearchEnd, type SearchStart,
} from '../../lib/results/records.js';
import { addCounts, countScore, sortedBins } from '../../lib/statistics/histogram.js';
import { createSearchStage, type SearchSteps, stepsOf } from '../core/search-stage.js';
import type { Output, Stage } from '../core/stage.js';
import { rowPages } from '../io/pages.js';
import { type MemoryOptions, Spool } from '../io/spool.js';
import { inBlocks, keyFootprint, type ResultBlock } from './result-block.js';

/** The body of the key of a plain record, which is kept as it is. */
const PLAIN = new Uint8Array(0);

/** Z is the number of sequences, so unless it was given, candidates wait for the end. Only their keys are read. */
function byModel(search: SearchStart, options: MemoryOptions): SearchSteps<ScoreRecord, HitRecord> {
  const { models, thresholds } = search;
  const thresholderOf = thresholdersOf(search);
  const needsHitCount = engineOf(search).needsHitCount(search);
  const waits = needsHitCount || !thresholds.databaseSize;
  const waitingKeys = new Spool<Keyed>(options, undefined, rowPages(KEY_LAYOUT));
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

  /** Counts the candidates, and gives the hits. `records` are those of the plain keys, which come after all others. */
  function* decide(keys: Iterable<Keyed>, records: Iterator<Comparison>): Output<HitRecord> {
    const space = { databaseSize, hitCounts };
    const makeHit = STEPS.makeHits(search, space);
    const isReported = (key: Key): boolean => thresholderOf(key.modelIndex)
      .count(key, { databaseSize, reportedHits: hitCounts[key.modelIndex] }, allCounts[key.modelIndex]);
    const rest = keys[Symbol.iterator]();
    let next = rest.next();
    function* reportedBodies(): Generator<Keyed> {
      for (let seen = 1, reported = 0; !next.done && next.value.body.length > 0; next = rest.next(), seen++) {
        if (!isReported(next.value)) continue;
        // A view would keep its dropped neighbours in memory.
        yield 2 * ++reported < seen ? { ...next.value, body: next.value.body.slice() } : next.value;
      }
    }
    for (const block of inBlocks(reportedBodies())) {
      yield (latest as ResultBlock).with<HitRecord>({ keys: () => block, steps: [['makeHits', space]] });
    }
    for (; !next.done; next = rest.next()) {
      const comparison = records.next().value as Comparison;
      if (isReported(next.value)) yield* makeHit(comparison) ?? [];
    }
  }

  function admit(keys: Keyed[], records: Comparison[] = []): Output<HitRecord> {
    const candidates = keys.filter(isCandidate);
    if (!waits) return decide(candidates, records.values());
    for (const key of candidates) waitingKeys.add(key, keyFootprint(key));
    if (candidates.length > 0) for (const record of records) waitingRecords.add(record, footprint(record));
    return [];
  }

  function* finish(end: SearchEnd): Output<HitRecord> {
    databaseSize ||= search.longTargets ? end.residues : end.sequences;
    for (const key of needsHitCount ? waitingKeys.replay() : []) {
      if (thresholderOf(key.modelIndex).isReported(key, databaseSize)) hitCounts[key.modelIndex]++;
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
      return admit([Object.assign(thresholderOf(record.modelIndex).keyOf(record), { body: PLAIN })], [record]);
    },
    transformBlock(block) {
      latest = block.with({ keys: () => [] });
      return admit(block.keys());
    },
    close() {
      waitingKeys.close();
      waitingRecords.close();
    },
  };
}

/**
 * Turns comparisons into the hits that meet the thresholds given to `score`, in input order, and adds a summary
 * for each model or sequence. A hit leaves at once if Z is known: with `databaseSize`, or grouped by sequence.
 * With the hmmer3 engine it also waits for its model's or sequence's other hits, unless `domainDatabaseSize` is given.
 */
export function annotateEValues(options: MemoryOptions = {}): Stage<ScoreRecord, HitRecord> {
  return createSearchStage<ScoreRecord, HitRecord>({
    name: 'annotateEValues',
    takes: 'comparisons',
    open: (search) =>
      (search.groupBy === 'model' ? byModel(search, options) : stepsOf(search, ['thresholdBySequence'])),
  });
}
