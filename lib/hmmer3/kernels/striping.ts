// Lays a value for each node out as vectors (Farrar 2007), and a row for each symbol out by code.
import { MOVES } from '../../model/model.js';
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';

/** A digital residue is one of this many codes. */
export const CODES = 32;
const BEFORE_A = 'A'.charCodeAt(0) - 1;
const LETTERS = 26;

/** The symbol in a code, as assembly/digital.ts numbers them. */
export function symbolIn(code: number, { codes, size }: Hmmer3Alphabet): number {
  return code >= 1 && code <= LETTERS ? codes[BEFORE_A + code] : size;
}

type Numbers = Uint8Array | Int8Array | Int16Array | Float32Array;

/** Lane z of vector q is node z · vectors + q. Places past the last node keep what the table was filled with. */
export class Stripes {
  readonly vectors: number;

  constructor(readonly length: number, readonly lanes: number, fewestVectors = 1) {
    this.vectors = Math.max(fewestVectors, Math.ceil(length / lanes));
  }

  /** Puts node k's value, `values[from + k · step]`, into vectors that are `stride` numbers apart from `at` on. */
  put(table: Numbers, at: number, stride: number, values: ArrayLike<number>, from = 0, step = 1): void {
    const { length, vectors } = this;
    for (let lane = 0, node = 0; node < length; lane++) {
      for (let vector = 0; vector < vectors && node < length; vector++, node++) {
        const source = from + node * step;
        if (source >= 0) table[at + vector * stride + lane] = values[source];
      }
    }
  }

  /** Puts one of the seven moves: out of each node or, with `shift` −1, out of the node before it. */
  putMove(table: Numbers, at: number, stride: number, transitions: Numbers, move: number, shift = 0): void {
    this.put(table, at, stride, transitions, shift * MOVES + move, MOVES);
  }

  /** Puts a row of vectors for each code, from a row of nodes for each symbol. */
  putEmissions(table: Numbers, at: number, bySymbol: Numbers, alphabet: Hmmer3Alphabet): void {
    for (let code = 0; code < CODES; code++) {
      const symbol = symbolIn(code, alphabet);
      const row = at + code * this.vectors * this.lanes;
      if (alphabet.members[symbol].length > 0) this.put(table, row, this.lanes, bySymbol, symbol * this.length);
    }
  }
}
