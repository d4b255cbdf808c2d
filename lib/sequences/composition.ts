// Tells DNA from protein by the first residues of a stream.
import type { AlphabetName } from './alphabet.js';

const ENOUGH_RESIDUES = 2000;
const TOO_FEW_RESIDUES = 30;
const BASES = tableOf('ACGTUN');
const ONLY_AMINO_ACIDS = tableOf('EFILPQ');
const UNKNOWN = 'X'.charCodeAt(0);

function tableOf(letters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const code of Buffer.from(letters)) table[code] = 1;
  return table;
}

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
      this.#bases += BASES[residues[at]];
      this.#aminoAcids += ONLY_AMINO_ACIDS[residues[at]];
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
