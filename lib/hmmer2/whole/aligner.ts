// Aligns a stretch of residues once to a whole model, as a search in mode `ls` would, with two more ways to go:
//
// - A path may enter or leave within the model, for a fixed cost. It does so where reaching the model's end would cost
//   more, and is then a fragment, which is not stretched over its flank.
// - Residues given in lower case match as they always do, but an insert runs on over them almost for nothing.
//   They are those between two local pieces, where a long insertion may lie.
//
// Both are only scores in the profile, so the exact Viterbi kernel serves as it is.
import { SCORE_SCALE } from '../../model/arithmetic.js';
import { copyModel, type Hmmer3Model, II, MOVES } from '../../model/model.js';
import { fromHmmer3 } from '../../model/plan7-view.js';
import type { WholeDomain } from '../../results/records.js';
import { kernels } from '../kernels/thread.js';
import { createViterbiTable, type ViterbiTable } from '../kernels/viterbi-table.js';
import { createProfile, type Profile } from '../model/profile.js';
import { restoreWings, scoreDomain } from '../scoring/domains.js';
import { correction } from '../scoring/null2.js';

/** In bits: for each end that is cut off, and for each residue of an insertion between pieces. */
const CUT_COST = 11;
const INSERTION_COST = 0.05;

/** A domain that lacks fewer nodes than this at an end is only a short member of its family. */
const shortestCut = (length: number): number => Math.min(Math.ceil(length / 10), 15);

/** Residues, and the position of the first in their sequence. */
export interface Stretch {
  from: number;
  residues: string;
}

/** The profile over an alphabet of twice the size, whose second half is the lower case. */
function withLowerCase(profile: Profile): Profile {
  const { length, transitions, alphabet } = profile;
  const width = alphabet.symbols.length;
  const [match, insert] = [new Float32Array(2 * width * length), new Float32Array(2 * width * length)];
  for (let node = 0, row = 0; node < length; node++, row += width) {
    const [matches, inserts] = [profile.match.subarray(row, row + width), profile.insert.subarray(row, row + width)];
    match.set(matches, 2 * row);
    match.set(matches, 2 * row + width);
    insert.set(inserts, 2 * row);
    const loop = transitions[node * MOVES + II];
    const refund = Number.isFinite(loop) ? -loop - INSERTION_COST * SCORE_SCALE : 0;
    insert.fill(refund, 2 * row + width, 2 * (row + width));
  }
  const codes = alphabet.codes.map((code, byte) => code + (/[a-z]/.test(String.fromCharCode(byte)) ? width : 0));
  const symbols = alphabet.symbols + alphabet.symbols.toLowerCase();
  return { ...profile, match, insert, alphabet: { ...alphabet, symbols, codes } };
}

export class WholeAligner {
  readonly length: number;
  readonly #table: ViterbiTable;

  constructor(source: Hmmer3Model) {
    const model = copyModel(fromHmmer3(source));
    model.entry.fill(2 ** -CUT_COST, shortestCut(model.length));
    model.exit.fill(2 ** -CUT_COST, 0, -shortestCut(model.length));
    model.special.ej = 0;
    this.length = model.length;
    this.#table = createViterbiTable(withLowerCase(createProfile(model)));
  }

  /** Undefined if the model can emit none of the residues. */
  align({ from, residues }: Stretch): WholeDomain | undefined {
    const { profile } = this.#table;
    const bytes = Buffer.from(residues, 'latin1');
    const [path] = kernels.viterbi.align(this.#table, bytes).domains;
    if (!path) return undefined;
    const domain = scoreDomain(profile, restoreWings(profile, path), bytes);
    const { sequenceFrom, sequenceTo, modelFrom, modelTo, states } = domain;
    return {
      sequenceFrom: from - 1 + sequenceFrom, sequenceTo: from - 1 + sequenceTo, modelFrom, modelTo, states,
      residues: residues.slice(sequenceFrom - 1, sequenceTo).toUpperCase(),
      score: Math.fround(domain.score - correction(profile.model, [domain])),
      fragment: modelFrom > 1 || modelTo < this.length,
    };
  }
}
