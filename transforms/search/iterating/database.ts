// What an iterative search passes over again and again.
import type { Duplex, Readable } from 'node:stream';
import type { Model } from '../../../lib/model/model.js';
import type { KeptInput, Reading } from '../../io/kept-input.js';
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

/** Gives what `score` takes. A repeated reading has nothing new to warn of. */
export type Read = (source: Reading, isRepeat?: boolean) => Readable;

/** `open` gives what `score` takes, anew for each pass. */
export function localDatabase(open: () => Readable): Database {
  return {
    compare(models, options) {
      const stages = scoringStages(models, options, { isThresholded: true });
      return [open(), ...stages];
    },
  };
}

export function keptDatabase(input: KeptInput, read: Read): Database {
  let passes = 0;
  return {
    ...localDatabase(() => read(input.read(), passes++ > 0)),
    size: input.size,
    check: () => input.check?.(),
    close: () => input.close(),
  };
}
