// What each step of a comparison is given: one model, and one batch of sequences.
import type { Residues } from '../../sequences/batch.js';
import type { Horizon } from '../kernels/viterbi.js';
import type { ReportingThreshold } from '../results/thresholds.js';
import type { PreparedModel } from './prepared-model.js';

export interface ProfileSearch {
  prepared: PreparedModel;
  mayReport: ReportingThreshold;
  batch: Residues;
  /** Each sequence's index in the search, which the reporting threshold needs. */
  indexes: Float64Array;
  /** By position: what the bound has learnt, if anything, of where a candidate's path ends. */
  horizons: Map<number, Horizon | undefined>;
}
