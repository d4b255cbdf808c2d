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
const COMPLEMENT_CODES = COMPLEMENTS.map((byte) => codes[byte]);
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

/** `count` codons from the base at `start`: forwards, or with a `step` of −1 along the other strand. */
function translateCodons(
  bases: Uint8Array, start: number, step: number, count: number, codons: Uint8Array,
): Uint8Array {
  const [protein, codeOf, symbols] = [new Uint8Array(count), step > 0 ? codes : COMPLEMENT_CODES, BASE_SYMBOLS];
  for (let codon = 0, at = start; codon < count; codon++, at += 3 * step) {
    const pair = codeOf[bases[at]] * symbols + codeOf[bases[at + step]];
    protein[codon] = codons[pair * symbols + codeOf[bases[at + 2 * step]]];
  }
  return protein;
}

export function translateFrame(bases: Uint8Array, offset: number, codons: Uint8Array): Uint8Array {
  return translateCodons(bases, offset, 1, Math.max(Math.floor((bases.length - offset) / 3), 0), codons);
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

function nextStop(protein: Uint8Array, from: number): number {
  const at = protein.indexOf(STOP, from);
  return at < 0 ? protein.length : at;
}

/** Every run of at least `shortest` codons between stops or the ends that starts within the part. */
function* openReadingFrames(
  header: SequenceHeader, bases: Uint8Array, part: Part, { codons, shortest }: NonNullable<Derivation['translation']>,
): Generator<DerivedSequence> {
  const { strand, frame = 1 } = part;
  const count = Math.floor((bases.length - frame + 1) / 3);
  const translated = (from: number, to: number): Uint8Array => {
    const start = frame - 1 + 3 * from;
    if (strand === '+') return translateCodons(bases, start, 1, to - from, codons);
    return translateCodons(bases, bases.length - 1 - start, -1, to - from, codons);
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
  for (let from = 0, to; from < protein.length; from = to + 1) {
    to = nextStop(protein, from);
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
