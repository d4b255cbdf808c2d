// HMMER 3's alphabets, which tell RNA from DNA and have blanks: symbols that count as residues but match nothing.
import { AMINO_ACIDS } from './alphabet.js';

export type Hmmer3AlphabetName = 'amino' | 'dna' | 'rna';

export interface Hmmer3Alphabet {
  name: Hmmer3AlphabetName;
  /** The number of standard symbols. The gap follows them, then the degenerate symbols, `*` and `~`. */
  size: number;
  symbols: string;
  /** For each symbol, the standard symbols it stands for, in alphabet order: none, for a blank. */
  members: number[][];
  /** Maps any byte, in either case, to its place in `symbols`. A byte outside the alphabet is X, or N. */
  codes: Uint8Array;
  /** The null model's emissions: the composition of Swiss-Prot 50.8, or even bases. */
  background: Float32Array;
}

function define(
  name: Hmmer3AlphabetName, standard: string, background: number[],
  degenerate: Record<string, string>, synonyms: Record<string, string> = {},
): Hmmer3Alphabet {
  const symbols = `${standard}-${Object.keys(degenerate).join('')}*~`;
  const codes = new Uint8Array(256).fill(symbols.indexOf('*') - 1);
  const read = (text: string, symbol: string): void => {
    codes[text.charCodeAt(0)] = codes[text.toLowerCase().charCodeAt(0)] = symbols.indexOf(symbol);
  };
  for (const symbol of symbols) read(symbol, symbol);
  for (const [text, symbol] of Object.entries({ '.': '-', _: '-', ...synonyms })) read(text, symbol);
  const members = [...symbols].map((symbol) =>
    [...(degenerate[symbol] ?? symbol)].map((member) => standard.indexOf(member)).filter((code) => code >= 0));
  return { name, size: standard.length, symbols, members, codes, background: Float32Array.from(background) };
}

function defineNucleic(name: 'dna' | 'rna', t: string, otherT: string): Hmmer3Alphabet {
  return define(name, `ACG${t}`, [0.25, 0.25, 0.25, 0.25], {
    R: 'AG', Y: `C${t}`, M: 'AC', K: `G${t}`, S: 'CG', W: `A${t}`,
    H: `AC${t}`, B: `CG${t}`, V: 'ACG', D: `AG${t}`, N: `ACG${t}`,
  }, { [otherT]: t, X: 'N', I: 'A' });
}

export const HMMER3_ALPHABETS: Record<Hmmer3AlphabetName, Hmmer3Alphabet> = {
  amino: define('amino', AMINO_ACIDS, [
    0.0787945, 0.0151600, 0.0535222, 0.0668298, 0.0397062, 0.0695071, 0.0229198, 0.0590092, 0.0594422, 0.0963728,
    0.0237718, 0.0414386, 0.0482904, 0.0395639, 0.0540978, 0.0683364, 0.0540687, 0.0673417, 0.0114135, 0.0304133,
  ], { B: 'DN', J: 'IL', Z: 'EQ', O: 'K', U: 'C', X: AMINO_ACIDS }),
  dna: defineNucleic('dna', 'T', 'U'),
  rna: defineNucleic('rna', 'U', 'T'),
};
