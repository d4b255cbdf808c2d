// The stage that gives E-values and applies the thresholds.
import { engineOf } from '../../lib/engines/index.js';
import { emptyTally, type Judge, type Outline } from '../../lib/results/engine.js';
import {
  type Comparison, footprint, type Hit, type HitRecord, modelInfo, type ScoreRecord, type SearchEnd, type SearchStart,
  type SequenceDone,
} from '../../lib/results/records.js';
import { addCounts, countScore, sortedBins } from '../../lib/statistics/histogram.js';
import { createSearchStage, type SearchSteps } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { type MemoryOptions, Spool } from '../io/spool.js';

type Steps = SearchSteps<ScoreRecord, HitRecord>;

const SCORE_BYTES = 100;

const listed = (hit: Hit | undefined): Hit[] => (hit ? [hit] : []);

/** Z is the number of models, so candidates wait at most for the end of their sequence. */
function bySequence(search: SearchStart): Steps {
  const searched = search.models.length;
  const databaseSize = search.thresholds.databaseSize || searched;
  // Most of a library may be on disk, and never needed.
  const judges = new Array<Judge | undefined>(searched);
  const judgeOf = ({ modelIndex }: Comparison): Judge =>
    judges[modelIndex] ??= engineOf(search).createJudge(search, modelIndex);
  const waits = engineOf(search).needsHitCount(search);
  const waiting: Comparison[] = [];
  let tally = emptyTally();
  let reportedHits = 0;
  const decide = (comparison: Comparison): Hit[] =>
    listed(judgeOf(comparison).judge(comparison, { databaseSize, reportedHits }, tally));

  function admit(comparison: Comparison): Hit[] | undefined {
    const judge = judgeOf(comparison);
    if (!judge.passesGate(comparison)) return undefined;
    if (!waits) return decide(comparison);
    waiting.push(comparison);
    reportedHits += Number(judge.isReported(comparison, databaseSize));
    return undefined;
  }

  function* finish({ sequence, filters }: SequenceDone): Generator<HitRecord> {
    for (const comparison of waiting.splice(0)) yield* decide(comparison);
    yield { type: 'summary', sequence, searched, ...tally, ...(filters && { filters }) };
    tally = emptyTally();
    reportedHits = 0;
  }

  return {
    transform(record) {
      if (record.type === 'comparison') return admit(record);
      return record.type === 'sequence-done' ? finish(record) : [record];
    },
  };
}

/** Z is the number of sequences, so unless it was given, candidates wait for the end. */
function byModel(search: SearchStart, options: MemoryOptions): Steps {
  const judges = search.models.map((_, index) => engineOf(search).createJudge(search, index));
  const needsHitCount = engineOf(search).needsHitCount(search);
  const waits = needsHitCount || !search.thresholds.databaseSize;
  const waiting = new Spool<Comparison>(options);
  const outlines = new Spool<Outline & { modelIndex: number }>(options);
  const tallies = judges.map(emptyTally);
  const hitCounts = judges.map(() => 0);
  const histograms = judges.map(() => new Map<number, number>());
  let databaseSize = search.thresholds.databaseSize ?? 0;

  function decide(comparison: Comparison): Hit[] {
    const index = comparison.modelIndex;
    return listed(judges[index].judge(comparison, { databaseSize, reportedHits: hitCounts[index] }, tallies[index]));
  }

  function admit(comparison: Comparison): Hit[] | undefined {
    const judge = judges[comparison.modelIndex];
    const passes = judge.passesGate(comparison);
    countScore(histograms[comparison.modelIndex], passes ? judge.finalScore(comparison) : comparison.score);
    if (passes && !waits) return decide(comparison);
    if (passes) waiting.add(comparison, footprint(comparison));
    if (passes && needsHitCount) {
      const { modelIndex, score, domains } = comparison;
      const outline = { modelIndex, score, domains: domains.map((domain) => ({ score: domain.score })) };
      outlines.add(outline, SCORE_BYTES * (1 + domains.length));
    }
    return undefined;
  }

  function* finish(end: SearchEnd): Generator<HitRecord> {
    databaseSize ||= end.sequences;
    for (const outline of outlines.drain()) {
      hitCounts[outline.modelIndex] += Number(judges[outline.modelIndex].isReported(outline, databaseSize));
    }
    for (const comparison of waiting.drain()) yield* decide(comparison);
    for (const [index, tally] of tallies.entries()) {
      if (end.misses) addCounts(histograms[index], end.misses[index]);
      const histogram = end.misses && { histogram: sortedBins(histograms[index]) };
      const filters = end.filters && { filters: end.filters[index], residues: end.residues };
      const model = modelInfo(search, index);
      yield { type: 'summary', model, searched: end.sequences, ...tally, ...histogram, ...filters };
    }
    yield end;
  }

  return {
    transform(record) {
      if (record.type === 'comparison') return admit(record);
      if (record.type === 'end') return finish(record);
      return record.type === 'start' ? [record] : undefined;
    },
    close() {
      waiting.close();
      outlines.close();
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
    open: (search) => (search.groupBy === 'model' ? byModel(search, options) : bySequence(search)),
  });
}
