// The two layouts of the best-domain kernels' tables: by node, as native/best-domain-across.avx512.c takes it, and
// striped, for the others. The second is made from the first.
import type { Alphabet } from '../../sequences/alphabet.js';
import { nativeKernels, vectorBytes } from '../../simd/native.js';
import { allocateTable, bodyOf, type FilterTable, type KernelName, parametersOf } from './table.js';
import type { FoldedProfile } from './folding.js';
import type { NativeFilterKernels } from './native-filters.js';

/** By node: the lanes of one state's emissions. */
const SYMBOLS = 32;
/** Each node has this many constants: its two openings, its entry and its exit. */
const MOVES = 4;
/** Striped: the vectors before a node vector's constants, where WebAssembly keeps its rows. */
const ROW_VECTORS = 4;
const LEAST_MARGIN = 32, GREATEST_MARGIN = 2 ** 14;

/** How scores become lanes. Emissions are `emissionShift` higher than the profile's, times `scale`, rounded up. */
export interface Encoding {
  lanes: Int16ArrayConstructor | Int32ArrayConstructor;
  scale: number;
  emissionShift: number;
  /** No lane is lower, and those that stand for no state have this value. */
  lowest: number;
  /** The constants of each node, already as lanes. */
  openInsert: Float64Array;
  openDelete: Float64Array;
  entry: Float64Array;
  exit: Float64Array;
  wingEntry: number;
  local: boolean;
}

type Words = Int16Array | Int32Array;
type Format = Pick<Encoding, 'lanes' | 'lowest'> & { alphabet: Alphabet };

function byNode(folded: FoldedProfile, encoding: Encoding): Uint8Array<ArrayBuffer> {
  const { profile: { length, alphabet, match, insert }, floor, matchShift, insertShift } = folded;
  const { lanes, scale, emissionShift, lowest, openInsert, openDelete, entry, exit, wingEntry, local } = encoding;
  const symbols = alphabet.symbols.length;
  const nodeBytes = 2 * SYMBOLS * lanes.BYTES_PER_ELEMENT + 4 * MOVES;
  const bytes = allocateTable(alphabet, [length, entry[0], wingEntry, Number(local)], length * nodeBytes);
  const words = bodyOf<Words>(bytes, lanes).fill(lowest);
  const encode = (scores: Float32Array, node: number, shift: number, to: number): void => {
    for (let from = node * symbols, end = from + symbols; from < end; from++) {
      words[to++] = Math.max(Math.ceil((Math.max(scores[from], floor) + shift + emissionShift) * scale), lowest);
    }
  };
  for (let node = 0; node < length; node++) {
    encode(match, node, matchShift[node], 2 * node * SYMBOLS);
    if (node < length - 1) encode(insert, node, insertShift[node], (2 * node + 1) * SYMBOLS);
  }
  // A constant fills 32 bits, so a narrow one is stored twice.
  const copies = 4 / lanes.BYTES_PER_ELEMENT;
  [openInsert, openDelete, entry, exit].forEach((values, move) => {
    for (let node = 0, at = 2 * length * SYMBOLS + move * copies; node < length; node++, at += MOVES * copies) {
      words[at] = words[at + copies - 1] = values[node];
    }
  });
  return bytes;
}

function stripe(source: Uint8Array<ArrayBuffer>, { alphabet, lanes: Lanes, lowest }: Format): Uint8Array {
  const [length, ...parameters] = parametersOf(source);
  const lanes = vectorBytes() / Lanes.BYTES_PER_ELEMENT;
  const copies = 4 / Lanes.BYTES_PER_ELEMENT;
  const vectors = Math.ceil(length / lanes);
  const symbols = alphabet.symbols.length;
  const bodyBytes = vectorBytes() * vectors * (ROW_VECTORS + MOVES + 2 * symbols);
  const bytes = allocateTable(alphabet, [vectors, ...parameters], bodyBytes);
  const [from, to] = [bodyOf<Words>(source, Lanes), bodyOf<Words>(bytes, Lanes).fill(lowest)];
  for (let node = 0; node < length; node++) {
    const vector = node % vectors;
    const lane = (node - vector) / vectors;
    for (let move = 0; move < MOVES; move++) {
      const at = (vector * (ROW_VECTORS + MOVES) + ROW_VECTORS + move) * lanes + lane;
      to[at] = from[2 * length * SYMBOLS + (node * MOVES + move) * copies];
    }
    for (let symbol = 0; symbol < symbols; symbol++) {
      const at = (vectors * (ROW_VECTORS + MOVES) + 2 * (symbol * vectors + vector)) * lanes + lane;
      to[at] = from[2 * node * SYMBOLS + symbol];
      to[at + lanes] = from[(2 * node + 1) * SYMBOLS + symbol];
    }
  }
  return bytes;
}

/** Large batches of proteins need no striped table, so it is made when first asked for. */
class TableByNode implements FilterTable {
  readonly kernel: KernelName;
  readonly across: { bytes: Uint8Array<ArrayBuffer>; lanes: number; margin: number };
  readonly #format: Format;
  #striped?: Uint8Array;

  constructor(kernel: KernelName, bytes: Uint8Array<ArrayBuffer>, format: Format) {
    this.kernel = kernel;
    // Each step of a path is rounded up, by half a unit on average.
    const margin = Math.min(parametersOf(bytes)[0] + LEAST_MARGIN, GREATEST_MARGIN);
    this.across = { bytes, lanes: vectorBytes() / format.lanes.BYTES_PER_ELEMENT, margin };
    this.#format = format;
  }

  get bytes(): Uint8Array {
    return this.#striped ??= stripe(this.across.bytes, this.#format);
  }
}

export function layOut(kernel: KernelName, folded: FoldedProfile, encoding: Encoding): FilterTable {
  const bytes = byNode(folded, encoding);
  const format = { alphabet: folded.profile.alphabet, lanes: encoding.lanes, lowest: encoding.lowest };
  const runsAcross = nativeKernels<NativeFilterKernels>()?.[`${kernel}Across`];
  return runsAcross ? new TableByNode(kernel, bytes, format) : { kernel, bytes: stripe(bytes, format) };
}
