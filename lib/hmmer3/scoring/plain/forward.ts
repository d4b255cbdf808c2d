// The readable definition of Forward, Backward and the posteriors, to which tests hold the kernels.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../../model/model.js';
import type { Flanks } from '../length-model.js';
import type { Odds } from '../odds.js';

export type Cell = Record<'M' | 'I' | 'D', number>;
export type Row = Record<'N' | 'J' | 'C' | 'B' | 'E', number> & { cells: Cell[] };

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** What comes to a state of a row, from a state of `node` by this move. */
function flow(odds: Odds, { cells }: Pick<Row, 'cells'>, node: number, state: keyof Cell, move: number): number {
  return cells[node] ? cells[node][state] * odds.transitions[node * MOVES + move] : 0;
}

export const intoMatch = (odds: Odds, above: Row, node: number): number[] => [
  above.B * odds.entry[node],
  flow(odds, above, node - 1, 'M', MM), flow(odds, above, node - 1, 'I', IM), flow(odds, above, node - 1, 'D', DM),
];
export const intoInsert = (odds: Odds, above: Row, node: number): number[] =>
  [flow(odds, above, node, 'M', MI), flow(odds, above, node, 'I', II)];
export const intoDelete = (odds: Odds, row: Pick<Row, 'cells'>, node: number): number[] =>
  [flow(odds, row, node - 1, 'M', MD), flow(odds, row, node - 1, 'D', DD)];

/** In double precision and unscaled, so for scores of under 700 nats. The total is the last row's C times `leave`. */
export function forward(odds: Odds, symbols: number[], { loop, leave, endToC, endToJ }: Flanks): Row[] {
  const rows: Row[] = [{ N: 1, J: 0, C: 0, B: leave, E: 0, cells: [] }];
  symbols.forEach((symbol, at) => {
    const above = rows[at];
    const cells: Cell[] = [];
    for (let node = 0; node < odds.length; node++) {
      const M = sum(intoMatch(odds, above, node)) * odds.match[symbol * odds.length + node];
      cells.push({ M, I: sum(intoInsert(odds, above, node)), D: sum(intoDelete(odds, { cells }, node)) });
    }
    const E = sum(cells.map(({ M, D }) => M + D));
    const [N, J, C] = [above.N * loop, above.J * loop + E * endToJ, above.C * loop + E * endToC];
    rows.push({ N, J, C, B: (N + J) * leave, E, cells });
  });
  return rows;
}

function backward({ length, match, entry, transitions }: Odds, symbols: number[], flanks: Flanks): Row[] {
  const { loop, leave, endToC, endToJ } = flanks;
  const rows: Row[] = [];
  for (let at = symbols.length; at >= 0; at--) {
    const below: Row | undefined = rows[at + 1];
    const emitted = (node: number): number =>
      (below && node < length ? below.cells[node].M * match[symbols[at] * length + node] : 0);
    const B = sum(Array.from(entry, (entering, node) => entering * emitted(node)));
    const J = below ? below.J * loop + B * leave : 0;
    const C = below ? below.C * loop : leave;
    const E = C * endToC + J * endToJ;
    const cells: Cell[] = [];
    for (let node = length - 1; node >= 0; node--) {
      const move = (name: number): number => transitions[node * MOVES + name];
      const [next, inserted, deleted] = [emitted(node + 1), below?.cells[node].I ?? 0, cells[node + 1]?.D ?? 0];
      cells[node] = {
        M: E + next * move(MM) + inserted * move(MI) + deleted * move(MD),
        I: next * move(IM) + inserted * move(II),
        D: E + next * move(DM) + deleted * move(DD),
      };
    }
    rows[at] = { N: J, J, C, B, E, cells };
  }
  return rows;
}

/** The probabilities that a domain begins or ends at a residue, and that each kind of state emits it. */
export interface Posteriors extends Record<'begins' | 'ends' | 'inN' | 'inJOrC', number> {
  matches: number[];
  inserts: number[];
}

export function posteriors(odds: Odds, symbols: number[], flanks: Flanks): Posteriors[] {
  const [forth, back] = [forward(odds, symbols, flanks), backward(odds, symbols, flanks)];
  const total = forth[symbols.length].C * flanks.leave;
  return symbols.map((_, at) => {
    const [above, row, rest] = [forth[at], forth[at + 1], back[at + 1]];
    return {
      begins: above.B * back[at].B / total,
      ends: row.E * rest.E / total,
      inN: above.N * flanks.loop * rest.N / total,
      inJOrC: (above.J * rest.J + above.C * rest.C) * flanks.loop / total,
      matches: row.cells.map(({ M }, node) => M * rest.cells[node].M / total),
      inserts: row.cells.map(({ I }, node) => I * rest.cells[node].I / total),
    };
  });
}
