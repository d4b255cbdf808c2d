// Tells protein from nucleic acid, by a vote of the rows.
import { type Alignment, withoutGaps } from '../alignment/alignment.js';
import type { AlphabetName } from '../sequences/alphabet.js';

const RESIDUES_EXAMINED = 300;

function classify(residues: string): AlphabetName | 'unknown' {
  const count = (pattern: RegExp): number => residues.match(pattern)?.length ?? 0;
  if (/[JO]/.test(residues)) return 'unknown';
  if (/[EFIPQZ]/.test(residues)) return 'amino';
  return count(/[ACGTUN]/g) > count(/[BDHKLMRSVWXY*]/g) ? 'nucleic' : 'amino';
}

export interface AlphabetVote {
  /** Undefined unless one alphabet has more votes than the other, and than "unknown". */
  winner?: AlphabetName;
  unanimous: boolean;
}

export function voteOnAlphabet({ rows }: Alignment): AlphabetVote {
  const votes = { amino: 0, nucleic: 0, unknown: 0 };
  for (const { text } of rows) {
    const residues = withoutGaps(text).slice(0, RESIDUES_EXAMINED).toUpperCase();
    if (residues) votes[classify(residues)]++;
  }
  const [leader, other] = votes.amino > votes.nucleic ? ['amino', 'nucleic'] as const : ['nucleic', 'amino'] as const;
  const against = Math.max(votes[other], votes.unknown);
  return { winner: votes[leader] > against ? leader : undefined, unanimous: against === 0 };
}
