// The composition correction of long targets: an envelope is scored against a background that is made from its own
// residues, so that a stretch which is merely rich in the model's favourite bases gains nothing.
import { toOdds } from '../kernels/conversions.js';
import { FLOAT_LANES } from '../kernels/forward-table.js';
import { CODES, Stripes, symbolIn } from '../kernels/striping.js';
import type { Span } from '../kernels/workspace.js';
import type { LoadedModel } from '../scoring/loaded-model.js';
import { createOdds } from '../scoring/odds.js';
import { matchScores } from '../scoring/profile.js';
import { maskedEmissions } from './prepared-model.js';

const { fround, max, min } = Math;

const BASES = 4;

/** Kahan's, in single precision. */
function compensatedSum(values: Float32Array): number {
  let [sum, lost] = [0, 0];
  for (const value of values) {
    const term = fround(value - lost), next = fround(sum + term);
    [sum, lost] = [next, fround(fround(next - sum) - term)];
  }
  return sum;
}

/** The counted composition, mixed with an even one, of which a short window gets more. */
function smoothed(counts: Float32Array, windowResidues: number): Float32Array {
  const total = compensatedSum(counts);
  const even = fround(25 / min(100, max(50, windowResidues)));
  return counts.map((count) => even / BASES + (1 - even) * (total > 0 ? fround(count / total) : 1 / BASES));
}

/** A copy of a model's Forward table in the workspace, whose match odds are rewritten for each envelope. */
export class AdjustedOdds {
  readonly table: number;
  /** The bases that each code stands for. */
  readonly #members: number[][];
  /** As the usual odds give them back: they differ from the model's in their last bits. */
  readonly #emissions: Float32Array;

  constructor(private readonly loaded: LoadedModel) {
    const { alphabet, length } = loaded.model;
    const { match } = createOdds(loaded.model.borrowProfile());
    const { address, bytes } = loaded.tables.forward;
    this.table = loaded.space.allocate(bytes);
    loaded.space.bytes.copyWithin(this.table, address, address + bytes);
    this.#members = Array.from({ length: CODES }, (_, code) => alphabet.members[symbolIn(code, alphabet)]);
    this.#emissions = new Float32Array(BASES * length)
      .map((_, at) => match[at % BASES * length + Math.floor(at / BASES)] / BASES);
  }

  /** Writes the rows that these residues need, and returns their background. */
  adjustTo(piece: Span, windowResidues: number): Float32Array {
    const { space, tables, model: { alphabet, length, parameters: { mask } } } = this.loaded;
    const { counts, codes } = this.#count(space.digitalResidues(piece));
    const background = smoothed(counts, windowResidues);
    const isPlain = codes.every((code) => this.#members[code].length === 1);
    const members = isPlain ? alphabet.members.slice(0, BASES) : alphabet.members;
    const emissions = maskedEmissions({ match: this.#emissions, mask }, background);
    const odds = toOdds(matchScores({ ...alphabet, background, members }, emissions));
    const stripes = new Stripes(length, FLOAT_LANES);
    for (const code of codes) {
      const row = (this.table + tables.forward.matchesAt) / 4 + code * stripes.vectors * FLOAT_LANES;
      stripes.put(space.floats, row, FLOAT_LANES, odds, symbolIn(code, alphabet) * length);
    }
    return background;
  }

  /** A degenerate residue is shared among its bases. The codes are those seen, but for blanks. */
  #count(residues: Uint8Array): { counts: Float32Array; codes: number[] } {
    const counts = new Float32Array(BASES);
    const isSeen = new Uint8Array(CODES);
    for (let at = 0; at < residues.length; at++) {
      const members = this.#members[residues[at]];
      for (const base of members) {
        counts[base] += fround(1 / members.length);
        isSeen[residues[at]] = 1;
      }
    }
    return { counts, codes: [...isSeen.keys()].filter((code) => isSeen[code]) };
  }
}
