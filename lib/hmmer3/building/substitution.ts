// A model's nodes from one sequence: a substitution matrix gives the emissions, and two gap probabilities the moves.
import { HmmstreamError } from '../../base/errors.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { sum } from '../../statistics/sums.js';
import { readScoreMatrix } from '../../training/score-matrix.js';
import { emptyNodes, type Nodes } from './counts.js';
import { builtInMatrix } from './matrices.js';
import type { BuildSettings } from './options.js';

function scoresOf({ matrix, alphabet }: BuildSettings): number[][] {
  const { size, symbols } = HMMER3_ALPHABETS[alphabet];
  if (typeof matrix !== 'string') {
    const text = alphabet === 'amino' ? matrix.text : matrix.text.replace(/\b[TU]\b/gi, symbols[size - 1]);
    return readScoreMatrix({ ...matrix, text }, symbols.slice(0, size));
  }
  const scores = builtInMatrix(matrix);
  if (scores.length === size) return scores;
  throw new HmmstreamError('usage', `${matrix} is no matrix for ${alphabet === 'amino' ? 'proteins' : 'nucleotides'}`);
}

/**
 * The probability of each pair of residues, f(a)·f(b)·exp(λ·score), with the λ > 0 that makes them sum to 1 (Karlin and
 * Altschul 1990). That sum is convex in λ, so Newton's method descends to the root from any point beyond it.
 */
function pairProbabilities(scores: number[][], { background }: Hmmer3Alphabet, file?: string): number[][] {
  const pairsAt = (lambda: number): number[][] =>
    scores.map((row, a) => row.map((score, b) => background[a] * background[b] * Math.exp(lambda * score)));
  const listed = scores.flat();
  const meanScore = (pairs: number[]): number => sum(pairs.map((probability, index) => probability * listed[index]));
  const best = Math.max(...listed);
  if (best <= 0 || meanScore(pairsAt(0).flat()) >= 0) {
    const reason = 'a substitution matrix needs a score above 0, and an expected score below 0';
    throw new HmmstreamError('format', reason, { file });
  }
  let lambda = 1 / best;
  while (sum(pairsAt(lambda).flat()) <= 1) lambda *= 2;
  for (;;) {
    const pairs = pairsAt(lambda);
    const next = lambda - (sum(pairs.flat()) - 1) / meanScore(pairs.flat());
    if (!(next < lambda && next > 0)) return pairs;
    lambda = next;
  }
}

/** Every query of a search has the same matrix, so the last table is kept. */
let kept: { key: string; table: Float32Array[] } | undefined;

/** For each symbol, the probabilities of the residues that it is aligned with: all 0 if it is no residue. */
export function substitutionTable(settings: BuildSettings): Float32Array[] {
  const key = JSON.stringify([settings.alphabet, settings.matrix]);
  if (kept?.key === key) return kept.table;
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const file = typeof settings.matrix === 'string' ? undefined : settings.matrix.file;
  const pairs = pairProbabilities(scoresOf(settings), alphabet, file);
  const table = alphabet.members.map((members) => {
    const joint = pairs.map((_, partner) => sum(members.map((member) => pairs[member][partner])));
    return Float32Array.from(joint, (probability) => probability && probability / sum(joint));
  });
  kept = { key, table };
  return table;
}

/** Gives every node the same moves, in place: those out of match states for `gapOpen`, the others for `gapExtend`. */
export function imposeMoves({ transitions }: Nodes, { gapOpen, gapExtend }: BuildSettings['imposed']): void {
  for (let row = 0; row < transitions.length; row += MOVES) {
    const isLast = row + MOVES === transitions.length;
    if (gapOpen !== undefined) {
      transitions[row + MM] = isLast ? 1 - gapOpen : 1 - 2 * gapOpen;
      transitions[row + MI] = gapOpen;
      transitions[row + MD] = isLast ? 0 : gapOpen;
    }
    if (gapExtend !== undefined) {
      transitions[row + IM] = 1 - gapExtend;
      transitions[row + II] = gapExtend;
      transitions[row + DM] = isLast ? 1 : 1 - gapExtend;
      transitions[row + DD] = isLast ? 0 : gapExtend;
    }
  }
}

/** `table` is the `substitutionTable` of the settings, and `sequence` holds symbol numbers. */
export function sequenceNodes(sequence: Uint8Array, table: readonly Float32Array[], settings: BuildSettings): Nodes {
  const { size, background } = HMMER3_ALPHABETS[settings.alphabet];
  const nodes = emptyNodes(settings.alphabet, sequence.length);
  sequence.forEach((code, row) => nodes.match.set(table[code], row * size));
  for (let node = 0; node <= sequence.length; node++) nodes.insert.set(background, node * size);
  imposeMoves(nodes, settings);
  return nodes;
}
