// The stage that corrects scores for biased composition.
import { correctComposition } from '../lib/hmmer2/scoring/null2.js';
import type { ScoreRecord } from '../lib/results/records.js';
import { createSearchStage } from './core/search-stage.js';
import type { Stage } from './core/stage.js';

/** Lowers the scores that owe much to composition. HMMER 2's `--null2` is a pipeline without this stage. */
export function correctNull2(): Stage<ScoreRecord, ScoreRecord> {
  return createSearchStage<ScoreRecord, ScoreRecord>({
    name: 'correctNull2',
    takes: 'comparisons',
    open: ({ models, forward }) => ({
      transform: (record) =>
        [record.type === 'comparison' ? correctComposition(models[record.modelIndex], record, forward) : record],
    }),
  });
}
