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
/** A stop is sought in so many codons at a time. */
const PROBED_CODONS = 256;

/** What DNA is to be turned into. It can be posted between threads. */
export interface Derivation {
  /** With this, open reading frames; without, the two strands. */
  translation?: { codons: Uint8Array; shortest: number };
  /** Only some of what a sequence gives, so that several threads can share a chromosome. */
  part?: Part;
}

/** One strand or, with a frame, those of its reading frames that start at a codon from `from` up to `to`. */
interface Part {
  strand: Origin['strand'];
  frame?: number;
  from?: number;
  to?: number;
}

interface DerivedSequence {
  header: SequenceHeader;
  origin: Origin;
  residues: Uint8Array;
}

export function reverseComplement(bases: Uint8Array): Uint8Array {
  const result = new Uint8Array(bases.length);
  for (let at = 0; at < bases.length; at++) result[bases.length - 1 - at] = COMPLEMENTS[bases[at]];
  return result;
}

export function translateFrame(bases: Uint8Array, offset: number, codons: Uint8Array): Uint8Array {
  const protein = new Uint8Array(Math.max(Math.floor((bases.length - offset) / 3), 0));
  for (let codon = 0, at = offset; codon < protein.length; codon++, at += 3) {
    const pair = codes[bases[at]] * BASE_SYMBOLS + codes[bases[at + 1]];
    protein[codon] = codons[pair * BASE_SYMBOLS + codes[bases[at + 2]]];
  }
  return protein;
}

/** The parts that give, in turn, all that a sequence does: by strand, then frame, then position. */
export function* partsOf({ translation }: Derivation, length: number, codonsEach = Infinity): Generator<Part> {
  for (const strand of ['+', '-'] as const) {
    if (!translation) yield { strand };
    for (let frame = 1; translation && frame <= 3; frame++) {
      for (let from = 0; 3 * from < length; from += codonsEach) yield { strand, frame, from, to: from + codonsEach };
    }
  }
}

/** Every run of at least `shortest` codons between stops or the ends that starts within the part. */
function* openReadingFrames(
  header: SequenceHeader, bases: Uint8Array, part: Part, { codons, shortest }: NonNullable<Derivation['translation']>,
): Generator<DerivedSequence> {
  const { strand, frame = 1 } = part;
  const count = Math.floor((bases.length - frame + 1) / 3);
  const translated = (from: number, to: number): Uint8Array => {
    const [start, end] = [frame - 1 + 3 * from, frame - 1 + 3 * to];
    if (strand === '+') return translateFrame(bases.subarray(start, end), 0, codons);
    return translateFrame(reverseComplement(bases.subarray(bases.length - end, bases.length - start)), 0, codons);
  };
  /** The first codon from this one on that follows a stop, or else `last`. */
  const afterStop = (codon: number, last: number): number => {
    for (let at = codon; at < last; at += PROBED_CODONS) {
      const found = at === 0 ? 0 : translated(at - 1, Math.min(at + PROBED_CODONS, last) - 1).indexOf(STOP);
      if (found >= 0) return at + found;
    }
    return last;
  };
  const last = Math.min(part.to ?? count, count);
  const first = afterStop(part.from ?? 0, last);
  if (first >= last) return;
  const protein = translated(first, afterStop(last, count));
  for (let from = 0, to = 0; from < protein.length; from = ++to) {
    while (to < protein.length && protein[to] !== STOP) to++;
    if (to - from < shortest) continue;
    const offset = frame - 1 + 3 * (first + from);
    const origin = { strand, frame, start: strand === '+' ? 1 + offset : bases.length - offset };
    yield { header, origin, residues: protein.subarray(from, to) };
  }
}

function* derivedSequences(batch: SequenceBatch, index: number, derivation: Derivation): Generator<DerivedSequence> {
  const header = headerAt(batch, index);
  const bases = residuesAt(batch, index);
  for (const part of derivation.part ? [derivation.part] : partsOf(derivation, bases.length)) {
    if (derivation.translation) yield* openReadingFrames(header, bases, part, derivation.translation);
    else if (part.strand === '+') yield { header, origin: { strand: '+', start: 1 }, residues: bases };
    else yield { header, origin: { strand: '-', start: bases.length }, residues: reverseComplement(bases) };
  }
}

function pack(sequences: DerivedSequence[], length: number, samples: string[]): SequenceBatch {
  const residues = new Uint8Array(length);
  const offsets = new Uint32Array(sequences.length + 1);
  sequences.forEach((sequence, index) => {
    residues.set(sequence.residues, offsets[index]);
    offsets[index + 1] = offsets[index] + sequence.residues.length;
  });
  const headers = sequences.map(({ header }) => header);
  const origins = sequences.map(({ origin }) => origin);
  return { type: 'sequences', residues, offsets, headers, origins, ...(samples.length > 0 && { samples }) };
}

/** What a batch is turned into; without a derivation, itself. */
export function* derivedBatches(batch: SequenceBatch, derivation?: Derivation): Generator<SequenceBatch> {
  if (!derivation) return yield batch;
  const waiting: DerivedSequence[] = [];
  const samples: string[] = [];
  let length = 0;
  for (let index = 0; index < sequenceCount(batch); index++) {
    for (const sequence of derivedSequences(batch, index, derivation)) {
      waiting.push(sequence);
      if (batch.samples) samples.push(batch.samples[index]);
      length += sequence.residues.length;
      if (length < BATCH_RESIDUES) continue;
      yield pack(waiting.splice(0), length, samples.splice(0));
      length = 0;
    }
  }
  if (waiting.length > 0) yield pack(waiting, length, samples);
}
