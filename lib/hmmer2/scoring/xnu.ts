// XNU (Claverie and States 1993): masks tandem repeats of one to four residues in a protein.

const LETTERS = 'ACDEFGHIKLMNPQRSTVWYBZ';
/** The lower triangle of the PAM120 variant that HMMER 2 masks with, in the order of LETTERS. */
const PAM120 = [
  [3],
  [-3, 9],
  [0, -7, 5],
  [0, -7, 3, 5],
  [-4, -6, -7, -7, 8],
  [1, -4, 0, -1, -5, 5],
  [-3, -4, 0, -1, -3, -4, 7],
  [-1, -3, -3, -3, 0, -4, -4, 6],
  [-2, -7, -1, -1, -7, -3, -2, -3, 5],
  [-3, -7, -5, -4, 0, -5, -3, 1, -4, 5],
  [-2, -6, -4, -3, -1, -4, -4, 1, 0, 3, 8],
  [-1, -5, 2, 1, -4, 0, 2, -2, 1, -4, -3, 4],
  [1, -4, -3, -2, -5, -2, -1, -3, -2, -3, -3, -2, 6],
  [-1, -7, 1, 2, -6, -3, 3, -3, 0, -2, -1, 0, 0, 6],
  [-3, -4, -3, -3, -5, -4, 1, -2, 2, -4, -1, -1, -1, 1, 6],
  [1, 0, 0, -1, -3, 1, -2, -2, -1, -4, -2, 1, 1, -2, -1, 3],
  [1, -3, -1, -2, -4, -1, -3, 0, -1, -3, -1, 0, -1, -2, -2, 2, 4],
  [0, -3, -3, -3, -3, -2, -3, 3, -4, 1, 1, -3, -2, -3, -3, -2, 0, 5],
  [-7, -8, -8, -8, -1, -8, -3, -6, -5, -3, -6, -4, -7, -6, 1, -2, -6, -8, 12],
  [-4, -1, -5, -5, 4, -6, -1, -2, -5, -2, -4, -2, -6, -5, -5, -3, -3, -3, -2, 8],
  [1, -4, 5, 3, -4, 1, 2, -2, 1, -3, -3, 4, -1, 1, -1, 1, 1, -2, -5, -2, 6],
  [0, -6, 3, 5, -5, -1, 2, -2, 0, -2, -1, 1, 0, 5, 0, 0, -1, -2, -6, -4, 4, 6],
];
const LONGEST_PERIOD = 4;
const MASKING_SCORE = 21;
const DROP_OFF = 14;
const X = 'X'.charCodeAt(0);

let pairScores: Int8Array | undefined;

/** Indexed by the low five bits of each of two letters. U scores as S; any other letter scores 0. */
function tabulate(): Int8Array {
  const place = (bits: number): number => LETTERS.indexOf(String.fromCharCode(64 + bits).replace('U', 'S'));
  return Int8Array.from({ length: 32 * 32 }, (_, pair) => {
    const [a, b] = [place(pair >> 5), place(pair & 31)];
    return a < 0 || b < 0 ? 0 : PAM120[Math.max(a, b)][Math.min(a, b)];
  });
}

/** Writes X into `masked`, a copy of `residues`, wherever the sequence resembles itself a short step back. */
export function maskRepeats(residues: Uint8Array, masked: Uint8Array): void {
  const scores = pairScores ??= tabulate();
  for (let period = 1; period <= LONGEST_PERIOD; period++) {
    let start = period - 1;
    let sum = 0;
    let peak = 0;
    let peakAt = 0;
    for (let at = period; at < residues.length; at++) {
      sum += scores[(residues[at] & 31) << 5 | (residues[at - period] & 31)];
      if (sum > peak) {
        peak = sum;
        peakAt = at;
      }
      if (sum >= 0 && peak - sum <= DROP_OFF && at < residues.length - 1) continue;
      if (peak >= MASKING_SCORE) {
        masked.fill(X, start, peakAt + 1).fill(X, Math.max(start - period, 0), peakAt + 1 - period);
      }
      start = at + 1;
      sum = peak = 0;
    }
  }
}
