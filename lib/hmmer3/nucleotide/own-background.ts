// The composition correction of long targets: an envelope is scored against a background that is made from its own
// residues, so that a stretch which is merely rich in the model's favourite bases gains nothing.
import { withScratch } from '../kernels/conversions.js';
import { FLOAT_LANES } from '../kernels/forward-table.js';
import { CODES, symbolIn } from '../kernels/striping.js';
import type { Span } from '../kernels/workspace.js';
import type { LoadedModel } from '../scoring/loaded-model.js';
import { createOdds } from '../scoring/odds.js';
import { putMatchScores } from '../scoring/profile.js';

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
  /** In the order of the table's lanes. They are as the usual odds give them back, which differs in the last bits. */
  readonly #emissions: Float32Array;
  /** The places in that order of the masked nodes, which emit the background. */
  readonly #masked: number[] = [];
  readonly #tally = new Uint32Array(CODES);

  constructor(private readonly loaded: LoadedModel) {
    const { alphabet, length, parameters: { mask } } = loaded.model;
    const { match } = createOdds(loaded.model.borrowProfile());
    const { vectors, forward: { address, bytes } } = loaded.tables;
    this.table = loaded.space.allocate(bytes);
    loaded.space.bytes.copyWithin(this.table, address, address + bytes);
    this.#members = Array.from({ length: CODES }, (_, code) => alphabet.members[symbolIn(code, alphabet)]);
    this.#emissions = new Float32Array(BASES * vectors * FLOAT_LANES);
    for (let node = 0; node < length; node++) {
      const place = node % vectors * FLOAT_LANES + Math.floor(node / vectors);
      for (let base = 0; base < BASES; base++) {
        this.#emissions[BASES * place + base] = match[base * length + node] / BASES;
      }
      if (mask?.[node] === 'm') this.#masked.push(place);
    }
  }

  /** Writes the rows that these residues need, and returns their background. */
  adjustTo(piece: Span, windowResidues: number): Float32Array {
    const { space, tables, model: { alphabet } } = this.loaded;
    const residues = space.digitalResidues(piece);
    const codes = this.#codesIn(residues);
    const isPlain = codes.every((code) => this.#members[code].length === 1);
    const background = smoothed(this.#count(residues, isPlain), windowResidues);
    const members = isPlain ? alphabet.members.slice(0, BASES) : alphabet.members;
    const rowBytes = this.#emissions.byteLength / BASES;
    for (const place of this.#masked) this.#emissions.set(background, BASES * place);
    withScratch((scratch) => {
      const odds = scratch.allocate(members.length * rowBytes);
      putMatchScores(scratch, odds, { ...alphabet, background, members }, this.#emissions);
      scratch.kernels.toOdds(odds, members.length * rowBytes);
      for (const code of codes) {
        const row = odds + symbolIn(code, alphabet) * rowBytes;
        scratch.bytes.copy(space.bytes, this.table + tables.forward.matchesAt + code * rowBytes, row, row + rowBytes);
      }
    });
    return background;
  }

  /** But for blanks. It leaves the number of each in the tally. */
  #codesIn(residues: Uint8Array): number[] {
    const tally = this.#tally.fill(0);
    for (let at = 0; at < residues.length; at++) tally[residues[at]]++;
    const codes: number[] = [];
    for (let code = 0; code < CODES; code++) if (tally[code] > 0 && this.#members[code].length > 0) codes.push(code);
    return codes;
  }

  /** A degenerate residue is shared among its bases, and then the roundings make the order matter. */
  #count(residues: Uint8Array, isPlain: boolean): Float32Array {
    const counts = new Float32Array(BASES);
    const add = (members: number[], count: number): void => {
      for (const base of members) counts[base] += fround(count / members.length);
    };
    if (isPlain) this.#tally.forEach((count, code) => add(this.#members[code], count));
    else for (const code of residues) add(this.#members[code], 1);
    return counts;
  }
}
