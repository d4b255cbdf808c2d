// Notices DNA that was given to a protein model, and the reverse.
import type { AlphabetName } from './alphabet.js';

const ENOUGH_RESIDUES = 10_000;
const TOO_FEW_RESIDUES = 30;
const BASES = new Set(Buffer.from('ACGTUN'));
const ONLY_AMINO_ACIDS = new Set(Buffer.from('EFILPQ'));
const UNKNOWN = 'X'.charCodeAt(0);

/** Looks at the first residues of a stream. */
export class CompositionSample {
  #residues = 0;
  #bases = 0;
  #aminoAcids = 0;

  get isFull(): boolean {
    return this.#residues >= ENOUGH_RESIDUES;
  }

  add(residues: Uint8Array): void {
    for (let at = 0; at < residues.length && !this.isFull; at++) {
      if (residues[at] !== UNKNOWN) this.#residues++;
      if (BASES.has(residues[at])) this.#bases++;
      if (ONLY_AMINO_ACIDS.has(residues[at])) this.#aminoAcids++;
    }
  }

  /** Undefined when the sample leaves it in doubt. */
  get alphabet(): AlphabetName | undefined {
    if (this.#residues < TOO_FEW_RESIDUES) return undefined;
    if (this.#bases >= 0.95 * this.#residues) return 'nucleic';
    return this.#aminoAcids >= 0.1 * this.#residues ? 'amino' : undefined;
  }
}
