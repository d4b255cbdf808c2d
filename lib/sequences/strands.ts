// The sequences that DNA stands for: its two strands, and the open reading frames of both.
import { ALPHABETS } from './alphabet.js';
import {
  BATCH_RESIDUES, headerAt, type Origin, residuesAt, type SequenceBatch, sequenceCount, type SequenceHeader,
} from './batch.js';
import { BLANKS } from './dialect.js';
import { STOP } from './genetic-codes.js';
import { type Codons, runsBetweenStops, translateCodons } from './translation.js';

const { codes } = ALPHABETS.nucleic;
/** For each byte. The string is in the order of the nucleic symbols. */
const COMPLEMENTS = codes.map((code, byte) =>
  (BLANKS.includes(String.fromCharCode(byte)) ? byte : 'TGCAANYRKMSWDVBHX'.charCodeAt(code)));
const COMPLEMENT_CODES = COMPLEMENTS.map((byte) => codes[byte]);
/** A stop is sought in so many codons at a time. */
const PROBED_CODONS = 256;
/** Reading frames are found in stretches of about so many codons. */
const STRETCH_CODONS = 2 ** 15;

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

/** Some of what one sequence gives, end to end. */
interface Derived {
  residues: Uint8Array;
  lengths: number[];
  origins: Origin[];
}

export function reverseComplement(bases: Uint8Array): Uint8Array {
  const result = new Uint8Array(bases.length);
  for (let at = 0; at < bases.length; at++) result[bases.length - 1 - at] = COMPLEMENTS[bases[at]];
  return result;
}

export function translateFrame(bases: Uint8Array, offset: number, table: Uint8Array): Uint8Array {
  const count = Math.max(Math.floor((bases.length - offset) / 3), 0);
  return translateCodons({ bases, start: offset, step: 1, count, codes, table });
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
  bases: Uint8Array, part: Part, { codons: table, shortest }: NonNullable<Derivation['translation']>,
): Generator<Derived> {
  const { strand, frame = 1 } = part;
  const count = Math.floor((bases.length - frame + 1) / 3);
  const [step, start] = strand === '+' ? [1, frame - 1] as const : [-1, bases.length - frame] as const;
  const between = (from: number, to: number): Codons => ({
    bases, start: start + 3 * step * from, step, count: to - from, codes: step > 0 ? codes : COMPLEMENT_CODES, table,
  });
  /** The first codon from this one on that follows a stop, or else `last`. */
  const afterStop = (codon: number, last: number): number => {
    for (let at = codon; at < last; at += PROBED_CODONS) {
      if (at === 0) return 0;
      const found = translateCodons(between(at - 1, Math.min(at + PROBED_CODONS, last) - 1)).indexOf(STOP);
      if (found >= 0) return at + found;
    }
    return last;
  };
  const last = Math.min(part.to ?? count, count);
  for (let from = afterStop(part.from ?? 0, last), to; from < last; from = to) {
    to = afterStop(Math.min(from + STRETCH_CODONS, last), count);
    const stretch = between(from, to);
    const { residues, places, lengths } = runsBetweenStops(stretch, shortest);
    const origins = places.map((place) => ({ strand, frame, start: 1 + stretch.start + 3 * step * place }));
    if (places.length > 0) yield { residues, lengths, origins };
  }
}

function* derivedFrom(bases: Uint8Array, derivation: Derivation): Generator<Derived> {
  const lengths = [bases.length];
  for (const part of derivation.part ? [derivation.part] : partsOf(derivation, bases.length)) {
    if (derivation.translation) yield* openReadingFrames(bases, part, derivation.translation);
    else if (part.strand === '+') yield { residues: bases, lengths, origins: [{ strand: '+', start: 1 }] };
    else yield { residues: reverseComplement(bases), lengths, origins: [{ strand: '-', start: bases.length }] };
  }
}

class DerivedBatch {
  length = 0;
  readonly #pieces: Uint8Array[] = [];
  readonly #offsets = [0];
  readonly #headers: SequenceHeader[] = [];
  readonly #origins: Origin[] = [];
  readonly #samples: string[] = [];

  get isEmpty(): boolean {
    return this.#pieces.length === 0;
  }

  add({ residues, lengths, origins }: Derived, header: SequenceHeader, sample?: string): void {
    this.#pieces.push(residues);
    for (let at = 0; at < lengths.length; at++) {
      this.#offsets.push(this.length += lengths[at]);
      this.#headers.push(header);
      this.#origins.push(origins[at]);
      if (sample !== undefined) this.#samples.push(sample);
    }
  }

  pack(): SequenceBatch {
    const residues = new Uint8Array(this.length);
    let filled = 0;
    for (const piece of this.#pieces) {
      residues.set(piece, filled);
      filled += piece.length;
    }
    const samples = this.#samples;
    return {
      type: 'sequences', residues, offsets: new Uint32Array(this.#offsets), headers: this.#headers,
      origins: this.#origins, ...(samples.length > 0 && { samples }),
    };
  }
}

/** What a batch is turned into; without a derivation, itself. */
export function* derivedBatches(batch: SequenceBatch, derivation?: Derivation): Generator<SequenceBatch> {
  if (!derivation) return yield batch;
  let next = new DerivedBatch();
  for (let index = 0; index < sequenceCount(batch); index++) {
    const header = headerAt(batch, index);
    for (const derived of derivedFrom(residuesAt(batch, index), derivation)) {
      next.add(derived, header, batch.samples?.[index]);
      if (next.length < BATCH_RESIDUES) continue;
      yield next.pack();
      next = new DerivedBatch();
    }
  }
  if (!next.isEmpty) yield next.pack();
}
