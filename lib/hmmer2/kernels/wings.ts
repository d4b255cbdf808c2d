// A global model is entered and left through runs of deletes, its wings. Folded, every such entry has the same score,
// and every exit is its node's delete opening plus a constant, but for the rounding of the wings' scores.
import type { FoldedProfile } from './folding.js';

/** In thousandths of a bit. A model whose entries or exits stray further has ones of its own. */
const TOLERANCE = 1000;

export const greatest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);

export interface Wings {
  /** The best entry after the first node. */
  wingEntry: number;
  /** The best exit, less its node's opening. */
  exitOffset: number;
  /** The last node's exit takes the place of its opening. */
  openDelete: Float64Array;
  /** The most that a domain gains when these stand for its own entry and exit. */
  slack: number;
}

/** Undefined for a model that is not global. */
export function findWings({ entry, exit, openDelete }: FoldedProfile): Wings | undefined {
  const last = entry.length - 1;
  const entries = entry.subarray(1);
  const exits = exit.subarray(0, last).map((score, node) => score - openDelete[node]);
  const [wingEntry, exitOffset] = [greatest(entries), greatest(exits)];
  const slack = wingEntry - least(entries) + exitOffset - least(exits);
  if (last === 0 || !(slack <= TOLERANCE)) return undefined;
  return { wingEntry, exitOffset, openDelete: openDelete.with(last, exit[last] - exitOffset), slack };
}
