// The protein and nucleic alphabets, with their degenerate codes.

export type AlphabetName = 'amino' | 'nucleic';

export interface Alphabet {
  name: AlphabetName;
  /** The number of standard symbols, which come first in `symbols`. */
  size: number;
  symbols: string;
  /** For each symbol, the standard symbols it stands for, in alphabet order. */
  members: number[][];
  /** Maps any byte, in either case, to its place in `symbols`. A byte outside the alphabet is X. */
  codes: Uint8Array;
}

function define(name: AlphabetName, standard: string, degenerate: Record<string, string>): Alphabet {
  const symbols = standard + Object.keys(degenerate).join('');
  const codes = new Uint8Array(256).fill(symbols.indexOf('X'));
  const members = [...symbols].map((symbol, code) => {
    codes[symbol.charCodeAt(0)] = codes[symbol.toLowerCase().charCodeAt(0)] = code;
    return [...(degenerate[symbol] ?? symbol)].map((member) => standard.indexOf(member));
  });
  return { name, size: standard.length, symbols, members, codes };
}

export const AMINO_ACIDS = 'ACDEFGHIKLMNPQRSTVWY';

export const ALPHABETS: Record<AlphabetName, Alphabet> = {
  amino: define('amino', AMINO_ACIDS, { U: 'S', B: 'DN', Z: 'EQ', X: AMINO_ACIDS }),
  nucleic: define('nucleic', 'ACGT', {
    U: 'T', N: 'ACGT', R: 'AG', Y: 'CT', M: 'AC', K: 'GT', S: 'CG', W: 'AT',
    H: 'ACT', B: 'CGT', V: 'ACG', D: 'AGT', X: 'ACGT',
  }),
};
