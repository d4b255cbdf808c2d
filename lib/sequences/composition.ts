// Tells DNA from protein by the first residues of a stream.
import type { AlphabetName } from './alphabet.js';

const ENOUGH_RESIDUES = 2000;
const TOO_FEW_RESIDUES = 30;
const BASES = new Set(Buffer.from('ACGTUN'));
const ONLY_AMINO_ACIDS = new Set(Buffer.from('EFILPQ'));
const UNKNOWN = 'X'.charCodeAt(0);

export class CompositionSample {
  #onVerdict?: (alphabet: AlphabetName) => void;
  #residues = 0;
  #bases = 0;
  #aminoAcids = 0;

  /** `onVerdict` is called at most once, and not if the sample leaves it in doubt. */
  constructor(onVerdict: (alphabet: AlphabetName) => void) {
    this.#onVerdict = onVerdict;
  }

  /** Whether more residues could change anything. */
  get isOpen(): boolean {
    return this.#onVerdict !== undefined;
  }

  add(residues: Uint8Array): void {
    for (let at = 0; at < residues.length && this.#onVerdict; at++) {
      if (BASES.has(residues[at])) this.#bases++;
      if (ONLY_AMINO_ACIDS.has(residues[at])) this.#aminoAcids++;
      if (residues[at] !== UNKNOWN && ++this.#residues === ENOUGH_RESIDUES) this.end();
    }
  }

  end(): void {
    const onVerdict = this.#onVerdict;
    this.#onVerdict = undefined;
    if (this.#residues < TOO_FEW_RESIDUES) return;
    if (this.#bases >= 0.95 * this.#residues) onVerdict?.('nucleic');
    else if (this.#aminoAcids >= 0.1 * this.#residues) onVerdict?.('amino');
  }
}
