// Reads a substitution matrix in BLAST's format: a line that names the columns, then a row for each in that order.
import { HmmstreamError } from '../base/errors.js';
import { linesOf, type TextFile } from './text-file.js';

/** The scores among `symbols`, in their order. The file may have more rows and columns. */
export function readScoreMatrix(matrix: TextFile, symbols: string): number[][] {
  const { file } = matrix;
  const [heading, ...rows] = linesOf(matrix).filter(({ text }) => /^[^#]/.test(text));
  const wordsOf = (text = ''): string[] => text.split('#', 1)[0].trimEnd().toUpperCase().split(/\s+/);
  const labels = wordsOf(heading?.text);
  const places = [...symbols].map((symbol) => labels.indexOf(symbol));
  if (places.includes(-1)) {
    const reason = `expected a line that names the matrix's columns, with one for ${symbols[places.indexOf(-1)]}`;
    throw new HmmstreamError('format', reason, { file, line: heading?.line });
  }
  return places.map((place) => {
    const { text, line = rows.at(-1)?.line } = rows.at(place) ?? {};
    const words = wordsOf(text);
    const scores = (words[0] === labels[place] ? words.slice(1) : words).map(Number);
    if (scores.length < labels.length || !scores.slice(0, labels.length).every(Number.isInteger)) {
      const reason = `expected the row for ${labels[place]}, with ${labels.length} whole numbers`;
      throw new HmmstreamError('format', reason, { file, line });
    }
    return places.map((column) => scores[column]);
  });
}
