// Gathers a stream of models into a library of any size, in bounded memory.
import { checkNumber } from '../../lib/base/options.js';
import type { Model } from '../../lib/model/model.js';
import { ModelShelf, probabilityBytes } from './model-shelf.js';
import { storedLibraries } from './stored-libraries.js';

export const DEFAULT_LIBRARY_BUDGET = 2 ** 30;
/** A model and its tables take up to this many times the size of its probabilities. */
export const SEARCH_FACTOR = 4;
/** The rest of the budget is left for the stand-ins, and for memory that has not been collected yet. */
const GROUP_SHARE = 1 / 4;
/** Past the budget, models are shelved in lots of this many. */
const LOT_MODELS = 64;

export interface ShelveModelsOptions {
  /** About how many bytes the models and their tables may take in a search; 1 GB by default. */
  memoryBudget?: number;
}

/** As `shelveModels`. `prepare` may replace the models of each lot, before they are kept. */
export async function gatherLibrary(
  source: Iterable<Model> | AsyncIterable<Model>,
  { memoryBudget = DEFAULT_LIBRARY_BUDGET }: ShelveModelsOptions,
  prepare?: (lot: Model[]) => Promise<unknown>,
): Promise<readonly Model[]> {
  checkNumber('memoryBudget', memoryBudget, { min: 0 });
  const [lot, standIns]: Model[][] = [[], []];
  let shelf: ModelShelf | undefined;
  let bytes = 0;
  const shelveLot = async (to: ModelShelf): Promise<void> => {
    await prepare?.(lot);
    for (const model of lot.splice(0)) standIns.push(to.put(model));
  };
  for await (const model of source) {
    lot.push(model);
    if (!shelf && SEARCH_FACTOR * (bytes += probabilityBytes(model)) > memoryBudget) shelf = new ModelShelf();
    if (shelf && lot.length >= LOT_MODELS) await shelveLot(shelf);
  }
  if (!shelf) {
    await prepare?.(lot);
    return lot;
  }
  await shelveLot(shelf);
  const groupBytes = Math.floor(memoryBudget * GROUP_SHARE / SEARCH_FACTOR);
  const { scoreInGroups } = await import('../search/score-in-groups.js');
  const groups = (): Iterable<Model[]> => shelf.groups(standIns, groupBytes);
  storedLibraries.set(standIns, (options) => scoreInGroups(standIns, groups, options));
  return Object.freeze(standIns);
}

/**
 * Gives a stream's models as the array that `score`, `search`, `hits` and `searchShard` take. If they do not fit the
 * budget, their probabilities wait in a temporary file, and a search that is given this very array takes them in
 * groups, while the sequences wait on disk. Its results are the same, but none comes before the input has ended.
 */
export function shelveModels(
  models: Iterable<Model> | AsyncIterable<Model>, options: ShelveModelsOptions = {},
): Promise<readonly Model[]> {
  return gatherLibrary(models, options);
}
