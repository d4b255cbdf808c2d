// A model's sequence logo. A stack is as tall as the relative entropy of the node's match emissions to the
// background, and each letter has its probability's share of that.
import type { PageLogo } from './page-data.js';

export interface Emissions {
  symbols: string;
  /** A row for each node, as long as the background. */
  match: Float32Array;
  background: Float32Array;
}

/** Of the first `nodes` nodes. */
export function describeLogo({ symbols, match, background }: Emissions, nodes: number): PageLogo {
  const size = background.length;
  const bitsOf = (node: number): number => match.subarray(node * size, (node + 1) * size)
    .reduce((sum, probability, symbol) =>
      (probability > 0 ? sum + probability * Math.log2(probability / background[symbol]) : sum), 0);
  const percents = Uint8Array.from(match.subarray(0, nodes * size), (probability) => Math.round(100 * probability));
  return {
    symbols: symbols.slice(0, size),
    information: Array.from({ length: nodes }, (_, node) => Math.max(Math.round(100 * bitsOf(node)), 0)),
    percents: Buffer.from(percents).toString('base64'),
  };
}
