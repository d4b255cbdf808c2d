// The longest likely match of a nucleotide model (MAXL), which bounds the windows that long targets are cut into
// (Wheeler and Eddy 2013).
//
// Follow the paths from the first match state, ignoring emissions. After each residue they are in node k's states with
//   match[k]  = MM[k−1]·match'[k−1] + IM[k−1]·insert'[k−1] + DM[k−1]·delete'[k−1]
//   insert[k] = MI[k]·match'[k] + II[k]·insert'[k]
//   delete[k] = MD[k−1]·match[k−1] + DD[k−1]·delete[k−1]
// where a prime marks the residue before. The answer is the first length that few enough of them outlast.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { nodeCount, type Nodes } from './counts.js';

const SHORTEST = 3;
const LONGEST = 100_000;

/** `tail` is the share of the paths that may be longer. */
export function maxLength(nodes: Nodes, tail: number): number {
  const length = nodeCount(nodes);
  if (tail === 0) return 4 * length;
  if (length === 1) return 1;
  const move = (node: number, kind: number): number => nodes.transitions[node * MOVES + kind];
  const [matches, inserts, deletes] = [0, 1, 2].map(() => new Float64Array(length + 1));
  const limit = Math.max(length, Math.min(20 * length, LONGEST));
  let finished = 0;
  for (let residues = 1; residues < limit; residues++) {
    let surviving = 0;
    let entering = Number(residues === 1);
    for (let node = 1; node <= length; node++) {
      const leaving = move(node, MM) * matches[node] + move(node, IM) * inserts[node] + move(node, DM) * deletes[node];
      inserts[node] = node < length ? move(node, MI) * matches[node] + move(node, II) * inserts[node] : 0;
      matches[node] = entering;
      deletes[node] = move(node - 1, MD) * matches[node - 1] + move(node - 1, DD) * deletes[node - 1];
      surviving += inserts[node] + matches[node] * (1 - move(node, MD)) + deletes[node] * (1 - move(node, DD));
      entering = leaving;
    }
    finished += matches[length] + deletes[length];
    if (residues >= SHORTEST && surviving / (surviving + finished) < tail) return residues;
  }
  return limit;
}
