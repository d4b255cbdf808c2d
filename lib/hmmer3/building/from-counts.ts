// The second half of a build: from the counts of the rows' paths to a calibrated model.
import type { AlignmentHeader } from '../../alignment/alignment.js';
import { consensusOf, type Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { annotate, atColumns } from '../../training/annotation.js';
import { unknownCode } from './coded-rows.js';
import { limitInserts, type Nodes } from './counts.js';
import { countByEntropy, countByExponent, type EffectiveCount, fixedCount } from './entropy.js';
import { estimateNodes } from './estimate.js';
import type { BuildSettings } from './options.js';
import { completeParameters } from './parameters.js';
import { imposeMoves } from './substitution.js';

/** All that a model takes from an alignment. It is small, however many rows there are. */
export interface Observations {
  header: AlignmentHeader & { name: string };
  rowCount: number;
  /** Each node's column, from 0. */
  columns: number[];
  counts: Nodes;
  /** The number of clusters, if the effective count is to be that. */
  clusters?: number;
  checksum?: number;
}

function chooseCount({ counts, rowCount, clusters }: Observations, settings: BuildSettings): EffectiveCount {
  const { effectiveCount } = settings;
  if (effectiveCount === 'entropy') return countByEntropy(counts, rowCount, settings);
  if (effectiveCount === 'entropy-exponent') return countByExponent(counts, settings);
  return fixedCount(typeof effectiveCount === 'number' ? effectiveCount : clusters ?? rowCount, rowCount);
}

/** A masked node emits the background. HMMER 3 spares the last, and does this only after the calibration. */
function maskNodes(parameters: Hmmer3Parameters, mask: string): void {
  const alphabet = HMMER3_ALPHABETS[parameters.alphabet];
  const unknown = alphabet.symbols[unknownCode(alphabet)].toLowerCase();
  for (let row = 0; row < mask.length - 1; row++) {
    if (mask[row] === 'm') parameters.match.set(alphabet.background, row * alphabet.size);
  }
  parameters.consensus = parameters.consensus.replace(/./g, (letter, row) => (mask[row] === 'm' ? unknown : letter));
  parameters.mask = mask;
}

export function buildFromCounts(observed: Observations, settings: BuildSettings): Hmmer3Model {
  const { header, columns, counts, checksum } = observed;
  if (settings.maxInsertLength) limitInserts(counts, settings.maxInsertLength);
  const { effectiveCount, scaling } = chooseCount(observed, settings);
  const nodes = estimateNodes(counts, scaling, settings);
  const parameters = completeParameters(nodes, consensusOf(nodes.alphabet, nodes.match), settings);
  const mask = atColumns(header.markup?.MM, columns);
  if (mask) maskNodes(parameters, mask.replaceAll('.', '-'));
  imposeMoves(parameters, settings.imposed);

  const { cutoffs, ...annotation } = annotate(header, observed.rowCount, columns);
  if (nodes.alphabet !== 'amino') for (const cutoff of Object.values(cutoffs)) cutoff.domain = cutoff.sequence;
  const hmmer3 = { ...parameters, cutoffs, effectiveCount, checksum };
  return { name: header.name, length: columns.length, commands: [], ...annotation, hmmer3 };
}
