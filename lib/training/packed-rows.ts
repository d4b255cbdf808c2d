// Compares rows 32 columns at a time. A row is stored as bit planes: one marks its residues, five spell them.
import { MAX_ALIGNMENT_COLUMNS } from '../base/limits.js';
import { type Cells, GAP, isLetter, occupancy } from './rows.js';

const PLANES = 6;
/** Letters take codes 1 to 26. Of the other characters, only these two are told from the rest. */
const OTHER_CODES = new Map([['*'.charCodeAt(0), 27], ['?'.charCodeAt(0), 28]]);

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class PackedRows {
  /** The fullest columns first, so that a comparison finds its mismatches early. */
  readonly #columns: Uint32Array;
  /** The first word of every row, then the second of every row, so that the words most often read lie together. */
  readonly #words: Int32Array;
  readonly #stride: number;
  readonly #lengths: Int32Array;

  /** There is room for one more row, at index `rows.length`. */
  constructor(rows: readonly Cells[]) {
    this.#lengths = Int32Array.from(rows, ({ length }) => length);
    const residues = occupancy(rows);
    this.#columns = Uint32Array.from(residues.keys()).sort((a, b) => residues[b] - residues[a]);
    this.#stride = PLANES * (rows.length + 1);
    this.#words = new Int32Array(Math.ceil(residues.length / 32) * this.#stride);
    rows.forEach(({ cells }, row) => this.set(row, cells));
  }

  set(row: number, cells: Uint8Array): void {
    const words = this.#words;
    this.#columns.forEach((column, place) => {
      const at = (place >> 5) * this.#stride + row * PLANES;
      if ((place & 31) === 0) words.fill(0, at, at + PLANES);
      const cell = cells[column];
      if (cell === GAP) return;
      const bits = (isLetter(cell) ? cell & 31 : OTHER_CODES.get(cell) ?? 0) << 1 | 1;
      for (let plane = 0; plane < PLANES; plane++) words[at + plane] |= (bits >> plane & 1) << (place & 31);
    });
  }

  /** The number of columns where both rows have a residue. */
  overlap(first: number, second: number): number {
    const words = this.#words;
    const stride = this.#stride;
    let count = 0;
    for (let a = first * PLANES, b = second * PLANES; a < words.length; a += stride, b += stride) {
      count += countBits(words[a] & words[b]);
    }
    return count;
  }

  /** The number of columns where the rows have different residues. Counting stops once it is past `most`. */
  mismatches(first: number, second: number, most = MAX_ALIGNMENT_COLUMNS): number {
    const words = this.#words;
    const stride = this.#stride;
    let count = 0;
    for (let a = first * PLANES, b = second * PLANES; a < words.length && count <= most; a += stride, b += stride) {
      const differing = (words[a + 1] ^ words[b + 1]) | (words[a + 2] ^ words[b + 2]) | (words[a + 3] ^ words[b + 3])
        | (words[a + 4] ^ words[b + 4]) | (words[a + 5] ^ words[b + 5]);
      count += countBits(words[a] & words[b] & differing);
    }
    return count;
  }

  /** The number of columns with the same residue, as a share of the shorter row; 0 if that is empty. */
  identity(first: number, second: number): number {
    const matches = this.overlap(first, second) - this.mismatches(first, second);
    return matches && matches / Math.min(this.#lengths[first], this.#lengths[second]);
  }

  /** The share of mismatches where both rows have a residue; 0 if there is no such column. */
  overlapDistance(first: number, second: number): number {
    const mismatches = this.mismatches(first, second);
    return mismatches && mismatches / this.overlap(first, second);
  }
}
