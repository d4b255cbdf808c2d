// What an iterative search passes over again and again.
import type { Duplex, Readable } from 'node:stream';
import type { Model } from '../../../lib/model/model.js';
import { type ScoringOptions, scoringStages } from '../search-stages.js';

type Comparing = (Readable | Duplex)[];

export interface Database {
  /** In bytes, if that is known. */
  size?: number;
  /** The start of a pipeline that gives the blocks of comparisons of one pass. */
  compare(models: readonly Model[], options: ScoringOptions, round: number): Comparing | Promise<Comparing>;
  /** Throws if the passes may not all have seen the same sequences. */
  check?(): void;
  close?(): void;
}

/** A pass on this machine. `open` gives what `score` takes. */
export function compareHere(open: () => Readable, models: readonly Model[], options: ScoringOptions): Comparing {
  const stages = scoringStages(models, options, { isThresholded: true });
  return [open(), ...stages];
}
