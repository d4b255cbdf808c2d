// The first step of a search: which sequences could pass the MSV filter, judged by their best ungapped match.
//
// If that match H settles the MSV score, the bit score is ((H − 3 − 2t − η) / scale − 3 − null) / ln 2, where t and η
// are the costs of leaving a flank and of entering the model. So H must reach a part that depends on the model alone
// plus one that depends on the length alone. Both are rounded down here, and the survivors are judged exactly.
import { type SsvScores, SsvStrips, type SsvModel } from '../kernels/ssv-strips.js';
import type { Workspace } from '../kernels/workspace.js';
import { MSV_HALF, MSV_SCALE, msvEntryCost, msvScores } from './integer-scores.js';
import { FLANKS_COST, msvLeaveCost, nullScore } from './length-model.js';
import type { PreparedModel } from './prepared-model.js';

/** The length's part is at most t less this, so that the model's part can cover the matches that settle nothing. */
const RISE_SHORTFALL = 5;
/** Between strips the SSV filter keeps four bytes for each residue, which is too much for a chromosome. */
const MOST_LINKED_RESIDUES = 2 ** 23;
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

/** `floors` has each model's part. Returns a function that gives each model's candidates in a workspace's batch. */
export function createSsvFilter(
  models: readonly PreparedModel[], floors: readonly number[],
): (space: Workspace) => SsvScores[] {
  let strips: { vectorBytes: number; kernel: SsvStrips } | undefined;
  const describe = ({ length, alphabet, profile }: PreparedModel, at: number): SsvModel =>
    ({ length, alphabet, floor: floors[at], ...msvScores(profile) });

  return (space) => {
    const { vectorBytes, sequenceCount } = space;
    if (floors.every((floor) => floor <= 0)) return Array<SsvScores>(models.length).fill(everySequence(space));
    if (strips?.vectorBytes !== vectorBytes) {
      strips = { vectorBytes, kernel: new SsvStrips(models.map(describe), vectorBytes) };
    }
    if (strips.kernel.stripCount > 1 && space.spanAt(sequenceCount).start - space.residues > MOST_LINKED_RESIDUES) {
      return Array<SsvScores>(models.length).fill(everySequence(space));
    }
    // The kernel has no room for a floor under 0.
    return strips.kernel.run(space, risesOf(space)).map((found, at) => (floors[at] > 0 ? found : everySequence(space)));
  };
}
