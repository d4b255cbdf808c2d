// The last step of a comparison: a sequence's score, and its domains if it passes the reporting threshold.
import { toBits } from '../../model/arithmetic.js';
import type { Comparison } from '../../results/records.js';
import { residuesAt } from '../../sequences/batch.js';
import { kernels } from '../kernels/thread.js';
import type { Hmmer2Settings } from '../settings.js';
import { quickScores } from './binned-scores.js';
import type { ProfileSearch } from './profile-search.js';
import { restoreWings, scoreDomain } from './domains.js';

/** A miss has no domains. */
type Outcome = Pick<Comparison, 'score' | 'domains'>;
type ExactStep = (profileSearch: ProfileSearch) => (position: number) => Outcome;

const miss = (score: number): Outcome => ({ score: toBits(score), domains: [] });

const passes = ({ mayReport, indexes }: ProfileSearch, position: number, score: number): boolean =>
  mayReport(toBits(score), indexes[position]);

function align(profileSearch: ProfileSearch, position: number, wanted?: (score: number) => boolean): Outcome {
  const { prepared, batch, horizons } = profileSearch;
  const { profile, viterbi } = prepared;
  const residues = residuesAt(batch, position);
  const { score, domains } = kernels.viterbi.align(viterbi, residues, wanted, horizons.get(position));
  return {
    score: toBits(score),
    domains: domains.map((path) => scoreDomain(profile, restoreWings(profile, path), residues)),
  };
}

const byViterbi: ExactStep = (profileSearch) => (position) =>
  align(profileSearch, position, (score) => passes(profileSearch, position, score));

/** Without the bound most candidates are misses, and a score alone is cheaper than the matrix for a path. */
const byScoreFirst: ExactStep = (profileSearch) => (position) => {
  const score = kernels.viterbi.score(profileSearch.prepared.viterbi, residuesAt(profileSearch.batch, position));
  return passes(profileSearch, position, score) ? align(profileSearch, position) : miss(score);
};

/** A histogram needs only the whole bits of a miss. */
const byWholeBits: ExactStep = (profileSearch) => {
  const scores = quickScores(profileSearch.prepared, profileSearch.batch);
  const exactly = byViterbi(profileSearch);
  return (position) => {
    const score = scores[position];
    return score === undefined || passes(profileSearch, position, score) ? exactly(position) : miss(score);
  };
};

/** The histogram of Forward scores needs every sequence's correction, and so its path. */
const byForward = (alignsAll: boolean): ExactStep => (profileSearch) => (position) => {
  const score = kernels.forward.score(profileSearch.prepared.forward, residuesAt(profileSearch.batch, position));
  if (!alignsAll && !passes(profileSearch, position, score)) return miss(score);
  return { score: toBits(score), domains: align(profileSearch, position).domains };
};

export function chooseExactStep({ search, histogram }: Hmmer2Settings, isTiny: boolean): ExactStep {
  if (search.forward) return byForward(histogram);
  if (histogram) return byWholeBits;
  return isTiny ? byScoreFirst : byViterbi;
}
