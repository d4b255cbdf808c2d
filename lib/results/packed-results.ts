// Comparisons as bytes: JSON, each with its scores after the composition correction, which a later stage may ask for.
import { addFilterRow, noFilterCounts } from './filter-counts.js';
import type { Comparison, SequenceDone, SequenceInfo } from './records.js';

/** Consecutive results of a search. It can be posted between threads. */
export interface PackedResults {
  /** The comparisons' bodies end to end, and the true index of each one's sequence. */
  bodies: Uint8Array;
  indexes: Float64Array;
  isCorrected: boolean;
  /** When grouping by sequence: every sequence, with the index of the first and a row of filter counts for each. */
  sequences?: { bodies: Uint8Array; firstIndex: number; filterCounts?: Float64Array };
}

/** Then the corrected score and null2 of the whole, and of each domain. */
type Body = [comparison: Comparison, score: number, null2: number | null, ...ofDomains: number[]];

/** Each body ends in a comma, so that any run of them can be parsed at once. */
export function comparisonBody(comparison: Comparison, { score, null2, domains }: Comparison): string {
  const body: Body = [comparison, score, null2 ?? null];
  for (const domain of domains) body.push(domain.score, domain.null2);
  return `${JSON.stringify(body)},`;
}

export const sequenceBody = (sequence: SequenceInfo): string => `${JSON.stringify(sequence)},`;

function parseBodies<Parsed>({ buffer, byteOffset, length }: Uint8Array): Parsed[] {
  return JSON.parse(`[${Buffer.from(buffer, byteOffset, length).toString('utf8', 0, length - 1)}]`) as Parsed[];
}

function corrected(body: Body): Comparison {
  const [comparison, score, null2] = body;
  comparison.score = score;
  if (null2 !== null) comparison.null2 = null2;
  comparison.domains.forEach((domain, at) => {
    domain.score = body[3 + 2 * at] as number;
    domain.null2 = body[4 + 2 * at] as number;
  });
  return comparison;
}

export function* unpackResults(
  { bodies, indexes, isCorrected, sequences }: PackedResults,
): Generator<Comparison | SequenceDone> {
  const comparisons = parseBodies<Body>(bodies).map((body, at) => {
    body[0].sequence.index = indexes[at];
    return isCorrected ? corrected(body) : body[0];
  });
  if (!sequences) return yield* comparisons;
  let next = 0;
  for (const [row, sequence] of parseBodies<SequenceInfo>(sequences.bodies).entries()) {
    sequence.index = sequences.firstIndex + row;
    while (indexes[next] === sequence.index) {
      const comparison = comparisons[next++];
      if (comparison.sequence.residues) sequence.residues = comparison.sequence.residues;
      // A comparison of long targets tells its own strand.
      yield comparison.sequence.origin && !sequence.origin ? comparison : Object.assign(comparison, { sequence });
    }
    const filters = sequences.filterCounts && noFilterCounts();
    if (filters) addFilterRow(filters, sequences.filterCounts as Float64Array, row);
    yield { type: 'sequence-done', sequence, ...(filters && { filters }) };
  }
}
