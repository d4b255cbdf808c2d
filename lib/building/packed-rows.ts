// Compares rows 32 columns at a time. A row is stored as bit planes: one marks its residues, five spell them.
import { GAP, isLetter, type Row } from './rows.js';

const PLANES = 6;
/** Letters take codes 1 to 26. Of the other characters, only these two are told from the rest. */
const OTHER_CODES = new Map([['*'.charCodeAt(0), 27], ['?'.charCodeAt(0), 28]]);

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class PackedRows {
  /** After `compare`: the columns where both rows have a residue, and those of them where the residues differ. */
  overlap = 0;
  mismatches = 0;
  readonly #stride: number;
  readonly #words: Int32Array;

  /** There is room for one more row, at index `rows.length`. */
  constructor(rows: readonly Row[]) {
    this.#stride = PLANES * Math.ceil(rows[0].cells.length / 32);
    this.#words = new Int32Array((rows.length + 1) * this.#stride);
    rows.forEach(({ cells }, index) => this.set(index, cells));
  }

  set(index: number, cells: Uint8Array): void {
    const words = this.#words.subarray(index * this.#stride, (index + 1) * this.#stride).fill(0);
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (cell === GAP) continue;
      const bits = (isLetter(cell) ? cell & 31 : OTHER_CODES.get(cell) ?? 0) << 1 | 1;
      const at = (column >> 5) * PLANES;
      for (let plane = 0; plane < PLANES; plane++) words[at + plane] |= (bits >> plane & 1) << (column & 31);
    }
  }

  /** Sets `overlap` and `mismatches`. It gives up once there are more than `mostMismatches`. */
  compare(first: number, second: number, mostMismatches = 2 ** 30): void {
    const words = this.#words;
    const stride = this.#stride;
    let overlap = 0;
    let mismatches = 0;
    for (let a = first * stride, b = second * stride, end = a + stride; a < end; a += PLANES, b += PLANES) {
      const both = words[a] & words[b];
      if (both === 0) continue;
      const differing = (words[a + 1] ^ words[b + 1]) | (words[a + 2] ^ words[b + 2]) | (words[a + 3] ^ words[b + 3])
        | (words[a + 4] ^ words[b + 4]) | (words[a + 5] ^ words[b + 5]);
      overlap += countBits(both);
      mismatches += countBits(both & differing);
      if (mismatches > mostMismatches) break;
    }
    this.overlap = overlap;
    this.mismatches = mismatches;
  }

  /** The share of mismatches where both rows have a residue; 0 if there is no such column. */
  overlapDistance(first: number, second: number, mostMismatches?: number): number {
    this.compare(first, second, mostMismatches);
    return this.overlap === 0 ? 0 : this.mismatches / this.overlap;
  }
}
