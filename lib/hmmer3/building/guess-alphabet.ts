// Tells protein, DNA and RNA apart by the letters of an alignment, as HMMER 3 does.
import type { Alignment } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import type { Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { sum } from '../../statistics/sums.js';

/** A guess is tried once more than each of these numbers of letters have been read, and at the end. */
const SAMPLE_SIZES = [500, 5000, 50_000];
const MOST_FOREIGN = 0.02;

function classify(counts: ReadonlyMap<string, number>, total: number): Hmmer3AlphabetName | undefined {
  const count = (letters: string): number => sum([...letters].map((letter) => counts.get(letter) ?? 0));
  const isMadeOf = (bases: string): boolean =>
    total - count(`${bases}N`) <= MOST_FOREIGN * total && [...bases].every((base) => counts.has(base));
  if (total <= 10) return undefined;
  if (total > 2000 && count('N') === total) return 'dna';
  if (count('EFIJLOPQZ') > 0) return 'amino';
  if (isMadeOf('ACGT')) return 'dna';
  return isMadeOf('ACGU') ? 'rna' : undefined;
}

/** Undefined if the letters leave it in doubt. */
export function guessAlphabet(texts: readonly string[]): Hmmer3AlphabetName | undefined {
  const counts = new Map<string, number>();
  let total = 0;
  let tries = 0;
  for (const [index, text] of texts.entries()) {
    const letters = text.replace(/[^A-Za-z]+/g, '').toUpperCase();
    for (const letter of letters) counts.set(letter, (counts.get(letter) ?? 0) + 1);
    total += letters.length;
    if (index < texts.length - 1 && !(total > SAMPLE_SIZES[tries])) continue;
    tries++;
    const alphabet = classify(counts, total);
    if (alphabet) return alphabet;
  }
  return undefined;
}

function alphabetOf({ rows }: Alignment): Hmmer3AlphabetName {
  const alphabet = guessAlphabet(rows.map(({ text }) => text));
  if (alphabet) return alphabet;
  throw new HmmstreamError('format', 'the rows could be protein, DNA or RNA; --amino, --dna or --rna says which');
}

export function chooseAlphabet(alignment: Alignment, given?: Hmmer3AlphabetName | 'nucleic'): Hmmer3AlphabetName {
  if (given !== 'nucleic') return given ?? alphabetOf(alignment);
  const has = (base: RegExp): boolean => alignment.rows.some(({ text }) => base.test(text));
  return has(/u/i) && !has(/t/i) ? 'rna' : 'dna';
}
