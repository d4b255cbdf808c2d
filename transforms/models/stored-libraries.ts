// How `score` learns that an array of models stands for a library on disk, which has its own way to be searched.
import type { Model } from '../../lib/model/model.js';
import type { EngineOptions } from '../../lib/results/engine.js';
import type { ScoreRecord } from '../../lib/results/records.js';
import type { SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';

/** Each array's function takes the options of `score`, and does its work. */
export const storedLibraries = new WeakMap<
  readonly Model[], (options: EngineOptions) => Stage<SequenceInput, ScoreRecord>
>();
