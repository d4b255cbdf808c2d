// A profile as the 16-bit tables of the best-domain kernels.
//
// Why the kernel's result is never under the Viterbi score:
// - Every score is only ever raised: to a floor, to the best of the wing entries or exits, and up to a whole
//   unit. Saturation at the bottom of the range raises too.
// - The N, C and J loops are all raised to the best of the three. Each residue is emitted once, so that score can
//   be taken off every emission and added back times the length; the loops are then free.
// - With free loops, a second domain can help only if some domain repays the moves E→J and J→B. Up to that
//   `ceiling` the best single domain is the best path. Past it the bound is +∞.
// - The range is scaled so that a cell that saturates at the top puts the result past the ceiling.
import type { Profile } from '../model/profile.js';
import { layOut } from './domain-layout.js';
import type { BoundTable } from './table.js';
import { fold, type FoldedProfile } from './folding.js';
import { findWings, greatest, least } from './wings.js';

const LOWEST = -32_768;
const HIGHEST = 32_767;

/** In thousandths of a bit. A lower floor or a higher ceiling would cost more in resolution than it gains. */
const FLOOR = -24_000;
const HIGHEST_CEILING = 64_000;

/** How the kernel pays for entries and exits. The domain's score is its best cell plus `exitOffset`. */
interface Ends {
  local: boolean;
  openDelete: Float64Array;
  wingEntry: number;
  exitOffset: number;
  /** The least that a match cell loses on its way to the end state. */
  worstExit: number;
  lowestCell: number;
}

function chooseEnds(folded: FoldedProfile): Ends {
  const { entry, exit, openDelete } = folded;
  const wings = findWings(folded);
  if (wings) {
    const worstExit = least(wings.openDelete) + wings.exitOffset;
    return { ...wings, local: false, worstExit, lowestCell: wings.wingEntry + FLOOR };
  }
  // An impossible exit counts as the worst possible one, so that saturation is noticed at every node.
  const worstExit = least(exit.filter(Number.isFinite));
  const lowestCell = Math.min(least(entry.filter(Number.isFinite)), 0) + FLOOR;
  return { local: true, openDelete, wingEntry: -Infinity, exitOffset: worstExit, worstExit, lowestCell };
}

/** Limits on the folded emissions. */
function emissionRange({ profile, matchShift, insertShift }: FoldedProfile): { least: number; greatest: number } {
  const { match, insert, alphabet } = profile;
  const inserts = insert.length - alphabet.symbols.length;
  let low = 0;
  let high = 0;
  for (let at = 0; at < match.length; at++) {
    const inserted = at < inserts ? insert[at] : 0;
    low = Math.min(low, match[at], inserted);
    high = Math.max(high, match[at], inserted);
  }
  return {
    least: Math.max(low, FLOOR) + Math.min(least(matchShift), least(insertShift)),
    greatest: high + Math.max(greatest(matchShift), greatest(insertShift)),
  };
}

export function createViterbiBoundTable(profile: Profile): BoundTable {
  const { special } = profile;
  const folded = fold(profile, FLOOR);
  const { local, openDelete, wingEntry, exitOffset, worstExit, lowestCell } = chooseEnds(folded);
  const loop = Math.max(special.nn, special.cc, special.jj, FLOOR);
  const ceiling = Math.min(-(special.ej + special.jb), HIGHEST_CEILING);

  // A saturated cell is at most two emissions from a match cell, and no single step may be too large for a lane.
  const emissions = emissionRange(folded);
  const headroom = 2 * Math.max(loop - emissions.least, 0) - worstExit;
  const highestCell = Math.max(ceiling + headroom, greatest(folded.entry), lowestCell) + 1000;
  const largestStep = Math.max(greatest(folded.openInsert), greatest(openDelete), emissions.greatest - loop, 1000);
  const scale = Math.min((HIGHEST - LOWEST - 4) / (highestCell - lowestCell), (HIGHEST - 1) / largestStep);
  const step = (score: number): number => Math.max(Math.ceil(score * scale), LOWEST);
  const cellZero = HIGHEST - 1 - Math.ceil(highestCell * scale);
  const cell = (score: number): number => Math.max(Math.ceil(score * scale) + cellZero, LOWEST);
  // Local exits are stored from the bottom of the range up, which leaves room for the best of them.
  const exitZero = local ? LOWEST : 0;
  const exitStep = (score: number): number => step(Math.max(score - exitOffset, 0)) + exitZero;
  const usable = !local || exitStep(greatest(folded.exit)) <= HIGHEST;

  const table = layOut('viterbiBounds', folded, {
    lanes: Int16Array, scale, emissionShift: -loop, lowest: LOWEST, local,
    openInsert: folded.openInsert.map(step),
    openDelete: openDelete.map(step),
    entry: folded.entry.map(cell),
    exit: folded.exit.map(exitStep),
    wingEntry: cell(wingEntry),
  });
  return Object.assign(table, {
    toScore: scoreReader(usable ? ceiling : -Infinity, {
      scale, zero: cellZero + exitZero, exitOffset, flanks: special.nb + special.ec + special.ct, loop,
    }),
  });
}

/** Made apart from the table so that it holds on to these numbers only, not to the whole profile. */
function scoreReader(
  ceiling: number,
  { scale, zero, exitOffset, flanks, loop }: Record<'scale' | 'zero' | 'exitOffset' | 'flanks' | 'loop', number>,
): BoundTable['toScore'] {
  return (result, sequenceLength) => {
    const domain = Math.ceil((result - zero) / scale + exitOffset);
    return domain > ceiling || result === HIGHEST ? Infinity : domain + flanks + loop * sequenceLength;
  };
}
