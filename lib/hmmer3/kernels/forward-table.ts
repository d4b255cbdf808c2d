// The table that Forward and Backward share. assembly/sixteen.ts has its layout.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { Odds } from '../scoring/odds.js';
import { CODES, Stripes } from './striping.js';

export const FLOAT_LANES = 16;
/** After the entry and the reach. */
export const MOVE_ORDER = [MM, IM, DM, MI, II, MD, DD];

const DOUBLINGS = 4;
const NODE_VECTORS = 11;
/** A weight under this would only make numbers too small for single precision, which are slow. */
const LEAST_WEIGHT = 2 ** -110;

export interface ForwardTable {
  numbers: Float32Array;
  vectors: number;
  /** Where the rows of match odds start among the numbers. */
  matchesAt: number;
}

const flushed = (weight: number): number => (weight < LEAST_WEIGHT ? 0 : weight);

/** For each match state: itself and the delete states after it, weighted by the chance of reaching them. */
function exitWeights({ length, transitions }: Odds): Float64Array {
  const weights = new Float64Array(length);
  for (let node = length - 1, deletes = 0; node >= 0; node--) {
    weights[node] = 1 + transitions[node * MOVES + MD] * deletes;
    deletes = 1 + transitions[node * MOVES + DD] * deletes;
  }
  return weights;
}

/** The chance of deleting from a lane's first node: to each node and on to a match state, and across each lane. */
function deletions({ length, transitions }: Odds, vectors: number): { reach: Float64Array; across: Float64Array } {
  const reach = new Float64Array(length);
  const across = new Float64Array(FLOAT_LANES);
  for (let node = 0; node < length; node++) {
    const lane = Math.floor(node / vectors);
    const sofar = node % vectors === 0 ? 1 : across[lane];
    reach[node] = flushed(sofar * transitions[node * MOVES + DM]);
    across[lane] = sofar * transitions[node * MOVES + DD];
  }
  return { reach, across };
}

export function createForwardTable(odds: Odds): ForwardTable {
  const stripes = new Stripes(odds.length, FLOAT_LANES);
  const { vectors } = stripes;
  const [moves, stride] = [2 * DOUBLINGS * FLOAT_LANES, NODE_VECTORS * FLOAT_LANES];
  const numbers = new Float32Array(moves + vectors * (stride + CODES * FLOAT_LANES));
  const { reach, across } = deletions(odds, vectors);

  const crossing = (from: number, count: number): number => {
    if (from < 0 || from + count > FLOAT_LANES) return 0;
    let chance = 1;
    for (let lane = from; lane < from + count; lane++) chance *= across[lane];
    return flushed(chance);
  };
  for (let step = 0; step < DOUBLINGS; step++) {
    for (let lane = 0; lane < FLOAT_LANES; lane++) {
      numbers[step * FLOAT_LANES + lane] = crossing(lane - 2 ** step, 2 ** step);
      numbers[(DOUBLINGS + step) * FLOAT_LANES + lane] = crossing(lane + 1, 2 ** step);
    }
  }

  const column = (place: number): number => moves + place * FLOAT_LANES;
  stripes.put(numbers, column(0), stride, odds.entry);
  stripes.put(numbers, column(1), stride, reach);
  MOVE_ORDER.forEach((move, place) => stripes.putMove(numbers, column(2 + place), stride, odds.transitions, move));
  stripes.put(numbers, column(9), stride, exitWeights(odds));
  stripes.put(numbers, column(10), stride, reach, -1);
  numbers.fill(0, column(10), column(11));
  stripes.putEmissions(numbers, moves + vectors * stride, odds.match, odds.alphabet);
  return { numbers, vectors, matchesAt: moves + vectors * stride };
}
