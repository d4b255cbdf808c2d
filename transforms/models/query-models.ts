// Query sequences to models, several at a time on worker threads.
import { locate, type WarningListener } from '../../lib/base/errors.js';
import { calibrationCells } from '../../lib/hmmer3/building/calibration.js';
import { buildSettings, checkBuildOptions, type SubstitutionOptions } from '../../lib/hmmer3/building/options.js';
import type { Model } from '../../lib/model/model.js';
import { fromHmmer3 } from '../../lib/model/plan7-view.js';
import { type Sequence, type SequenceBatch, unpackBatch } from '../../lib/sequences/batch.js';
import type { Hmmer3AlphabetName } from '../../lib/sequences/hmmer3-alphabets.js';
import { createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

export interface QueryModelsOptions extends SubstitutionOptions, ThreadOptions {
  /** Default: `amino`. */
  alphabet?: Hmmer3AlphabetName;
  onWarning?: WarningListener;
}

/** The sequences that have residues. */
export function queriesOf(batch: SequenceBatch, onWarning?: WarningListener): Sequence[] {
  return unpackBatch(batch).filter(({ name, residues }) => {
    if (!residues) onWarning?.(locate('this query has no residues and is skipped', { record: name }));
    return residues;
  });
}

/**
 * Makes a calibrated HMMER 3 model of each sequence, from a substitution matrix and two gap probabilities, with the
 * sequence's name, accession and description. A search with these models and the hmmer3 engine is phmmer's.
 * They have no date, so that every shard of a search makes the same ones.
 */
export function queryModels(options: QueryModelsOptions = {}): Stage<SequenceInput, Model> {
  checkBuildOptions(options);
  const settings = buildSettings(options, options.alphabet ?? 'amino');
  const threads = new Threads(options);
  return createBatchStage<Model>({
    limit: threads.capacity,
    * start(batch) {
      for (const query of queriesOf(batch, options.onWarning)) {
        const { accession, description, residues } = query;
        yield threads.call('buildFromSequence', calibrationCells(residues.length), query, settings)
          .then((model) => [fromHmmer3({ ...model, accession, description, date: '' })]);
      }
    },
    close: () => threads.close(),
  }, { engine: 'hmmer3' });
}
