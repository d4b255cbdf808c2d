// Lays a value for each node out as vectors (Farrar 2007), and says which symbol each digital residue is.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';

/** A digital residue is one of this many codes. */
export const CODES = 32;
const BEFORE_A = 'A'.charCodeAt(0) - 1;
const LETTERS = 26;

/** The symbol in a code, as assembly/digital.ts numbers them. */
export function symbolIn(code: number, { codes, size }: Hmmer3Alphabet): number {
  return code >= 1 && code <= LETTERS ? codes[BEFORE_A + code] : size;
}

const codeTables = new WeakMap<Hmmer3Alphabet, Uint32Array>();

/** The alphabet as assembly/stripes.ts takes it. */
export function codeTable(alphabet: Hmmer3Alphabet): Uint32Array {
  let table = codeTables.get(alphabet);
  if (table) return table;
  codeTables.set(alphabet, table = new Uint32Array(2 * CODES));
  for (let code = 0; code < CODES; code++) {
    table[code] = symbolIn(code, alphabet);
    for (const member of alphabet.members[table[code]]) table[CODES + code] |= 1 << member;
  }
  return table;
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
}
