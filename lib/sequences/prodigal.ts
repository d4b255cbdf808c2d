// The place on the contig that Prodigal and Pyrodigal write into a protein's FASTA header.
import type { Origin, SequenceHeader } from './batch.js';
import { cdsOrigin } from './origin.js';

const PLACE = /^# (\d+) # (\d+) # (-?1)(?: #|\s*$)/;

/**
 * The origin of `>contig_3 # 10 # 309 # -1 # ID=…`, the third gene of `contig`. There is none for another header, or
 * if the `length` is not that of the gene's codons, with or without the stop.
 */
export function prodigalOrigin(sequence: SequenceHeader & { length: number }): Origin | undefined {
  const contig = /^(.+)_\d+$/s.exec(sequence.name)?.[1];
  const place = PLACE.exec(sequence.description ?? '');
  if (!contig || !place) return undefined;
  const [from, to, direction] = place.slice(1).map(Number);
  const codons = (to - from + 1) / 3;
  if (from < 1 || codons < 1 || (sequence.length !== codons && sequence.length !== codons - 1)) return undefined;
  return cdsOrigin(contig, [{ strand: direction > 0 ? '+' : '-', from, to }]);
}
