// Exact Forward scores, from assembly/forward.entry.ts.
import { MOVES } from '../../model/model.js';
import { alignedHeapBase, instantiate, reserve } from '../../simd/wasm.js';
import { LOG_SUM_RANGE, logSumGain } from '../model/log-sum.js';
import type { Profile } from '../model/profile.js';

interface Exports {
  heapBase(): number;
  gainsAddress(): number;
  advance(table: number, length: number, nodeBytes: number, start: number, end: number): number;
}

const IMPOSSIBLE = -(2 ** 50);
const CODE_WORDS = 32;
/** Residues are copied in this many at a time. */
const WINDOW = 256;

export interface ForwardTable {
  profile: Profile;
  /** The scores, with the cells of the row before the first residue. */
  bytes: Uint8Array;
  nodeBytes: number;
}

export function createForwardTable(profile: Profile): ForwardTable {
  const { length, alphabet, match, insert, transitions, entry, exit } = profile;
  const { nb, nn, ec, ej, cc, jb, jj } = profile.special;
  const symbols = alphabet.symbols.length;
  const head = [nb, nn, ec, ej, cc, jb, jj, 0, nb, IMPOSSIBLE, IMPOSSIBLE];
  const nodeWords = 3 + MOVES + 2 + 2 * symbols;
  const words = new BigInt64Array(CODE_WORDS + head.length + length * nodeWords);
  let used = CODE_WORDS;
  const put = (score: number): void => {
    words[used++] = BigInt(Math.max(score, IMPOSSIBLE));
  };
  head.forEach(put);
  for (let node = 0; node < length; node++) {
    const moves = transitions.subarray(node * MOVES, (node + 1) * MOVES);
    [IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE, ...moves, entry[node], exit[node]].forEach(put);
    for (let at = node * symbols; at < (node + 1) * symbols; at++) {
      put(match[at]);
      put(insert[at]);
    }
  }
  const bytes = new Uint8Array(words.buffer);
  bytes.set(alphabet.codes);
  return { profile, bytes, nodeBytes: 8 * nodeWords };
}

export class ForwardKernel {
  readonly #wasm = instantiate<Exports>('forward');
  readonly #window = alignedHeapBase(this.#wasm);

  constructor() {
    const gains = new Uint16Array(this.#wasm.memory.buffer, this.#wasm.gainsAddress(), LOG_SUM_RANGE);
    for (let difference = 0; difference < LOG_SUM_RANGE; difference++) gains[difference] = logSumGain(difference);
  }

  /** In thousandths of a bit; −Infinity when no path exists. */
  score({ profile, bytes, nodeBytes }: ForwardTable, residues: Uint8Array): number {
    const table = this.#window + WINDOW;
    reserve(this.#wasm.memory, table + bytes.length);
    const memory = new Uint8Array(this.#wasm.memory.buffer);
    memory.set(bytes, table);
    let closing = -Infinity;
    for (let at = 0; at < residues.length; at += WINDOW) {
      const piece = residues.subarray(at, at + WINDOW);
      memory.set(piece, this.#window);
      closing = this.#wasm.advance(table, profile.length, nodeBytes, this.#window, this.#window + piece.length);
    }
    return closing + profile.special.ct;
  }
}
