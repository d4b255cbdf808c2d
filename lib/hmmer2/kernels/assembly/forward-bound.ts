// The sum over all paths, as odds in two lanes of doubles: an upper bound on HMMER 2's Forward score.
//
// The recurrence is that of ../folding.ts with products for sums and sums for maxima, so the delete chain is a
// prefix sum. The layout is that of best-domain.ts: lane j of vector q holds node j·Q + q, and what the second
// lane's D inherits from the first is carried to the next row. The N, C and J loops have odds of 1.
// ../forward-bound-table.ts makes the tables and shows why the result is a bound.
import { parameter, SPAN_BYTES, symbolAt, TABLE_HEAD_BYTES } from './spans';

const VECTORS = 0;
/** The body starts with the odds of going round through J, E→J times J→B. */
const RETURN_BYTES: usize = 16;
/** Per vector of nodes: the row's X and P, then the model's constants. */
const X = 0, P = 16, OPEN_INSERT = 32, OPEN_DELETE = 48, ENTRY = 64, EXIT = 80;
const NODE_BYTES: usize = 96;
/** Per symbol and vector of nodes. */
const MATCH = 0, INSERT = 16;
const EMISSION_BYTES: usize = 32;

/** The total of E over all rows, with B starting at 1. */
export function forwardBound(table: usize, residue: usize, end: usize): f64 {
  const zero = f64x2.splat(0);
  const returning = load<f64>(table, TABLE_HEAD_BYTES);
  const nodesStart = table + TABLE_HEAD_BYTES + RETURN_BYTES;
  const nodesEnd = nodesStart + parameter(table, VECTORS) * NODE_BYTES;
  const symbolBytes = parameter(table, VECTORS) * EMISSION_BYTES;
  for (let node = nodesStart; node < nodesEnd; node += NODE_BYTES) {
    v128.store(node, zero, X);
    v128.store(node, zero, P);
  }

  let total: f64 = 0;
  let carry = zero;
  let reached = zero;
  for (; residue < end; residue++) {
    const beginning = f64x2.splat(1 + total * returning);
    let emission = nodesEnd + symbolAt(table, residue) * symbolBytes;
    let diagonal = v128.shuffle<f64>(zero, reached, 1, 2);
    let deletion = zero;
    let ending = zero;
    let node = nodesStart;
    do {
      const entered = f64x2.add(diagonal, f64x2.mul(beginning, v128.load(node, ENTRY)));
      const match = f64x2.mul(entered, v128.load(emission, MATCH));
      diagonal = f64x2.add(v128.load(node, X), carry);
      const insert = f64x2.mul(v128.load(node, P), v128.load(emission, INSERT));
      const inserting = f64x2.add(f64x2.mul(match, v128.load(node, OPEN_INSERT)), insert);
      reached = f64x2.add(f64x2.add(match, insert), deletion);
      deletion = f64x2.add(deletion, f64x2.mul(match, v128.load(node, OPEN_DELETE)));
      ending = f64x2.add(ending, f64x2.mul(match, v128.load(node, EXIT)));
      v128.store(node, reached, X);
      v128.store(node, inserting, P);
      emission += EMISSION_BYTES;
      node += NODE_BYTES;
    } while (node < nodesEnd);
    carry = v128.shuffle<f64>(zero, deletion, 1, 2);
    total += f64x2.extract_lane(ending, 0) + f64x2.extract_lane(ending, 1);
  }
  return total;
}

export function forwardBounds(table: usize, spans: usize, count: usize): void {
  for (let span = spans; span < spans + SPAN_BYTES * count; span += SPAN_BYTES) {
    store<f64>(span, forwardBound(table, load<u32>(span), load<u32>(span, 4)));
  }
}
