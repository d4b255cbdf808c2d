// Finds the word that a mistyped one was meant to be.

/** Edits between two words, counting a swap of neighbours as one (optimal string alignment). */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

const bare = (word: string): string => word.replace(/^-+/, '').toLowerCase();

/** `; did you mean WORD?`, or nothing when no known word is close. */
export function suggestion(typed: string, known: readonly string[]): string {
  const distances = known.map((word) => editDistance(bare(typed), bare(word)));
  const least = Math.min(...distances);
  return least <= Math.floor(bare(typed).length / 3) ? `; did you mean ${known[distances.indexOf(least)]}?` : '';
}
