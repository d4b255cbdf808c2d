// The stage that corrects scores for biased composition.
import { engineOf } from '../../lib/engines/index.js';
import type { ScoreRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

/** Lowers the scores that owe much to composition. `--null2` and `--nonull2` are pipelines without this stage. */
export function correctNull2(): Stage<ScoreRecord, ScoreRecord> {
  return createSearchStage<ScoreRecord, ScoreRecord>({
    name: 'correctNull2',
    takes: 'comparisons',
    open(search) {
      const engine = engineOf(search);
      return {
        transform: (record) => [record.type === 'comparison' ? engine.correctComposition(search, record) : record],
        transformBlock: (block) =>
          (block.content.isCorrected ? undefined : [block.with<ScoreRecord>({ isCorrected: true })]),
      };
    },
  });
}
