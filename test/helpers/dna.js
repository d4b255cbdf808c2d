const COMPLEMENTS = { A: 'T', C: 'G', G: 'C', T: 'A' };

export const reverseComplement = (dna) => [...dna].reverse().map((base) => COMPLEMENTS[base]).join('');

/** One codon of the standard code for each amino acid. */
const CODONS = {
  A: 'GCT', C: 'TGT', D: 'GAT', E: 'GAA', F: 'TTT', G: 'GGT', H: 'CAT', I: 'ATT', K: 'AAA', L: 'CTG',
  M: 'ATG', N: 'AAT', P: 'CCG', Q: 'CAG', R: 'CGT', S: 'TCT', T: 'ACC', V: 'GTT', W: 'TGG', Y: 'TAT',
};

export const backTranslate = (protein) => [...protein].map((residue) => CODONS[residue]).join('');
