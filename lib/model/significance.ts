// What a model carries to tell which scores are significant.

/** The Gumbel distribution of a model's scores on random sequences. */
export interface Calibration {
  mu: number;
  lambda: number;
}

/** Pfam's gathering, trusted and noise cutoffs. */
export type CutoffName = 'ga' | 'tc' | 'nc';

export interface Cutoff {
  sequence: number;
  domain: number;
}
