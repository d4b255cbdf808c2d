// The stage that gives E-values and applies the thresholds.
import { emptyTally, Judge } from '../lib/hmmer2/results/significance.js';
import {
  type Comparison, footprint, type Hit, type HitRecord, type ScoreRecord, type SearchEnd, type SearchStart,
} from '../lib/results/records.js';
import { addCounts, countScore, sortedBins } from '../lib/statistics/histogram.js';
import { createSearchStage, type SearchSteps } from './core/search-stage.js';
import type { Stage } from './core/stage.js';
import { type MemoryOptions, Spool } from './storage/spool.js';

type Steps = SearchSteps<ScoreRecord, HitRecord>;

const listed = (hit: Hit | undefined): Hit[] => (hit ? [hit] : []);

/** Z is the number of models, so nothing waits. */
function bySequence(search: SearchStart, judges: Judge[]): Steps {
  const databaseSize = search.thresholds.databaseSize || judges.length;
  let tally = emptyTally();
  return {
    * transform(record) {
      if (record.type === 'comparison') {
        const judge = judges[record.modelIndex];
        if (judge.passesGate(record)) yield* listed(judge.judge(record, databaseSize, tally));
      } else if (record.type === 'sequence-done') {
        yield { type: 'summary', sequence: record.sequence, searched: judges.length, ...tally };
        tally = emptyTally();
      } else {
        yield record;
      }
    },
  };
}

/** Z is the number of sequences, so unless it was given, candidates wait for the end. */
function byModel(search: SearchStart, judges: Judge[], options: MemoryOptions): Steps {
  const { databaseSize } = search.thresholds;
  const waiting = new Spool<Comparison>(options);
  const tallies = judges.map(emptyTally);
  const histograms = judges.map(() => new Map<number, number>());
  const decide = (comparison: Comparison, size: number): Hit[] =>
    listed(judges[comparison.modelIndex].judge(comparison, size, tallies[comparison.modelIndex]));

  function admit(comparison: Comparison): Hit[] | undefined {
    const judge = judges[comparison.modelIndex];
    const passes = judge.passesGate(comparison);
    countScore(histograms[comparison.modelIndex], passes ? judge.finalScore(comparison) : comparison.score);
    if (passes && databaseSize) return decide(comparison, databaseSize);
    if (passes) waiting.add(comparison, footprint(comparison));
    return undefined;
  }

  function* finish(end: SearchEnd): Generator<HitRecord> {
    for (const comparison of waiting.drain()) yield* decide(comparison, end.sequences);
    for (const [index, { info }] of judges.entries()) {
      if (end.misses) addCounts(histograms[index], end.misses[index]);
      const histogram = end.misses && { histogram: sortedBins(histograms[index]) };
      yield { type: 'summary', model: info, searched: end.sequences, ...tallies[index], ...histogram };
    }
    yield end;
  }

  return {
    transform(record) {
      if (record.type === 'comparison') return admit(record);
      if (record.type === 'end') return finish(record);
      return record.type === 'start' ? [record] : undefined;
    },
    close: () => waiting.close(),
  };
}

/**
 * Turns comparisons into the hits that meet the thresholds given to `score`, in input order, and adds a summary
 * for each model or sequence. A hit leaves at once if Z is known: with `databaseSize`, or grouped by sequence.
 */
export function annotateEValues(options: MemoryOptions = {}): Stage<ScoreRecord, HitRecord> {
  return createSearchStage<ScoreRecord, HitRecord>({
    name: 'annotateEValues',
    takes: 'comparisons',
    open(search) {
      const judges = search.models.map((_, index) => new Judge(search, index));
      return search.groupBy === 'model' ? byModel(search, judges, options) : bySequence(search, judges);
    },
  });
}
