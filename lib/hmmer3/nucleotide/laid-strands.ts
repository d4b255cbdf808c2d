// The strands of a batch as the kernels read them: the residues as given, and then the reverse complement of them all.
import type { Origin } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { reverseComplement } from '../../sequences/strands.js';
import { ResiduePairs } from '../kernels/seed-diagonals.js';
import { CODES, symbolIn } from '../kernels/striping.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import type { Stretch } from './rests.js';

const { dna } = HMMER3_ALPHABETS;
const GAP = '-'.charCodeAt(0), BEFORE_A = 'A'.charCodeAt(0) - 1;
/** For each byte, the letter that a DNA model shows for it, and for its complement. */
const SHOWN = dna.codes.map((code) => dna.symbols.charCodeAt(code));
const COMPLEMENTS = reverseComplement(SHOWN).reverse().map((letter, byte) => (SHOWN[byte] === GAP ? GAP : letter));
/** The same for each digital residue. */
const COMPLEMENT_CODES = new Uint8Array(CODES)
  .map((_, code) => (symbolIn(code, dna) === dna.size ? code : COMPLEMENTS[BEFORE_A + code] - BEFORE_A));

export class LaidStrands {
  readonly pairs: ResiduePairs;

  /** It allocates in the workspace, which holds these residues. */
  constructor(space: Workspace, private readonly residues: Uint8Array, strands: readonly Origin['strand'][]) {
    const { length } = residues;
    const complements = space.place(COMPLEMENT_CODES);
    const span = { start: space.allocate(strands.length * length + 16), length: strands.length * length };
    if (strands.includes('+')) space.bytes.copyWithin(span.start, space.residues, space.residues + length);
    if (strands.includes('-')) {
      space.kernels.reverseCodes(space.residues, length, complements, span.start + span.length - length);
    }
    this.pairs = new ResiduePairs(space, span, dna);
  }

  /** Where some residues of the batch, counted as it is given, lie on a strand. */
  spanOf(strand: Origin['strand'], [from, to]: Stretch): Span {
    const { start, length } = this.pairs.span;
    return { start: start + (strand === '+' ? from : length - to), length: to - from };
  }

  /** As an alignment shows them, which for an RNA model is with U. */
  letters(strand: Origin['strand'], [from, to]: Stretch, { symbols, codes }: Hmmer3Alphabet): string {
    const { residues } = this;
    const letters = Buffer.allocUnsafe(to - from);
    for (let at = 0; at < letters.length; at++) {
      const byte = strand === '+' ? residues[from + at] : COMPLEMENTS[residues[to - 1 - at]];
      letters[at] = symbols.charCodeAt(codes[byte]);
    }
    return letters.toString('latin1');
  }
}
