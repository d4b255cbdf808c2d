// Rewrites a profile so that the Viterbi recurrence needs as few operations as possible.
//
// Adding a constant to all the cells of a state, and taking it off the moves that leave the state, changes no
// path's score. The constants chosen here make M→M, I→M, D→M and D→D free and move I→I into the insert emission.
// With a prime for the previous residue's row, what remains is
//
//   M[k] = max(X'[k−1], B' + entry[k]) + match(k, x)     X[k] = max(M[k], I[k], D[k])
//   I[k] = P'[k] + insert(k, x)                          P[k] = max(M[k] + openInsert[k], I[k])
//   D[k] = max(D[k−1], M[k−1] + openDelete[k−1])         E = max over k of M[k] + exit[k]
//
// so the delete chain is a prefix maximum, and a row is remembered by X and P alone.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { Profile } from '../model/profile.js';

export interface FoldedProfile {
  profile: Profile;
  /** The least score of an emission or move: lower ones, the impossible among them, are raised to it. */
  floor: number;
  /** Added to every match emission, and to every insert emission, of a node. */
  matchShift: Float64Array;
  insertShift: Float64Array;
  openInsert: Float64Array;
  openDelete: Float64Array;
  /** These keep −Infinity. */
  entry: Float64Array;
  exit: Float64Array;
}

export function fold(profile: Profile, floor: number): FoldedProfile {
  const { length, transitions } = profile;
  const block = new Float64Array(6 * length);
  const [matchShift, insertShift, openInsert, openDelete, entry, exit] = [0, 1, 2, 3, 4, 5]
    .map((index) => block.subarray(index * length, (index + 1) * length));
  // The last node has no moves; nothing reads its X or P, so any finite scores will do.
  const move = (node: number, kind: number): number =>
    (node === length - 1 ? 0 : Math.max(transitions[node * MOVES + kind], floor));

  let deleteOffset = 0;
  let arrivalOffset = 0;
  for (let node = 0; node < length; node++) {
    const departureOffset = deleteOffset - move(node, DM);
    const matchOffset = departureOffset + move(node, MM);
    matchShift[node] = matchOffset - arrivalOffset;
    insertShift[node] = move(node, II);
    openInsert[node] = move(node, MI) - move(node, II) + move(node, IM) - move(node, MM);
    openDelete[node] = move(node, MD) - move(node, DD) + move(node, DM) - move(node, MM);
    entry[node] = profile.entry[node] + arrivalOffset;
    exit[node] = profile.exit[node] - matchOffset;
    arrivalOffset = departureOffset;
    deleteOffset -= move(node, DD);
  }
  return { profile, floor, matchShift, insertShift, openInsert, openDelete, entry, exit };
}

export function foldedMatch({ profile, floor, matchShift }: FoldedProfile, node: number, symbol: number): number {
  return Math.max(profile.match[node * profile.alphabet.symbols.length + symbol], floor) + matchShift[node];
}

export function foldedInsert({ profile, floor, insertShift }: FoldedProfile, node: number, symbol: number): number {
  return Math.max(profile.insert[node * profile.alphabet.symbols.length + symbol], floor) + insertShift[node];
}
