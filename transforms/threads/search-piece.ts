// Parses a piece of FASTA and compares it on one thread, a batch at a time, so that the residues are never copied
// or posted. Only the headers of the sequences that gave a comparison are decoded.
import type { Account } from '../../lib/formats/sequences/ledger.js';
import type { Pipeline, TopHits } from '../../lib/results/engine.js';
import type { SequenceInfo } from '../../lib/results/records.js';
import { describeSequence, sequenceIndexes } from '../../lib/sequences/batch.js';
import { type Piece, readPiece } from '../sequences/pieces.js';

export interface SearchedBatch {
  /** How many count as searched. */
  sequences: number;
  residues: number;
  findings: TopHits;
  /** By position, the sequences that the findings name, with indexes that count from the start of the batch. */
  described: Map<number, SequenceInfo>;
}

export interface SearchedPiece {
  batches: SearchedBatch[];
  account: Account;
}

/** `firstIndex` may be too low, as it is in a shard: that lets through comparisons that later stages drop. */
export function searchPiece(compare: Pipeline, piece: Piece, firstIndex: number, countsEmpty: boolean): SearchedPiece {
  const batches: SearchedBatch[] = [];
  let account: Account | undefined;
  for (const batch of readPiece(piece, (last) => account = last, true)) {
    const indexes = sequenceIndexes(batch, firstIndex, countsEmpty);
    const findings = compare(batch, indexes);
    const described = new Map(findings.comparisons.map(({ position }) =>
      [position, describeSequence(batch, position, indexes[position] - firstIndex)]));
    const sequences = indexes[indexes.length - 1] - firstIndex;
    batches.push({ sequences, residues: batch.residues.length, findings, described });
    firstIndex += sequences;
  }
  return { batches, account: account as Account };
}
