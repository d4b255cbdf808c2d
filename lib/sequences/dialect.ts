// The two HMMERs read the same text a little differently. A dialect is one way to read it.
import type { Hmmer3AlphabetName } from './hmmer3-alphabets.js';

export interface Dialect {
  /** Whose reading to give: HMMER 2's (the default) or HMMER 3's, which keeps `*`, `.`, `_` and `~` as residues. */
  engine?: 'hmmer2' | 'hmmer3';
  /** hmmer3: with `dna` or `rna`, a letter that stands for no base is noted and read as X. */
  alphabet?: Hmmer3AlphabetName;
}

/** The signs that HMMER 3 counts as residues. */
export const BLANKS = '*._~';
/** The letters that HMMER 3 refuses among bases. */
export const NO_BASES = 'EFJLOPQZ';

export const isHmmer3 = ({ engine }: Dialect): boolean => engine === 'hmmer3';
export const wantsBases = (dialect: Dialect): boolean => isHmmer3(dialect) && (dialect.alphabet ?? 'amino') !== 'amino';
