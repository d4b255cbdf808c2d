// A digital residue is one of 32 codes, and tables have a row for each. A letter's code is its place in the Latin
// alphabet, from 1; the other codes are for blanks.

/** Turns residues into their codes, in place. It may touch 15 bytes past the end. */
export function digitize(start: usize, end: usize): void {
  for (let at = start; at < end; at += 16) {
    const letters = v128.load(at);
    v128.store(at, v128.and(v128.and(letters, i8x16.splat(31)), i8x16.gt_s(letters, i8x16.splat(63))));
  }
}
