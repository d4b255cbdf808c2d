// The sequences that DNA stands for: its two strands, and the open reading frames of both.
import { ALPHABETS } from './alphabet.js';
import {
  BATCH_RESIDUES, headerAt, type Origin, residuesAt, type SequenceBatch, sequenceCount, type SequenceHeader,
} from './batch.js';
import { BLANKS } from './dialect.js';
import { BASE_SYMBOLS, STOP } from './genetic-codes.js';

const { codes } = ALPHABETS.nucleic;
/** For each byte. The string is in the order of the nucleic symbols. */
const COMPLEMENTS = codes.map((code, byte) =>
  (BLANKS.includes(String.fromCharCode(byte)) ? byte : 'TGCAANYRKMSWDVBHX'.charCodeAt(code)));

export interface DerivedSequence {
  header: SequenceHeader;
  origin: Origin;
  residues: Uint8Array;
}

export function reverseComplement(bases: Uint8Array): Uint8Array {
  const result = new Uint8Array(bases.length);
  for (let at = 0; at < bases.length; at++) result[bases.length - 1 - at] = COMPLEMENTS[bases[at]];
  return result;
}

export function* strandsOf(batch: SequenceBatch): Generator<DerivedSequence> {
  for (let index = 0; index < sequenceCount(batch); index++) {
    const header = headerAt(batch, index);
    const residues = residuesAt(batch, index);
    const reversed = reverseComplement(residues);
    yield { header, origin: { strand: '+', start: 1 }, residues };
    yield { header, origin: { strand: '-', start: reversed.length }, residues: reversed };
  }
}

export function translateFrame(bases: Uint8Array, offset: number, codons: Uint8Array): Uint8Array {
  const protein = new Uint8Array(Math.max(Math.floor((bases.length - offset) / 3), 0));
  for (let codon = 0, at = offset; codon < protein.length; codon++, at += 3) {
    const pair = codes[bases[at]] * BASE_SYMBOLS + codes[bases[at + 1]];
    protein[codon] = codons[pair * BASE_SYMBOLS + codes[bases[at + 2]]];
  }
  return protein;
}

/** Every run of at least `shortest` codons between stops or the ends: by strand, then frame, then position. */
export function* openReadingFrames(
  batch: SequenceBatch, codons: Uint8Array, shortest: number,
): Generator<DerivedSequence> {
  for (const { header, origin: { strand, start }, residues } of strandsOf(batch)) {
    for (let frame = 1; frame <= 3; frame++) {
      const protein = translateFrame(residues, frame - 1, codons);
      for (let from = 0, to = 0; from < protein.length; from = ++to) {
        while (to < protein.length && protein[to] !== STOP) to++;
        if (to - from < shortest) continue;
        const offset = frame - 1 + 3 * from;
        const origin = { strand, frame, start: strand === '+' ? start + offset : start - offset };
        yield { header, origin, residues: protein.subarray(from, to) };
      }
    }
  }
}

function pack(sequences: DerivedSequence[], length: number): SequenceBatch {
  const residues = new Uint8Array(length);
  const offsets = new Uint32Array(sequences.length + 1);
  sequences.forEach((sequence, index) => {
    residues.set(sequence.residues, offsets[index]);
    offsets[index + 1] = offsets[index] + sequence.residues.length;
  });
  const headers = sequences.map(({ header }) => header);
  return { type: 'sequences', residues, offsets, headers, origins: sequences.map(({ origin }) => origin) };
}

export function* inBatches(sequences: Iterable<DerivedSequence>): Generator<SequenceBatch> {
  const waiting: DerivedSequence[] = [];
  let length = 0;
  for (const sequence of sequences) {
    waiting.push(sequence);
    length += sequence.residues.length;
    if (length < BATCH_RESIDUES) continue;
    yield pack(waiting.splice(0), length);
    length = 0;
  }
  if (waiting.length > 0) yield pack(waiting, length);
}
