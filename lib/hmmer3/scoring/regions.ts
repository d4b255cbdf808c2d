// Finds the stretches of a target that probably hold domains, by the posteriors of the flanking states (Eddy 2008).
import { BEGINS, ENDS, IN_J_OR_C, IN_N, type Lattice, RECORD } from '../kernels/lattice.js';

/** A region needs a residue this likely to be in a domain, and reaches out to where that is less likely than EDGE. */
const CORE = 0.25;
const EDGE = 0.1;
/** It may hold several domains if at some point this many are expected both to have ended and yet to begin. */
const SEVERAL = 0.2;

/** Positions count from 1 and include both ends. */
export interface Range {
  from: number;
  to: number;
}

export interface Region extends Range {
  mayHoldSeveral: boolean;
}

/** `expected` is the expected number of domains. The lattice is multihit, over the whole target. */
export function findRegions(lattice: Lattice): { regions: Region[]; expected: number } {
  const regions: Region[] = [];
  let expected = 0;
  let isInside = false;
  // The stretch since the start that is marked: how many domains it is expected to have begun and ended; and how many
  // it had begun before the first residue by which enough had ended.
  let from = 0;
  let begun = 0;
  let ended = 0;
  let begunEarly = Infinity;

  for (let block = 0, position = 1; block < lattice.blocks.count; block++) {
    lattice.load(block);
    const records = lattice.recordsOf(block);
    for (let at = 0; at < records.length; at += RECORD, position++) {
      const begins = records[at + BEGINS];
      const ends = records[at + ENDS];
      const inDomain = 1 - records[at + IN_N] - records[at + IN_J_OR_C];
      if (!isInside && (from === 0 || inDomain - begins < EDGE)) {
        from = position;
        begun = ended = 0;
        begunEarly = Infinity;
      }
      ended += ends;
      if (ended >= SEVERAL && begun < begunEarly) begunEarly = begun;
      begun += begins;
      expected += begins;
      if (!isInside) {
        isInside = inDomain >= CORE;
      } else if (inDomain - ends < EDGE) {
        regions.push({ from, to: position, mayHoldSeveral: begun - begunEarly >= SEVERAL });
        isInside = false;
        from = 0;
      }
    }
  }
  return { regions, expected };
}
