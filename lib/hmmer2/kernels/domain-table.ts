// A profile as the 32-bit tables of the best-domain kernels.
import type { Profile } from '../model/profile.js';
import { layOut } from './domain-layout.js';
import type { FilterTable } from './table.js';
import { fold } from './folding.js';
import { fitsNarrowLanes } from './viterbi-table.js';
import { findWings } from './wings.js';

/** Below any real score of a model that fits narrow lanes, yet four of them add up within 32 bits. */
const PADDING = -(2 ** 28);
/** A score rises by small steps, so one that overflows has been past this. */
const HIGHEST_DOMAIN = 2 ** 29;

export interface DomainTable extends FilterTable {
  /** How far `toScore` may be above the Viterbi score: a few thousandths of a bit for a global model, otherwise 0. */
  slack: number;
  /** The Viterbi score for a result of the kernel; undefined if a second domain could improve on it. */
  toScore(result: number): number | undefined;
}

/**
 * While N, C and J loop for free and no domain repays the moves E→J and J→B, the best domain is the best path.
 * That is so for nearly all unrelated sequences. Undefined for a model whose loops are not free.
 */
export function createDomainTable(profile: Profile): DomainTable | undefined {
  const { nb, nn, ec, ej, ct, cc, jb, jj } = profile.special;
  const folded = fold(profile, PADDING);
  if (nn !== 0 || cc !== 0 || jj > 0 || !fitsNarrowLanes(folded)) return undefined;
  const ceiling = Math.min(-(ej + jb), HIGHEST_DOMAIN);
  const wings = findWings(folded);
  const table = layOut('bestDomains', folded, {
    ...folded, wingEntry: PADDING, ...wings, local: !wings,
    lanes: Int32Array, scale: 1, emissionShift: 0, lowest: PADDING,
  });
  const { slack = 0, exitOffset = 0 } = wings ?? {};
  const toScore = (result: number): number | undefined =>
    (result + exitOffset > ceiling ? undefined : nb + result + exitOffset + ec + ct);
  return Object.assign(table, { slack, toScore });
}
