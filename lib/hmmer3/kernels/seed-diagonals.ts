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
const DIAGONALS_AT_ONCE = 2 ** 16;

/** A row for each symbol, with the margins. */
export function createGainTable({ costs, bias }: MsvScores, nodes: number): Int8Array {
  // An odd number of cache lines spreads the rows over the cache.
  const rowBytes = 64 * (Math.ceil((nodes + 2 * MARGIN) / 64) | 1);
  const gains = new Int8Array(SYMBOLS * rowBytes).fill(LEAST_GAIN);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    for (let node = 0; node < nodes; node++) {
      gains[symbol * rowBytes + MARGIN + node] = Math.max(LEAST_GAIN, bias - costs[symbol * nodes + node]);
    }
  }
  return gains;
}

/** A stretch of the workspace's residues, read two at a time. It allocates there, and serves any number of models. */
export class ResiduePairs {
  /** By code. */
  readonly symbols: Uint8Array;
  readonly #pairs: number;
  /** The symbols that may occur. */
  readonly #seen: number[];

  constructor(private readonly space: Workspace, readonly span: Span, alphabet: Hmmer3Alphabet) {
    this.symbols = new Uint8Array(CODES).map((_, code) => symbolIn(code, alphabet));
    const count = Math.floor(span.length / 2);
    // The kernel reads and writes whole vectors, for which allocations leave room.
    const symbols = space.place(this.symbols);
    this.#pairs = space.allocate(count);
    const seen = space.kernels.numberPairs(span.start, count, symbols, this.#pairs);
    this.#seen = [...Array(SYMBOLS).keys()].filter((symbol) => seen >> symbol & 1);
  }

  /**
   * In ascending order, the diagonals on which a run of gains sums to `rise`. Diagonal d has the model's last node at
   * the dth residue. No gain is above `bestGain`.
   */
  diagonals(gains: Int8Array, nodes: number, bestGain: number, rise: number): Int32Array {
    const { space, span: { length } } = this;
    const [floor, end, rowBytes] = [rise - 2 * bestGain - 1, length + nodes, gains.length / SYMBOLS];
    const reaches = (diagonal: number): boolean => this.#bestRun(gains, nodes, diagonal) >= rise;
    if (floor < 0) return new Int32Array(end).map((_, diagonal) => diagonal).filter(reaches);
    return space.scoped(() => {
      const [singles, table] = [space.place(gains), space.allocate(SYMBOLS ** 2 * rowBytes)];
      const list = space.allocate(4 * (DIAGONALS_AT_ONCE + MARGIN));
      const { kernels, words } = space;
      const found: number[] = [];
      for (const first of this.#seen) {
        for (const second of this.#seen) {
          const row = table + (SYMBOLS * first + second) * rowBytes;
          kernels.addPairGains(row, rowBytes, singles + first * rowBytes, singles + second * rowBytes);
        }
      }
      for (let from = 0; from < end; from += DIAGONALS_AT_ONCE) {
        const [to, count] = [Math.min(from + DIAGONALS_AT_ONCE, end), Math.floor(length / 2)];
        const listEnd = kernels.listSeedDiagonals(table, rowBytes, nodes, floor, this.#pairs, count, from, to, list);
        for (let at = list / 4; at < listEnd >>> 2; at++) if (reaches(words[at])) found.push(words[at]);
      }
      return Int32Array.from(found).sort();
    });
  }

  #bestRun(gains: Int8Array, nodes: number, diagonal: number): number {
    const { symbols, space: { bytes }, span: { start, length } } = this;
    const [rowBytes, first] = [gains.length / SYMBOLS | 0, diagonal - nodes];
    let best = 0;
    for (let row = Math.max(first, 0), end = Math.min(diagonal, length), sum = 0; row < end; row++) {
      sum += gains[symbols[bytes[start + row]] * rowBytes + MARGIN + row - first];
      // Without a branch, which would be a guess at every cell.
      sum &= ~sum >> 31;
      if (sum > best) best = sum;
    }
    return best;
  }
}
