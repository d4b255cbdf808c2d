// HMMER 2's built-in null models. The amino acid frequencies are those of Swiss-Prot 34, and sum to 0.999769.
import type { AlphabetName } from '../../sequences/alphabet.js';

export interface NullModel {
  alphabet: AlphabetName;
  frequencies: readonly number[];
  /** The probability of emitting one more residue. */
  loop: number;
}

export const STANDARD_NULL_MODELS: Record<AlphabetName, NullModel> = {
  amino: {
    alphabet: 'amino',
    frequencies: [
      0.075520, 0.016973, 0.053029, 0.063204, 0.040762, 0.068448, 0.022406, 0.057284, 0.059398, 0.093399,
      0.023569, 0.045293, 0.049262, 0.040231, 0.051573, 0.072214, 0.057454, 0.065252, 0.012513, 0.031985,
    ],
    loop: 350 / 351,
  },
  nucleic: { alphabet: 'nucleic', frequencies: [0.25, 0.25, 0.25, 0.25], loop: 1000 / 1001 },
};
