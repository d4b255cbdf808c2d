// The strands of a batch as the kernels read them: the residues as given, and then the reverse complement of them all.
import type { Origin } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { reverseComplement } from '../../sequences/strands.js';
import { ResiduePairs } from '../kernels/seed-diagonals.js';
import { CODES, symbolIn } from '../kernels/striping.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import type { Stretch } from './rests.js';

const { dna } = HMMER3_ALPHABETS;
const LETTERS = new Uint8Array(CODES).map((_, code) => dna.symbols.charCodeAt(symbolIn(code, dna)));
/** By code. That of a blank is 0. */
const COMPLEMENTS = reverseComplement(LETTERS).reverse()
  .map((letter, code) => (symbolIn(code, dna) === dna.size ? 0 : letter % CODES));

export class LaidStrands {
  readonly pairs: ResiduePairs;

  /** It allocates in the workspace, which holds a batch of `length` residues. */
  constructor(private readonly space: Workspace, length: number, strands: readonly Origin['strand'][]) {
    const complements = space.place(COMPLEMENTS);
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
  letters(span: Span, { symbols }: Hmmer3Alphabet): string {
    const { space: { bytes }, pairs } = this;
    const text = Buffer.allocUnsafe(span.length);
    for (let at = 0; at < span.length; at++) text[at] = symbols.charCodeAt(pairs.symbols[bytes[span.start + at]]);
    return text.toString('latin1');
  }
}
