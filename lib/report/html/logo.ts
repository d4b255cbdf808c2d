// A model's sequence logo. A stack is as tall as the relative entropy of the node's match emissions to the
// background, and each letter has its probability's share of that.
import type { LogoStack } from './page-data.js';

/** In hundredths of a bit. A lower letter would be under a pixel tall. */
const LOWEST_LETTER = 2;

export interface Emissions {
  symbols: string;
  /** A row for each node, as long as the background. */
  match: Float32Array;
  background: Float32Array;
}

export function logoStack({ symbols, match, background }: Emissions, nodeIndex: number): LogoStack {
  const size = background.length;
  const emissions = [...match.subarray(nodeIndex * size, (nodeIndex + 1) * size)];
  const bits = emissions.reduce((sum, probability, symbol) =>
    (probability > 0 ? sum + probability * Math.log2(probability / background[symbol]) : sum), 0);
  const letters = emissions
    .map((probability, symbol) => ({ letter: symbols[symbol], height: Math.round(100 * probability * bits) }))
    .filter(({ height }) => height >= LOWEST_LETTER)
    .sort((a, b) => a.height - b.height);
  return [letters.map(({ letter }) => letter).join(''), ...letters.map(({ height }) => height)];
}
