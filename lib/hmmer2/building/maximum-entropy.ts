// Maximum entropy weights (Krogh and Mitchison 1995): weight moves, by gradient steps, from the sequences
// that the model scores well to those that it scores badly.
import { HmmstreamError } from '../../base/errors.js';
import { SCORE_SCALE } from '../../model/arithmetic.js';
import { scaledTo, sum, summarize, type Summary } from '../../statistics/sums.js';
import type { Work } from '../../training/work.js';
import type { Profile } from '../model/profile.js';
import type { TrainingSequence } from './counts.js';
import { visitSteps } from './path-steps.js';

const MOST_ROUNDS = 665;
const FIRST_STEP = 0.2;
const LEAST_STEP = 1e-6;
const CONVERGED = 1e-5;

interface Trial {
  /** They sum to the number of sequences. */
  weights: number[];
  /** In bits, scaled up as if every sequence spanned the whole model. */
  scores: number[];
  relativeEntropy: number;
}

/** A trial that was accepted, in brief. */
export interface Round {
  scores: Summary;
  weights: Summary;
  /** How many weights are above 0, and above 1. */
  positive: number;
  raised: number;
  relativeEntropy: number;
  /** The relative change from the round before. */
  change?: number;
}

function toRound({ scores, weights, relativeEntropy }: Trial, change?: number): Round {
  const [positive, raised] = [0, 1].map((floor) => weights.filter((weight) => weight > floor).length);
  return { scores: summarize(scores), weights: summarize(weights), positive, raised, relativeEntropy, change };
}

function evaluate(profile: Profile, sequences: readonly TrainingSequence[], weights: number[]): Trial {
  // Entry 0 gathers the steps that belong to no node.
  const nodeScores = new Float64Array(profile.length + 1);
  const nodeWeights = new Float64Array(profile.length + 1);
  const totals = sequences.map((sequence, index) => {
    let total = 0;
    visitSteps(profile, sequence, (state, node, _position, emission, move) => {
      total += emission + move;
      nodeScores[node] += weights[index] * (emission + move);
      if (state !== 'I') nodeWeights[node] += weights[index];
    });
    return total / SCORE_SCALE;
  });
  const means = nodeScores.map((score, node) => score / nodeWeights[node]);
  const whole = sum(means.subarray(1));
  const scores = sequences.map(({ path }, index) =>
    totals[index] * whole / sum(means.subarray(path.modelFrom, path.modelTo + 1)));
  const relativeEntropy = sum(scores.map((score, index) => weights[index] * score)) / sequences.length;
  return { weights, scores, relativeEntropy };
}

/** `initial` is the profile of the model so far, and `train` gives that of a model with other weights. */
export function* maximumEntropyWeights(
  sequences: readonly TrainingSequence[], initial: Profile, train: (weights: number[]) => Profile,
): Work<{ weights: number[]; rounds: Round[] }> {
  let current = evaluate(initial, sequences, sequences.map(() => 1));
  const rounds = [toRound(current)];
  while (rounds.length <= MOST_ROUNDS && Number.isFinite(current.relativeEntropy)) {
    const { weights, scores, relativeEntropy } = current;
    for (let step = FIRST_STEP, lastTry = NaN; step >= LEAST_STEP; step /= 2) {
      const moved = weights.map((weight, index) => Math.max(0, weight + step * (relativeEntropy - scores[index])));
      const tried = scaledTo(sequences.length, moved);
      current = evaluate(train(tried), sequences, tried);
      yield;
      if (!(current.relativeEntropy > relativeEntropy) || current.relativeEntropy === lastTry) break;
      lastTry = current.relativeEntropy;
    }
    const change = Math.abs((relativeEntropy - current.relativeEntropy) / relativeEntropy);
    rounds.push(toRound(current, change));
    if (change < CONVERGED) return { weights: current.weights, rounds };
  }
  throw new HmmstreamError('usage', 'maximum entropy weights do not converge on this alignment; use another weighting');
}
