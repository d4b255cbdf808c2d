// A model with what a search of long targets needs beyond the usual tables, each made when first used.
import type { Hmmer3Parameters, ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Calibration } from '../../model/model.js';
import type { Filters } from '../../results/records.js';
import { createGainTable } from '../kernels/seed-diagonals.js';
import { MSV_HALF, MSV_SCALE, MSV_ZERO } from '../scoring/integer-scores.js';
import {
  createLengthModel, FLANKS_COST, type LengthModel, lengthModel, LONGEST_HMMER_TARGET,
} from '../scoring/length-model.js';
import { createOdds } from '../scoring/odds.js';
import { PreparedModel } from '../scoring/prepared-model.js';
import { type Reach, reachOf } from './rests.js';
import type { SeedScores } from './seeds.js';
import { nodeShares, type Shares } from './windows.js';

const { fround, log } = Math;

/** Under this, HMMER takes the Gumbel distribution's tail for an exponential one. */
const FAR_TAIL = 5e-9;
/** Past this length, the chance of one more residue is 1 in single precision. */
const LONGEST_ROUNDED = 2 ** 24;

/** Unlike a protein, a window keeps HMMER's roundings however long it is. */
export function windowModel(length: number): LengthModel {
  const isUsual = length <= LONGEST_HMMER_TARGET || length > LONGEST_ROUNDED;
  return isUsual ? lengthModel(length) : createLengthModel(length, fround);
}

export function gumbelPValue(bits: number, { mu, lambda }: Calibration): number {
  const tail = Math.exp(-lambda * (bits - mu));
  return tail < FAR_TAIL ? tail : 1 - Math.exp(-tail);
}

/** The score in nats, above the null model's, at which an integer filter's P-value is `pvalue`. */
export function passingScore(pvalue: number, { mu, lambda }: Calibration): number {
  const logTail = pvalue < FAR_TAIL ? (pvalue ** pvalue - 1) / pvalue : log(-log(1 - pvalue));
  return fround(mu - logTail / lambda) * Math.LN2 + FLANKS_COST;
}

/** The emissions, but with those of the background at each masked node. */
export function maskedEmissions(
  { match, mask = '' }: Pick<Hmmer3Parameters, 'match' | 'mask'>, background: ArrayLike<number>,
): Float32Array {
  const emissions = match.slice();
  for (let node = mask.indexOf('m'); node >= 0; node = mask.indexOf('m', node + 1)) {
    emissions.set(background, node * background.length);
  }
  return emissions;
}

export class LongTargetModel {
  /** For the integer filters. */
  readonly filtering: PreparedModel;
  /** For Forward and all after it, where the composition correction makes every masked node neutral. */
  readonly decoding: PreparedModel;
  readonly statistics: ScoreStatistics;
  #seeding?: SeedScores;
  #shares?: Shares;
  #reach?: Reach;

  constructor(
    parameters: Hmmer3Parameters, readonly windowLength: number, readonly filters: Filters, corrects: boolean,
  ) {
    this.statistics = parameters.statistics as ScoreStatistics;
    this.filtering = this.decoding = new PreparedModel(parameters);
    if (corrects && parameters.mask?.includes('m')) {
      const match = maskedEmissions(parameters, this.filtering.alphabet.background);
      this.decoding = new PreparedModel({ ...parameters, match });
    }
  }

  /** As in HMMER, the threshold wraps round to a byte. If it is then not above `begin`, every row would be a seed. */
  get seeding(): SeedScores {
    if (this.#seeding) return this.#seeding;
    const nodes = this.filtering.length;
    const { nullScore, msvLeaveCost } = windowModel(this.windowLength);
    const scores = this.filtering.msvScores();
    const passing = (nullScore + passingScore(this.filters.msv, this.statistics.msv)) * MSV_SCALE;
    return this.#seeding = {
      ...scores,
      nodes,
      begin: Math.max(0, MSV_ZERO - msvLeaveCost - scores.entryCost),
      threshold: Math.ceil(passing + MSV_ZERO + MSV_HALF + msvLeaveCost) & 0xff,
      gains: createGainTable(scores, nodes),
    };
  }

  get shares(): Shares {
    return this.#shares ??= nodeShares(createOdds(this.filtering.borrowProfile()));
  }

  get reach(): Reach {
    return this.#reach ??= reachOf(this.shares, this.windowLength);
  }
}
