// The maximum-likelihood fit of a Gumbel distribution to a whole sample (Lawless 1982).
import { sum, summarize } from '../../statistics/sums.js';

const TOLERANCE = 1e-5;
const MOST_STEPS = 100;

/** Each score's exp(−slope·score), relative to that of the lowest so that none overflows. */
function weightsOf(scores: readonly number[], slope: number, lowest: number): number[] {
  return scores.map((score) => Math.exp(-slope * (score - lowest)));
}

export function gumbelLocation(scores: readonly number[], slope: number): number {
  const { least } = summarize(scores);
  return least - Math.log(sum(weightsOf(scores, slope, least)) / scores.length) / slope;
}

/** The root of 1/slope − mean + weighted mean, which falls as the slope rises. */
export function gumbelSlope(scores: readonly number[]): number {
  const { mean, least, deviation } = summarize(scores);
  const evaluate = (slope: number): { value: number; derivative: number } => {
    const weights = weightsOf(scores, slope, least);
    const moment = (power: number): number =>
      sum(weights.map((weight, index) => weight * scores[index] ** power)) / sum(weights);
    const weightedMean = moment(1);
    return { value: 1 / slope - mean + weightedMean, derivative: weightedMean ** 2 - moment(2) - 1 / slope ** 2 };
  };
  const start = Math.PI / (Math.sqrt(6) * deviation);
  for (let step = 0, slope = start; step < MOST_STEPS; step++) {
    const { value, derivative } = evaluate(slope);
    if (Math.abs(value) < TOLERANCE) return slope;
    slope -= value / derivative;
    if (slope <= 0) slope = 0.001;
  }
  let [low, high] = [0, start];
  while (evaluate(high).value > 0) high *= 2;
  for (let step = 0; step < MOST_STEPS; step++) {
    if (evaluate((low + high) / 2).value > 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}
