// Posterior probabilities as HMMER 3 shows them: one character each, `0` to `9` in tenths and `*` from 0.95 up.

const ZERO = 48, STAR = 42;

/** The character's code. */
export function posteriorCode(probability: number): number {
  const raised = Math.fround(probability) + 0.05;
  return raised >= 1 ? STAR : ZERO + Math.floor(10 * raised);
}

/** The probability that a character is taken for, when the exact one is gone. */
export function posteriorValue(code: number): number {
  if (code === STAR) return 1;
  return Math.fround(code === ZERO ? 0.01 : (code - ZERO) / 10);
}
