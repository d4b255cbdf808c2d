// The public interface. Everything listed here is a promise to keep: add to it sparingly.
export { type ErrorKind, HmmstreamError } from '../lib/errors.js';
export type { Model } from '../lib/model/model.js';
export { type Sequence, type SequenceBatch, unpackBatch } from '../lib/sequences/batch.js';
export type { Stage } from './core/stage.js';
export { formatModels, type FormatModelsOptions } from './format-models.js';
export { loadModels, readModels, type ReadModelsOptions } from './read-models.js';
export { readSequences, type ReadSequencesOptions } from './read-sequences.js';
