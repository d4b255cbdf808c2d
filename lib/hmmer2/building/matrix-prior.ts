// A prior for match emissions from a substitution matrix in BLAST's format: each residue seen in a column
// adds pseudocounts of the residues that it is likely to be replaced by.
import { HmmstreamError, locate, type WarningListener } from '../../base/errors.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { scaledTo } from '../../statistics/sums.js';
import type { Component } from '../../training/priors.js';
import { STANDARD_NULL_MODELS } from '../model/background.js';
import type { TextFile } from './prior-files.js';

interface Line {
  text: string;
  line: number;
}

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

/** The scores among the twenty amino acids, in alphabet order. */
function readScores([heading, ...rows]: readonly Line[], file?: string): number[][] {
  const labels = heading?.text.toUpperCase().split(/\s+/) ?? [];
  const { symbols, size } = ALPHABETS.amino;
  const places = [...symbols.slice(0, size)].map((symbol) => labels.indexOf(symbol));
  if (places.includes(-1)) {
    const reason = `expected a line that names the matrix's columns, with one for ${symbols[places.indexOf(-1)]}`;
    throw new HmmstreamError('format', reason, { file, line: heading?.line });
  }
  return places.map((place) => {
    const { text = '', line = rows.at(-1)?.line } = rows.at(place) ?? {};
    const words = text.toUpperCase().split(/\s+/);
    const scores = (words[0] === labels[place] ? words.slice(1) : words).map(Number);
    if (scores.length < labels.length || !scores.slice(0, labels.length).every(Number.isInteger)) {
      const reason = `expected the row for ${labels[place]}, with ${labels.length} whole numbers`;
      throw new HmmstreamError('format', reason, { file, line });
    }
    return places.map((column) => scores[column]);
  });
}

/** A component for each amino acid, whose alphas sum to `strength`. */
export function matrixMixture({ text, file }: TextFile, strength: number, onWarning?: WarningListener): Component[] {
  const lines = text.split(/\r\n?|\n/).map((whole, index) => ({ text: whole.trim(), line: index + 1 }));
  const scores = readScores(lines.filter((line) => /^[^#]/.test(line.text)), file);
  const scale = readScale(lines.filter((line) => line.text.startsWith('#')), file, onWarning);
  const { frequencies } = STANDARD_NULL_MODELS.amino;
  return scores.map((row) => {
    const best = Math.max(...row);
    const odds = row.map((score, symbol) => frequencies[symbol] * Math.exp(scale * (score - best)));
    return { weight: 1 / scores.length, alphas: scaledTo(strength, odds) };
  });
}
