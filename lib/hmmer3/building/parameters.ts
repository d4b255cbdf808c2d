// Completes a model's probabilities with all that follows from them.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { IM, MI, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { occupancies } from '../scoring/profile.js';
import { calibrate } from './calibration.js';
import { nodeCount, type Nodes } from './counts.js';
import { rescale } from './estimate.js';
import { maxLength } from './max-length.js';
import type { BuildSettings } from './options.js';

const { fround } = Math;

/** The mean emissions of a path through the whole model. */
function meanComposition(parameters: Hmmer3Parameters): Float32Array {
  const { match, insert, transitions } = parameters;
  const { size } = HMMER3_ALPHABETS[parameters.alphabet];
  const occupancy = occupancies(parameters);
  const composition = new Float32Array(size);
  const add = (emissions: Float32Array, row: number, uses: number): void => {
    for (let symbol = 0; symbol < size; symbol++) composition[symbol] += fround(emissions[row * size + symbol] * uses);
  };
  for (let node = 0; node <= nodeCount(parameters); node++) {
    const uses = node === 0 ? 1 : occupancy[node - 1];
    const [opening, closing] = [transitions[node * MOVES + MI], transitions[node * MOVES + IM]];
    if (node > 0) add(match, node - 1, uses);
    if (closing > 0) add(insert, node, fround(fround(uses * opening) / closing));
  }
  rescale(composition);
  return composition;
}

export function completeParameters(nodes: Nodes, consensus: string, settings: BuildSettings): Hmmer3Parameters {
  const parameters: Hmmer3Parameters = { ...nodes, consensus, cutoffs: {} };
  parameters.composition = meanComposition(parameters);
  if (nodes.alphabet !== 'amino') parameters.maxLength = settings.windowLength ?? maxLength(nodes, settings.windowTail);
  return { ...parameters, statistics: calibrate(parameters, settings.calibration) };
}
