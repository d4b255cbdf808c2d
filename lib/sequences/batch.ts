// Sequences as they travel between stages: many to a record, in two flat buffers.
import { isUtf8 } from 'node:buffer';
import { type Dialect, isHmmer3 } from './dialect.js';
import { prodigalOrigin } from './prodigal.js';

export interface SequenceHeader {
  name: string;
  accession?: string;
  description?: string;
  /** What FASTA and GFF3 call a GenBank or EMBL record, if not by its `name`: mostly the accession and version. */
  seqid?: string;
  /** Of a CDS that was read with `identifiers`. */
  proteinId?: string;
  locusTag?: string;
}

/** One sequence as plain text. */
export interface Sequence extends Omit<SequenceHeader, 'seqid'> {
  residues: string;
}

/** Per-residue annotation from an alignment file, each string as long as the sequence. */
export interface ResidueMarkup {
  structure?: string;
  accessibility?: string;
}

/** Consecutive bases, with `from` ≤ `to` on either strand. */
export interface Span {
  strand: '+' | '-';
  from: number;
  to: number;
}

/** Where a strand, an open reading frame or a CDS lies on the DNA that it was made from. */
export interface Origin {
  strand: '+' | '-';
  /** For a translation: 1, 2 or 3, counted from the start of its strand. */
  frame?: number;
  /** The position, from 1 on the DNA as given, of its first base. On the minus strand that is its highest. */
  start: number;
  /** For a CDS: what FASTA and GFF3 call its record, and its bases in reading order, from the first whole codon on. */
  cds?: { dnaName: string; spans: Span[] };
}

export interface SequenceBatch {
  type: 'sequences';
  /**
   * Every sequence end to end, as upper-case ASCII letters; read for HMMER 3, also `*`, `.`, `_` and `~`.
   * It owns its ArrayBuffer, which a stage may transfer.
   */
  residues: Uint8Array;
  /** Sequence i is `residues[offsets[i] … offsets[i + 1])`; `offsets[0]` is 0. */
  offsets: Uint32Array;
  /** FASTA header lines without `>` and line end, undecoded, and whether HMMER 3 cuts them; or parsed headers. */
  headers: { bytes: Uint8Array; offsets: Uint32Array; hmmer3?: boolean } | SequenceHeader[];
  markup?: (ResidueMarkup | undefined)[];
  origins?: (Origin | undefined)[];
  /** From `readSamples`: the name of each sequence's sample. */
  samples?: string[];
  /** Only when read for a search of long targets: its one sequence goes on as the first of the next batch. */
  continues?: true;
}

/** A batch is full at either size: enough to keep a worker busy for a few milliseconds. */
export const BATCH_RESIDUES = 2 ** 19;
export const BATCH_SEQUENCES = 4096;

/** What the kernels need of a batch. */
export type Residues = Pick<SequenceBatch, 'residues' | 'offsets'>;

export function sequenceCount(batch: Pick<SequenceBatch, 'offsets'>): number {
  return batch.offsets.length - 1;
}

/** Each sequence's index in a search, given that of the batch's first; and last, the next batch's first index. */
export function sequenceIndexes({ offsets }: Residues, first: number, countsEmpty: boolean): Float64Array {
  const indexes = new Float64Array(offsets.length).fill(first);
  for (let at = 1; at < offsets.length; at++) {
    indexes[at] = indexes[at - 1] + Number(countsEmpty || offsets[at] > offsets[at - 1]);
  }
  return indexes;
}

/** Reads bytes as UTF-8 where they are valid UTF-8, and as Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const view = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
  return view.toString(isUtf8(view) ? 'utf8' : 'latin1');
}

const NAME_AND_DESCRIPTION = /^\s*(\S*)\s*(.*)$/s;
/** NCBI joins the titles of identical sequences with 0x01, and HMMER 3 keeps the first. Trailing spaces stay. */
// eslint-disable-next-line no-control-regex
const AS_HMMER3_CUTS = /^[\t-\r ]*([^\t-\r ]*)[\t ]*([^\x01]*)/;

export function headerAt({ headers }: Pick<SequenceBatch, 'headers'>, index: number): SequenceHeader {
  if (Array.isArray(headers)) return headers[index];
  const line = decodeText(headers.bytes, headers.offsets[index], headers.offsets[index + 1]);
  const parts = headers.hmmer3 ? AS_HMMER3_CUTS.exec(line) : NAME_AND_DESCRIPTION.exec(line.trimEnd());
  const [, name, description] = parts as RegExpExecArray;
  return description ? { name, description } : { name };
}

/** What a search tells of the sequence at `position`, which is the search's sequence number `index`. */
export function describeSequence(
  batch: SequenceBatch, position: number, index: number,
): SequenceHeader & { index: number; length: number; origin?: Origin; sample?: string } {
  const length = batch.offsets[position + 1] - batch.offsets[position];
  const [header, sample] = [headerAt(batch, position), batch.samples?.[position]];
  const origin = batch.origins?.[position] ?? (sample && prodigalOrigin({ ...header, length }));
  return { index, ...header, length, ...(origin && { origin }), ...(sample && { sample }) };
}

export function inSample(batch: SequenceBatch, sample?: string): SequenceBatch {
  return sample ? { ...batch, samples: new Array<string>(sequenceCount(batch)).fill(sample) } : batch;
}

export function residuesAt(batch: Residues, index: number): Uint8Array {
  return batch.residues.subarray(batch.offsets[index], batch.offsets[index + 1]);
}

/** The sequences of a batch as plain records. */
export function unpackBatch(batch: SequenceBatch): Sequence[] {
  return Array.from({ length: sequenceCount(batch) }, (_, index) => {
    const header = headerAt(batch, index);
    const sequence = { ...header, residues: decodeText(residuesAt(batch, index)) };
    if (header.seqid) delete sequence.seqid;
    return sequence;
  });
}

/** Plain records as a batch. White space and digits are dropped; any other character that is no residue becomes X. */
export function packBatch(sequences: readonly Sequence[], dialect: Dialect = {}): SequenceBatch {
  const unknown = isHmmer3(dialect) ? /[^A-Za-z*._~]/g : /[^A-Za-z]/g;
  const texts = sequences.map(({ residues }) =>
    residues.replace(/[\s\d]+/g, '').replace(unknown, 'X').toUpperCase());
  const offsets = new Uint32Array(texts.length + 1);
  texts.forEach((text, index) => offsets[index + 1] = offsets[index] + text.length);
  const residues = new Uint8Array(offsets[texts.length]);
  const writer = Buffer.from(residues.buffer);
  texts.forEach((text, index) => writer.write(text, offsets[index], 'latin1'));
  const headers = sequences.map(({ name, accession, description, proteinId, locusTag }) => ({
    name,
    ...(accession ? { accession } : {}),
    ...(description ? { description } : {}),
    ...(proteinId ? { proteinId } : {}),
    ...(locusTag ? { locusTag } : {}),
  }));
  return { type: 'sequences', residues, offsets, headers };
}
