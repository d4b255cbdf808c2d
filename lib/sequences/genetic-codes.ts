// NCBI's genetic codes, by their transl_table numbers. Start codons play no part.
import { HmmstreamError } from '../base/errors.js';
import { ALPHABETS } from './alphabet.js';

/** Codons in the order AAA, AAC, AAG, AAT, ACA, … */
const STANDARD = 'KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF';

/** How each code departs from the standard. A codon that can be either a stop or a residue is the residue. */
const DEPARTURES: Record<number, Record<string, string>> = {
  1: {}, // Standard
  2: { AGA: '*', AGG: '*', ATA: 'M', TGA: 'W' }, // Vertebrate Mitochondrial
  3: { ATA: 'M', CTA: 'T', CTC: 'T', CTG: 'T', CTT: 'T', TGA: 'W' }, // Yeast Mitochondrial
  4: { TGA: 'W' }, // Mold Mitochondrial
  5: { AGA: 'S', AGG: 'S', ATA: 'M', TGA: 'W' }, // Invertebrate Mitochondrial
  6: { TAA: 'Q', TAG: 'Q' }, // Ciliate Nuclear
  9: { AAA: 'N', AGA: 'S', AGG: 'S', TGA: 'W' }, // Echinoderm Mitochondrial
  10: { TGA: 'C' }, // Euplotid Nuclear
  11: {}, // Bacterial
  12: { CTG: 'S' }, // Alternative Yeast Nuclear
  13: { AGA: 'G', AGG: 'G', ATA: 'M', TGA: 'W' }, // Ascidian Mitochondrial
  14: { AAA: 'N', AGA: 'S', AGG: 'S', TAA: 'Y', TGA: 'W' }, // Alternative Flatworm Mitochondrial
  15: { TAG: 'Q' }, // Blepharisma Macronuclear
  16: { TAG: 'L' }, // Chlorophycean Mitochondrial
  21: { AAA: 'N', AGA: 'S', AGG: 'S', ATA: 'M', TGA: 'W' }, // Trematode Mitochondrial
  22: { TAG: 'L', TCA: '*' }, // Scenedesmus obliquus Mitochondrial
  23: { TTA: '*' }, // Thraustochytrium Mitochondrial
  24: { AGA: 'S', AGG: 'K', TGA: 'W' }, // Pterobranchia Mitochondrial
  25: { TGA: 'G' }, // Candidate Division SR1
  26: { CTG: 'A' }, // Pachysolen tannophilus Nuclear
  27: { TAA: 'Q', TAG: 'Q', TGA: 'W' }, // Karyorelict Nuclear
  28: { TAA: 'Q', TAG: 'Q', TGA: 'W' }, // Condylostoma Nuclear
  29: { TAA: 'Y', TAG: 'Y' }, // Mesodinium Nuclear
  30: { TAA: 'E', TAG: 'E' }, // Peritrich Nuclear
  31: { TAA: 'E', TAG: 'E', TGA: 'W' }, // Blastocrithidia Nuclear
  32: { TAG: 'W' }, // Balanophoraceae Plastid
  33: { AGA: 'S', AGG: 'K', TAA: 'Y', TGA: 'W' }, // Cephalodiscidae Mitochondrial
};

/** Where such a codon is the last of a gene, it is the stop. */
const CLOSING_STOPS: Record<number, RegExp> = { 27: /[TU]GA/, 28: /[TU](A[AGR]|[GR]A)/, 31: /[TU]A[AGR]/ };

export const isClosingStop = (code: number, codon: string): boolean => CLOSING_STOPS[code]?.test(codon) ?? false;

export const isGeneticCode = (code: number): boolean => Object.hasOwn(DEPARTURES, code);

export const unknownCode = (code: number): string =>
  `NCBI has no genetic code ${code}; its codes are ${Object.keys(DEPARTURES).join(', ')}`;

export const STOP = '*'.charCodeAt(0);
const UNKNOWN = 'X'.charCodeAt(0);
const { symbols, members } = ALPHABETS.nucleic;
export const BASE_SYMBOLS = symbols.length;

/**
 * The residue for each triple of nucleic symbols, at (first × BASE_SYMBOLS + second) × BASE_SYMBOLS + third.
 * A degenerate codon is X unless all that it can stand for agree.
 */
export function codonTable(code: number): Uint8Array {
  if (!isGeneticCode(code)) throw new HmmstreamError('usage', unknownCode(code));
  const residues = Buffer.from(STANDARD);
  for (const [codon, residue] of Object.entries(DEPARTURES[code])) {
    residues.write(residue, [...codon].reduce((index, base) => 4 * index + symbols.indexOf(base), 0));
  }
  const table = new Uint8Array(BASE_SYMBOLS ** 3);
  let at = 0;
  for (const first of members) {
    for (const second of members) {
      for (const third of members) table[at++] = agreedResidue(residues, first, second, third);
    }
  }
  return table;
}

function agreedResidue(residues: Uint8Array, first: number[], second: number[], third: number[]): number {
  const residue = residues[16 * first[0] + 4 * second[0] + third[0]];
  const agree = first.every((a) => second.every((b) => third.every((c) => residues[16 * a + 4 * b + c] === residue)));
  return agree ? residue : UNKNOWN;
}
