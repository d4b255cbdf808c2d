// A prior for match emissions from a substitution matrix in BLAST's format: each residue seen in a column
// adds pseudocounts of the residues that it is likely to be replaced by.
import { HmmstreamError, locate, type WarningListener } from '../../base/errors.js';
import { AMINO_ACIDS } from '../../sequences/alphabet.js';
import { scaledTo } from '../../statistics/sums.js';
import type { Component } from '../../training/priors.js';
import { readScoreMatrix } from '../../training/score-matrix.js';
import { type Line, linesOf, type TextFile } from '../../training/text-file.js';
import { STANDARD_NULL_MODELS } from '../model/background.js';

const HALF_BITS = Math.LN2 / 2;

/** The natural logarithm of the odds that one unit of score stands for, if this comment states it. */
function statedScale(comment: string): number | undefined {
  const after = (index: number): number => (index < 0 ? NaN : Number.parseFloat(comment.slice(index + 1)));
  if (comment.includes('BLOSUM Clustered Scoring Matrix')) return Math.LN2 / after(comment.indexOf('/'));
  return comment.includes('substitution matrix,') ? after(comment.lastIndexOf('=')) : undefined;
}

function readScale(comments: readonly Line[], file?: string, onWarning?: WarningListener): number {
  const { text = '', line } = comments.findLast((comment) => statedScale(comment.text) !== undefined) ?? {};
  const scale = statedScale(text);
  if (scale === undefined) {
    onWarning?.(locate('the matrix states no scale, so it is taken as half bits', { file }));
    return HALF_BITS;
  }
  if (scale > 0 && scale < Infinity) return scale;
  throw new HmmstreamError('format', 'this comment should give the scale as a number above 0', { file, line });
}

/** A component for each amino acid, whose alphas sum to `strength`. */
export function matrixMixture(matrix: TextFile, strength: number, onWarning?: WarningListener): Component[] {
  const scores = readScoreMatrix(matrix, AMINO_ACIDS);
  const scale = readScale(linesOf(matrix).filter((line) => line.text.startsWith('#')), matrix.file, onWarning);
  const { frequencies } = STANDARD_NULL_MODELS.amino;
  return scores.map((row) => {
    const best = Math.max(...row);
    const odds = row.map((score, symbol) => frequencies[symbol] * Math.exp(scale * (score - best)));
    return { weight: 1 / scores.length, alphas: scaledTo(strength, odds) };
  });
}
