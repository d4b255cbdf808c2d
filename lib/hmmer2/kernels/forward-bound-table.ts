// A profile as the tables of odds that assembly/forward-bound.ts takes.
//
// Why the kernel's result is never under the Forward score:
// - HMMER 2's log-sum rounds down, so the true sum over paths is at least as great.
// - Scores are only raised: to a floor, and the N, C and J loops to the best of the three, which is then taken off
//   every emission and added back times the length.
// - The floors keep every match cell far above the least double, and an overflow makes the bound +∞.
import { SCORE_SCALE } from '../../model/arithmetic.js';
import type { Profile } from '../model/profile.js';
import { allocateTable, bodyOf, type BoundTable } from './table.js';
import { fold, foldedInsert, foldedMatch } from './folding.js';

const LANES = 2;
const NODE_WORDS = 6 * LANES;
/** In thousandths of a bit. */
const FLOOR = -24_000;
/** Cells grow by the cost of deleting the whole model, and doubles end at 1,024 bits: about 600 nodes fit. */
const LOWEST_EXIT = -850_000;
/** Covers the rounding of the doubles, and of the constants behind HMMER 2's table. */
const SLACK = 2;
const SLACK_PER_RESIDUE = 1e-4;

const odds = (score: number): number => 2 ** (score / SCORE_SCALE);

/** Undefined for a model that is too long. */
export function createForwardBoundTable(profile: Profile): BoundTable | undefined {
  const { length, alphabet, special } = profile;
  const folded = fold(profile, FLOOR);
  if (folded.exit[length - 1] < LOWEST_EXIT) return undefined;
  const loop = Math.max(special.nn, special.cc, special.jj, FLOOR);
  const vectors = Math.ceil(length / LANES);
  const symbols = alphabet.symbols.length;
  const firstEmission = LANES + vectors * NODE_WORDS;
  const bytes = allocateTable(alphabet, [vectors], 8 * (firstEmission + symbols * vectors * 2 * LANES));
  const words = bodyOf<Float64Array>(bytes, Float64Array);

  words[0] = odds(special.ej + special.jb);
  for (let node = 0; node < length; node++) {
    const vector = node % vectors;
    const lane = (node - vector) / vectors;
    const entry = Math.max(folded.entry[node], FLOOR);
    const exit = Math.max(folded.exit[node], LOWEST_EXIT);
    [folded.openInsert[node], folded.openDelete[node], entry, exit].forEach((score, field) => {
      words[LANES + vector * NODE_WORDS + (2 + field) * LANES + lane] = odds(score);
    });
    for (let symbol = 0; symbol < symbols; symbol++) {
      const at = firstEmission + (symbol * vectors + vector) * 2 * LANES + lane;
      words[at] = odds(foldedMatch(folded, node, symbol) - loop);
      if (node < length - 1) words[at + LANES] = odds(foldedInsert(folded, node, symbol) - loop);
    }
  }
  return { kernel: 'forwardBounds', bytes, toScore: scoreReader(special.nb + special.ec + special.ct, loop) };
}

/** Made apart from the table so that it holds on to these numbers only, not to the whole profile. */
function scoreReader(flanks: number, loop: number): BoundTable['toScore'] {
  return (total, sequenceLength) => (total < Infinity
    ? Math.ceil(SCORE_SCALE * Math.log2(total) + flanks + (loop + SLACK_PER_RESIDUE) * sequenceLength + SLACK)
    : Infinity);
}
