// Finds the diagonals of a batch that may hold a seed: the table and the driver of assembly/seed-diagonals.ts.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import type { MsvScores } from '../scoring/integer-scores.js';
import { CODES, symbolIn } from './striping.js';
import type { Span, Workspace } from './workspace.js';

const LEAST_GAIN = -128;
/** The nodes on either side of the model; no band is wider. */
const MARGIN = 256;
/** Four bases, a blank and eleven degenerate symbols. */
const SYMBOLS = 16;
const BASES = 4;
const DIAGONALS_AT_ONCE = 2 ** 16;

export interface GainTable {
  nodes: number;
  bestGain: number;
  /** A row for each symbol, with the margins. */
  rows: Int8Array;
  /** For each node from the one before the first to the one after the last: the gain of each pair of bases from it. */
  columns: Int8Array;
}

export function createGainTable({ costs, bias }: MsvScores, nodes: number): GainTable {
  // An odd number of cache lines spreads the rows over the cache.
  const rowBytes = 64 * (Math.ceil((nodes + 2 * MARGIN) / 64) | 1);
  const rows = new Int8Array(SYMBOLS * rowBytes).fill(LEAST_GAIN);
  const columns = new Int8Array(BASES ** 2 * (nodes + 2));
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    for (let node = 0; node < nodes; node++) {
      rows[symbol * rowBytes + MARGIN + node] = Math.max(LEAST_GAIN, bias - costs[symbol * nodes + node]);
    }
  }
  for (let at = 0; at < columns.length; at++) {
    const [first, second, column] = [at >> 2 & 3, at & 3, MARGIN - 1 + (at >> 4)];
    columns[at] = Math.max(LEAST_GAIN, rows[first * rowBytes + column] + rows[second * rowBytes + column + 1]);
  }
  return { nodes, bestGain: bias, rows, columns };
}

/** A stretch of the workspace's residues, read two at a time. It allocates there, and serves any number of models. */
export class ResiduePairs {
  /** By code. */
  readonly symbols: Uint8Array;
  readonly symbolsAddress: number;
  readonly #pairs: number;
  /** The symbols that may occur. */
  readonly #seen: number[];

  constructor(readonly space: Workspace, readonly span: Span, alphabet: Hmmer3Alphabet) {
    this.symbols = new Uint8Array(CODES).map((_, code) => symbolIn(code, alphabet));
    const count = Math.floor(span.length / 2);
    // The kernel reads and writes whole vectors, for which allocations leave room.
    this.symbolsAddress = space.place(this.symbols);
    this.#pairs = space.allocate(count);
    const seen = space.kernels.numberPairs(span.start, count, this.symbolsAddress, this.#pairs);
    this.#seen = [...Array(SYMBOLS).keys()].filter((symbol) => seen >> symbol & 1);
  }

  /**
   * In ascending order, the diagonals on which a run of gains sums to `rise`. Diagonal d has the model's last node at
   * the dth residue.
   */
  diagonals({ nodes, bestGain, rows, columns }: GainTable, rise: number): Int32Array {
    const { space, symbolsAddress, span: { start, length } } = this;
    const [floor, end, rowBytes] = [rise - 2 * bestGain - 1, length + nodes, rows.length / SYMBOLS];
    return space.scoped(() => {
      const [singles, byNode] = [space.place(rows), space.place(columns)];
      const table = space.allocate(SYMBOLS ** 2 * rowBytes);
      const list = space.allocate(4 * (DIAGONALS_AT_ONCE + MARGIN));
      const { kernels, words } = space;
      const listAll = (from: number, to: number): number => {
        for (let diagonal = from; diagonal < to; diagonal++) words[list / 4 + diagonal - from] = diagonal;
        return list + 4 * (to - from);
      };
      const found: number[] = [];
      for (const first of this.#seen) {
        for (const second of this.#seen) kernels.addPairGains(table, singles, rowBytes, first, second);
      }
      for (let from = 0; from < end; from += DIAGONALS_AT_ONCE) {
        const [to, count] = [Math.min(from + DIAGONALS_AT_ONCE, end), Math.floor(length / 2)];
        const listed = floor < 0
          ? listAll(from, to)
          : kernels.listSeedDiagonals(table, rowBytes, nodes, floor, this.#pairs, count, from, to, list, byNode);
        const kept = kernels.keepReaching(singles, rowBytes, nodes, rise, start, length, symbolsAddress, list, listed);
        for (let at = list / 4; at < kept >>> 2; at++) found.push(words[at]);
      }
      return Int32Array.from(found).sort();
    });
  }
}
