// Gives each row its weight: a share relative to the others, times the effective number of sequences.
import type { AlphabetName } from '../../sequences/alphabet.js';
import type { Random } from '../../statistics/random.js';
import { scaledTo } from '../../statistics/sums.js';
import { clusterRows, clusterWeights } from '../../training/clusters.js';
import { positionWeights } from '../../training/position-weights.js';
import type { Row } from '../../training/rows.js';
import { treeWeights } from '../../training/tree-weights.js';
import type { Work } from '../../training/work.js';
import type { BuildSettings } from './options.js';
import { voronoiWeights } from './voronoi-weights.js';

export interface Weighting {
  /** The one that was used, which for a large alignment may not be the one that was asked for. */
  method: BuildSettings['weighting'];
  /** They sum to `effectiveCount`. */
  weights: number[];
  /** Undefined where every row counts as a whole sequence. */
  effectiveCount?: number;
}

/** A count by entropy needs the match columns, and `map` needs a count to choose them, so it gets the default one. */
function* countSequences(
  rows: readonly Row[], alphabet: AlphabetName, settings: BuildSettings,
): Work<number | undefined> {
  const { effectiveCount, architecture } = settings;
  if (typeof effectiveCount === 'number') return effectiveCount;
  const byDefault = effectiveCount === undefined || (effectiveCount === 'entropy' && architecture === 'map');
  const byClusters = effectiveCount === 'clusters' || (byDefault && alphabet === 'amino');
  return byClusters ? (yield* clusterRows(rows, settings.clusterIdentity)).length : undefined;
}

export function* weighRows(
  rows: readonly Row[], alphabet: AlphabetName, settings: BuildSettings, random: Random,
): Work<Weighting> {
  const isSlow = ['gsc', 'blosum', 'voronoi'].includes(settings.weighting);
  const method = isSlow && rows.length >= settings.positionWeightsFrom ? 'position' : settings.weighting;
  let relative = rows.map(({ source }) => source.weight ?? 1);
  if (method === 'gsc') relative = yield* treeWeights(rows);
  else if (method === 'blosum') relative = clusterWeights(yield* clusterRows(rows, settings.weightIdentity));
  else if (method === 'voronoi') relative = yield* voronoiWeights(rows, random);
  else if (method === 'position') relative = positionWeights(rows);
  const effectiveCount = yield* countSequences(rows, alphabet, settings);
  return { method, effectiveCount, weights: scaledTo(effectiveCount ?? rows.length, relative) };
}
