// The SSV filter comes first: which sequences could pass the MSV filter, going by their best ungapped match.
//
// If that match H settles the MSV score, the bit score is ((H − 3 − 2t − η) / scale − 3 − null) / ln 2, where t and η
// are the costs of leaving a flank and of entering the model. So H must reach a part that depends on the model alone
// plus one that depends on the length alone. Both are rounded down here, and the survivors are tested exactly.
import { type RecordTable, runOnRecords } from '../kernels/ssv-records.js';
import { type SsvModel, type SsvScores, SsvStrips } from '../kernels/ssv-strips.js';
import type { Workspace } from '../kernels/workspace.js';
import { MSV_HALF, MSV_SCALE, msvEntryCost } from './integer-scores.js';
import { FLANKS_COST, msvLeaveCost, nullScore } from './length-model.js';

/** The length's part is at most t less this, so that the model's part can cover the matches that settle nothing. */
const RISE_SHORTFALL = 5;
/** Between strips the SSV filter keeps four bytes for each residue, which is too much for a chromosome. */
const MOST_LINKED_RESIDUES = 2 ** 23;
/** Making strips takes as long as they save on about this many residues. */
const RESIDUES_FOR_STRIPS = 2500;
const SLACK = 0.01;

export function riseFor(length: number): number {
  const cost = msvLeaveCost(length);
  return Math.min(Math.floor(2 * cost + MSV_SCALE * nullScore(length)), cost - RISE_SHORTFALL);
}

const UNKNOWN = 127;
const knownRises = new Int8Array(2 ** 16).fill(UNKNOWN).fill(0, 0, 1);

function risesOf({ words, offsets, sequenceCount }: Workspace): Int8Array {
  const rises = new Int8Array(sequenceCount);
  for (let at = 0, offset = offsets / 4; at < sequenceCount; at++, offset++) {
    const length = words[offset + 1] - words[offset];
    if (length < knownRises.length && knownRises[length] === UNKNOWN) knownRises[length] = riseFor(length);
    rises[at] = length < knownRises.length ? knownRises[length] : riseFor(length);
  }
  return rises;
}

/** `bits` is the MSV score that passes. A match that is too high to settle the score is a candidate too. */
export function floorFor(length: number, bits: number): number {
  const passing = Math.floor(MSV_SCALE * (bits * Math.LN2 + FLANKS_COST) - SLACK);
  return msvEntryCost(length) + MSV_HALF + Math.min(passing, 1 + RISE_SHORTFALL);
}

/** With Infinity for each score, which settles nothing. */
function everySequence({ sequenceCount }: Workspace): SsvScores {
  return { positions: [...Array(sequenceCount).keys()], scores: Array<number>(sequenceCount).fill(Infinity) };
}

/**
 * Returns a function that gives each model's candidates in a workspace's batch. `floors` has each model's part, and
 * `records` its table in a pressed library, if the models come from one.
 */
export function createSsvFilter(
  models: readonly SsvModel[], floors: readonly number[], records?: readonly RecordTable[],
): (space: Workspace) => SsvScores[] {
  let strips: { vectorBytes: number; kernel: SsvStrips } | undefined;
  let residuesSoFar = 0;

  function run(space: Workspace): SsvScores[] | undefined {
    const { vectorBytes, sequenceCount } = space;
    const residues = space.spanAt(sequenceCount).start - space.residues;
    residuesSoFar += residues;
    if (records && residuesSoFar < RESIDUES_FOR_STRIPS) {
      return runOnRecords(space, records, models[0].alphabet, floors, risesOf(space));
    }
    if (strips?.vectorBytes !== vectorBytes) {
      strips = { vectorBytes, kernel: new SsvStrips(models, floors, vectorBytes) };
    }
    if (strips.kernel.stripCount > 1 && residues > MOST_LINKED_RESIDUES) return undefined;
    return strips.kernel.run(space, risesOf(space));
  }

  return (space) => {
    const found = floors.some((floor) => floor > 0) ? run(space) : undefined;
    let everyone: SsvScores | undefined;
    // The kernel has no room for a floor under 0.
    return floors.map((floor, at) => (found && floor > 0 ? found[at] : everyone ??= everySequence(space)));
  };
}
