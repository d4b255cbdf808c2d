// The lossy prefilter: keeps the sequences whose best ungapped match is rare for their length and composition.
//
// Such scores follow a Gumbel distribution with λ = ln 2 a bit, and a location that grows with the logarithm of the
// length (Karlin and Altschul 1990). The location is measured for each model, on a fixed sample of random sequences.
import type { AlphabetName } from '../../sequences/alphabet.js';
import type { Residues } from '../../sequences/batch.js';
import { createDiagonalTable, SATURATED, shuffling, UNITS_PER_BIT } from '../kernels/diagonal-table.js';
import type { FilterTable } from '../kernels/table.js';
import { lengthAt } from '../kernels/filters.js';
import { kernels } from '../kernels/thread.js';
import type { Profile } from '../model/profile.js';
import { RandomSequences } from '../statistics/random-sequences.js';

const LAMBDA = Math.LN2 / UNITS_PER_BIT;
const SAMPLE = { count: 200, fixedLength: 250, seed: 1 };
const SAMPLE_POSITIONS = Array.from({ length: SAMPLE.count }, (_, position) => position);

const samples: Partial<Record<AlphabetName, Residues>> = {};

/** How far above the location lies the score that this share of random sequences reach. */
const quantile = (share: number): number => -Math.log(-Math.log1p(-share)) / LAMBDA;

export class Prefilter {
  readonly #table: FilterTable;
  /** For a sequence of length 1. */
  readonly #location: number;

  constructor(profile: Profile) {
    const { name } = profile.alphabet;
    this.#table = createDiagonalTable(profile);
    const sample = samples[name] ??= [...new RandomSequences(SAMPLE).next(name)][0];
    const scores = kernels.filters.run(this.#table, sample, SAMPLE_POSITIONS);
    const mean = scores.reduce((total, score) => total + Math.exp(-LAMBDA * score), 0) / SAMPLE.count;
    this.#location = -(Math.log(mean) + Math.log(SAMPLE.fixedLength)) / LAMBDA;
  }

  /** The positions in the batch of the sequences that go on. */
  select(batch: Residues, positions: number[], passRate: number): number[] {
    if (passRate >= 1) return positions;
    const lowestThreshold = this.#location + quantile(passRate);
    const scores = kernels.filters.run(this.#table, batch, positions);
    const passers: { position: number; score: number; threshold: number }[] = [];
    for (let at = 0; at < positions.length; at++) {
      const threshold = lowestThreshold + Math.log(lengthAt(batch, positions[at])) / LAMBDA;
      if (scores[at] >= threshold) passers.push({ position: positions[at], score: scores[at], threshold });
    }
    if (passers.length === 0) return [];

    // A sequence that passes even when shuffled does so by its composition. Its scores are inflated by about the
    // ratio of the shuffled score to a typical one, and the threshold is raised by as much.
    const shuffled = kernels.filters.run(shuffling(this.#table), batch, passers.map(({ position }) => position));
    const toTypical = quantile(0.5) - quantile(passRate);
    return passers.filter(({ score, threshold }, at) => {
      if (shuffled[at] < threshold) return true;
      if (score === SATURATED) return shuffled[at] < SATURATED;
      return score * Math.min(threshold + toTypical, threshold) >= threshold * shuffled[at];
    }).map(({ position }) => position);
  }
}
