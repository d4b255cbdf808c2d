// The Plan 7 recurrence, written for reading (Durbin, Eddy, Krogh and Mitchison 1998, chapter 5).
// It defines the scores and paths to which the property tests hold every kernel.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import { logSum } from '../model/log-sum.js';
import type { Profile } from '../model/profile.js';

type Row = Record<'M' | 'I' | 'D', Float64Array> & Record<'N' | 'B' | 'E' | 'J' | 'C', number>;

/** Row i holds the score of reaching each state with i residues emitted. `or` joins alternative paths. */
function fillRows(profile: Profile, residues: Uint8Array, or: (a: number, b: number) => number): Row[] {
  const { length, alphabet, match, insert, transitions, entry, exit, special } = profile;
  const move = (node: number, kind: number): number => transitions[node * MOVES + kind];
  const emptyRow = (): Row => {
    const [M, I, D] = [0, 1, 2].map(() => new Float64Array(length).fill(-Infinity));
    return { M, I, D, N: -Infinity, B: -Infinity, E: -Infinity, J: -Infinity, C: -Infinity };
  };

  const rows = [{ ...emptyRow(), N: 0, B: special.nb }];
  for (const residue of residues) {
    const above = rows[rows.length - 1];
    const row = emptyRow();
    for (let k = 0; k < length; k++) {
      const emission = k * alphabet.symbols.length + alphabet.codes[residue];
      row.M[k] = match[emission] + (k === 0
        ? above.B + entry[k]
        : or(
            or(above.M[k - 1] + move(k - 1, MM), above.I[k - 1] + move(k - 1, IM)),
            or(above.B + entry[k], above.D[k - 1] + move(k - 1, DM)),
          ));
      row.I[k] = insert[emission] + or(above.M[k] + move(k, MI), above.I[k] + move(k, II));
      if (k > 0) row.D[k] = or(row.M[k - 1] + move(k - 1, MD), row.D[k - 1] + move(k - 1, DD));
      row.E = or(row.E, row.M[k] + exit[k]);
    }
    row.N = above.N + special.nn;
    row.J = or(above.J + special.jj, row.E + special.ej);
    row.B = or(row.N + special.nb, row.J + special.jb);
    row.C = or(above.C + special.cc, row.E + special.ec);
    rows.push(row);
  }
  return rows;
}

export function plainForward(profile: Profile, residues: Uint8Array): number {
  return fillRows(profile, residues, logSum)[residues.length].C + profile.special.ct;
}

/** The domain that ends at row `end`. Of equal predecessors, the first listed wins. */
function traceDomain({ transitions, entry, exit }: Profile, rows: Row[], end: number): DomainPath {
  const move = (node: number, kind: number): number => transitions[node * MOVES + kind];
  const lastNode = rows[end].M.findLastIndex((score, node) => score + exit[node] === rows[end].E);
  let states = '';
  for (let i = end, k = lastNode, state = 'M'; ;) {
    states = state + states;
    const { M, I, D, B } = rows[state === 'D' ? i : i - 1];
    let options: Record<string, number>;
    if (state === 'I') options = { M: M[k] + move(k, MI), I: I[k] + move(k, II) };
    else if (state === 'D') options = { M: M[k - 1] + move(k - 1, MD), D: D[k - 1] + move(k - 1, DD) };
    else if (k === 0) options = { B };
    else {
      options = {
        B: B + entry[k], M: M[k - 1] + move(k - 1, MM), I: I[k - 1] + move(k - 1, IM), D: D[k - 1] + move(k - 1, DM),
      };
    }
    const previous = Object.keys(options).reduce((best, name) => (options[name] > options[best] ? name : best));
    if (previous === 'B') return { sequenceFrom: i, sequenceTo: end, modelFrom: k + 1, modelTo: lastNode + 1, states };
    if (state !== 'D') i--;
    if (state !== 'I') k--;
    state = previous;
  }
}

export function plainViterbi(profile: Profile, residues: Uint8Array): { score: number; domains: DomainPath[] } {
  const { nb, cc, jj, ct } = profile.special;
  const rows = fillRows(profile, residues, Math.max);
  const score = rows[residues.length].C + ct;
  const domains: DomainPath[] = [];
  let flank: 'C' | 'J' = 'C';
  for (let i = residues.length; score > -Infinity; flank = 'J') {
    while (rows[i][flank] === rows[i - 1][flank] + (flank === 'C' ? cc : jj)) i--;
    domains.unshift(traceDomain(profile, rows, i));
    i = domains[0].sequenceFrom - 1;
    if (rows[i].B === rows[i].N + nb) break;
  }
  return { score, domains };
}
