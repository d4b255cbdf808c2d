// Fits a Gumbel distribution to the right tail of a histogram by maximum likelihood, with the scores left of the
// peak as censored observations (Lawless 1982). The roundings to single precision are HMMER 2's.
import { HmmstreamError } from '../../base/errors.js';
import type { Calibration } from '../../model/model.js';
import { type BinRange, type Histogram, peakIndex, sortedBins, totalCount } from '../../statistics/histogram.js';

const { exp, fround, log, trunc } = Math;
const HIGHEST_BIN = 9999;
const LEAST_BINS = 5;
const LEAST_SCORES = 100;
const MOST_ROUNDS = 100;
const TOLERANCE = 1e-5;
/** A Gumbel distribution has this much mass left of its mode for each unit right of it: 1 / (e − 1). */
const LEFT_OF_MODE = 0.58198;

/** How a model's calibration came about. */
export interface Fit {
  name: string;
  calibration: Calibration;
  /** The best score of a random sequence, in bits. */
  maximum: number;
  /** The number of random sequences by their score, rounded down to whole bits. */
  histogram: Histogram;
  /** The bins that the calibration rests on. */
  fitted: BinRange;
}

/** Scores count from the peak's bin, which keeps the exponentials in range however low the scores are. */
interface CensoredSample {
  bins: [score: number, count: number][];
  observed: number;
  censored: number;
}

/** The sums of count × scoreⁿ × exp(−λ × score) for n = 0, 1 and 2. */
function moments({ bins, censored }: CensoredSample, lambda: number): [number, number, number] {
  const sums: [number, number, number] = [censored, 0, 0];
  for (const [score, count] of bins) {
    const term = count * exp(-lambda * score);
    sums[0] += term;
    sums[1] += term * score;
    sums[2] += term * score * score;
  }
  return sums;
}

/** Lawless's equation for λ, which falls as λ grows. */
function likelihoodEquation(sample: CensoredSample, lambda: number): { value: number; slope: number } {
  const [zeroth, first, second] = moments(sample, lambda);
  const mean = sample.bins.reduce((total, [score, count]) => total + score * count, 0) / sample.observed;
  return {
    value: fround(1 / lambda - mean + first / zeroth),
    slope: fround((first / zeroth) ** 2 - second / zeroth - 1 / lambda ** 2),
  };
}

function bisectLambda(sample: CensoredSample): number {
  let low = 0;
  let high = Infinity;
  let lambda = 0.2;
  for (let step = 0; step < MOST_ROUNDS; step++) {
    const { value } = likelihoodEquation(sample, lambda);
    if (Math.abs(value) < TOLERANCE) break;
    if (value > 0) low = lambda;
    else high = lambda;
    lambda = fround(high === Infinity ? 2 * low : (low + high) / 2);
  }
  return lambda;
}

function solveLambda(sample: CensoredSample): number {
  let lambda = fround(0.2);
  for (let step = 0; step < MOST_ROUNDS; step++) {
    const { value, slope } = likelihoodEquation(sample, lambda);
    if (Math.abs(value) < TOLERANCE) return lambda;
    lambda = fround(lambda - fround(value / slope));
    if (lambda <= 0) lambda = fround(0.001);
  }
  return bisectLambda(sample);
}

/** Scores too high to belong to the distribution are trimmed, round by round. */
export function fitGumbel(histogram: Histogram, modelName?: string): Pick<Fit, 'calibration' | 'fitted'> {
  const all = sortedBins(histogram);
  const [peak] = all[peakIndex(all)];
  let top = Math.min(all[all.length - 1][0], HIGHEST_BIN);
  let leftPerRight = LEFT_OF_MODE;
  for (let round = 1; ; round++) {
    const bins = all.filter(([bin]) => bin >= peak && bin <= top)
      .map(([bin, count]): [number, number] => [bin - peak + 0.5, count]);
    const observed = totalCount(bins);
    if (top - peak + 1 < LEAST_BINS || observed < LEAST_SCORES) {
      const reason = 'the scores of the random sequences are too few or too alike to fit; try a larger --num';
      throw new HmmstreamError('usage', reason, { record: modelName });
    }
    const sample = { bins, observed, censored: Math.min(totalCount(all) - observed, trunc(leftPerRight * observed)) };
    const lambda = solveLambda(sample);
    const mu = fround(peak - log(moments(sample, lambda)[0] / observed) / lambda);
    const highestLikely = trunc(mu - log(-log(1 - 1 / (observed + sample.censored))) / lambda);
    if (highestLikely >= top || round === MOST_ROUNDS) {
      return { calibration: { mu, lambda }, fitted: { from: peak, to: top } };
    }
    const belowPeak = exp(-exp(-lambda * (peak - mu)));
    leftPerRight = belowPeak / (1 - belowPeak);
    top = highestLikely;
  }
}
