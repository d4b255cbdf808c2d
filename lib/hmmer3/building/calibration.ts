// Where a model's scores of random sequences lie (Eddy 2008). The slope of each distribution follows from the model's
// relative entropy, so a few hundred short sequences are enough to place it.
import { checkNumber, checkRefusals } from '../../base/options.js';
import type { Hmmer3Parameters, ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Residues } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { withDefaults } from '../../training/options.js';
import { DEFAULT_SEED } from '../scoring/random.js';
import { filterScores } from '../scoring/thread.js';
import { meanRelativeEntropy } from './entropy.js';
import { gumbelLocation, gumbelSlope } from './gumbel.js';
import { randomSequences, type SampleSize } from './samples.js';

const { fround, log, LN2 } = Math;

export interface CalibrationOptions {
  /** 42 by default; 0 asks for an arbitrary seed. */
  seed?: number;
  /** The number and the length of the random sequences for each score. All are 200, but Forward's length is 100. */
  msv?: Partial<SampleSize>;
  viterbi?: Partial<SampleSize>;
  forward?: Partial<SampleSize>;
  /** The share of Forward scores that is taken as their exponential tail. Default: 0.04. */
  forwardTail?: number;
}

/** In the order in which their samples are drawn. */
const FILTERS = ['msv', 'viterbi', 'forward'] as const;
const LENGTHS = { msv: 200, viterbi: 200, forward: 100 };
/** What a score counts as, in nats, if it overflows the filter's integers. */
const CEILINGS = { msv: fround(65 * LN2 / 3), viterbi: fround(20767 * LN2 / 500), forward: Infinity };
const MOST_RESIDUES = 2 ** 30;

function sampleSizes(options: CalibrationOptions): SampleSize[] {
  return FILTERS.map((filter) => withDefaults(options[filter] ?? {}, { count: 200, length: LENGTHS[filter] }));
}

export function checkCalibration(options: CalibrationOptions = {}): void {
  const { forwardTail = 0.04 } = options;
  checkNumber('calibration.seed', options.seed, { min: 0, max: 2 ** 32 - 1, whole: true });
  sampleSizes(options).forEach(({ count, length }, index) => {
    checkNumber(`calibration.${FILTERS[index]}.count`, count, { min: 2, whole: true });
    checkNumber(`calibration.${FILTERS[index]}.length`, length, { min: 1, whole: true });
    checkRefusals([[count * length > MOST_RESIDUES, `a sample may have at most ${MOST_RESIDUES} residues`]]);
  });
  checkRefusals([[!(forwardTail > 0 && forwardTail < 1), 'calibration.forwardTail must be between 0 and 1']]);
}

/** About how much work it is to calibrate a model, in the cells by which threads are started. */
export function calibrationCells(length: number): number {
  return 50_000 * length;
}

/** Every model with the same settings gets the same sequences, so the last ones are kept. */
let kept: { key: string; samples: Residues[] } | undefined;

function samplesFor(alphabet: Hmmer3AlphabetName, sizes: SampleSize[], seed: number): Residues[] {
  const key = JSON.stringify([alphabet, sizes, seed]);
  if (kept?.key === key && seed !== 0) return kept.samples;
  kept = { key, samples: randomSequences(HMMER3_ALPHABETS[alphabet], sizes, seed) };
  return kept.samples;
}

export function calibrate(parameters: Hmmer3Parameters, options: CalibrationOptions = {}): ScoreStatistics {
  const { seed = DEFAULT_SEED, forwardTail = 0.04 } = options;
  const sizes = sampleSizes(options);
  const samples = samplesFor(parameters.alphabet, sizes, seed);
  const [msv, viterbi, forward] = FILTERS.map((filter, index) => {
    const { length } = sizes[index];
    const loop = fround(length / (length + 1));
    const nullScore = fround(length * log(loop) + log(1 - loop));
    return Array.from(filterScores(parameters, samples[index], filter), (nats) =>
      fround((nats === Infinity ? CEILINGS[filter] : fround(nats)) - nullScore) / LN2);
  });
  const lambda = LN2 + 1.44 / (parameters.consensus.length * meanRelativeEntropy(parameters));
  const slope = gumbelSlope(forward);
  const tailStart = gumbelLocation(forward, slope) - log(-log(1 - forwardTail)) / slope;
  const at = (mu: number): ScoreStatistics['msv'] => ({ mu: fround(mu), lambda: fround(lambda) });
  return {
    msv: at(gumbelLocation(msv, lambda)),
    viterbi: at(gumbelLocation(viterbi, lambda)),
    forward: at(tailStart + log(forwardTail) / lambda),
  };
}
