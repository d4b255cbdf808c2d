// FASTA bytes to batches, through the SIMD scanner of lib/formats/sequences/assembly/fasta.entry.ts.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_HEADER_BYTES } from '../../base/limits.js';
import { BATCH_RESIDUES, type SequenceBatch } from '../../sequences/batch.js';
import { isHmmer3, wantsBases } from '../../sequences/dialect.js';
import { instantiate, reserve } from '../../simd/wasm.js';
import { type Batcher, checkSequenceLength, concatenate } from './batcher.js';
import { NOTE_KINDS, type Notes } from './notes.js';

type Variable = 'INPUT_BYTES' | 'FULL_BYTES' | 'MAX_RECORDS' | 'NOTES' | 'INPUT' | 'RESIDUES' | 'HEADERS'
  | 'RESIDUE_STARTS' | 'HEADER_STARTS' | 'MEMORY_BYTES'
  | 'residueCount' | 'headerBytes' | 'recordCount' | 'line' | 'recordLine' | 'foundNul' | 'isHmmer3' | 'wantsBases';

interface Kernel extends Record<Variable, { value: number }> {
  scan(length: number): number;
  endRecord(): void;
  emptyOutput(): void;
}

/**
 * The residues, or the headers, that the kernel has gathered. Record 0 is the one that was open when the
 * kernel was last emptied, and its earlier bytes are carried here.
 */
class Column {
  #carried: Uint8Array[] = [];
  carriedLength = 0;

  constructor(
    private readonly bytes: Uint8Array, private readonly starts: Uint32Array,
    private readonly used: { value: number }, private readonly recordCount: { value: number },
  ) {}

  start(record: number): number {
    if (record === 0) return 0;
    return record > this.recordCount.value ? this.used.value : this.starts[record - 1];
  }

  /** The length of record 0 so far. */
  get firstLength(): number {
    return this.carriedLength + this.start(1);
  }

  /** Copies out the records from `first` up to `end`. */
  take(first: number, end: number): { bytes: Uint8Array; offsets: Uint32Array } {
    const shift = this.carriedLength - this.start(first);
    const offsets = new Uint32Array(end - first + 1);
    for (let index = 1; index < end - first; index++) offsets[index] = this.starts[first + index - 1] + shift;
    offsets[end - first] = this.start(end) + shift;
    const bytes = concatenate([...this.#carried, this.bytes.subarray(this.start(first), this.start(end))]);
    this.#carried = [];
    this.carriedLength = 0;
    return { bytes, offsets };
  }

  /** Keeps what there is of the last record. */
  carry(): void {
    const piece = this.bytes.slice(this.start(this.recordCount.value), this.used.value);
    this.#carried.push(piece);
    this.carriedLength += piece.length;
  }
}

export class FastaBatcher implements Batcher<Uint8Array> {
  readonly #kernel = instantiate<Kernel>('fasta');
  readonly #notes: Notes;
  readonly #input: Uint8Array;
  readonly #noteTable: Float64Array;
  readonly #residues: Column;
  readonly #headers: Column;
  /** The line of record 0's header; 0 while there is no such record. */
  #carriedLine = 0;

  constructor(notes: Notes) {
    const kernel = this.#kernel;
    reserve(kernel.memory, kernel.MEMORY_BYTES.value);
    const { buffer } = kernel.memory;
    const column = (bytes: Variable, starts: Variable, used: Variable): Column => new Column(
      new Uint8Array(buffer, kernel[bytes].value), new Uint32Array(buffer, kernel[starts].value),
      kernel[used], kernel.recordCount,
    );
    this.#notes = notes;
    kernel.isHmmer3.value = Number(isHmmer3(notes.dialect));
    kernel.wantsBases.value = Number(wantsBases(notes.dialect));
    this.#input = new Uint8Array(buffer, kernel.INPUT.value, kernel.INPUT_BYTES.value);
    this.#noteTable = new Float64Array(buffer, kernel.NOTES.value, 3 * NOTE_KINDS.length);
    this.#residues = column('RESIDUES', 'RESIDUE_STARTS', 'residueCount');
    this.#headers = column('HEADERS', 'HEADER_STARTS', 'headerBytes');
  }

  * add(chunk: Uint8Array): Generator<SequenceBatch> {
    const kernel = this.#kernel;
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + this.#input.length);
      this.#input.set(piece);
      at += kernel.scan(piece.length);
      this.#check();
      const isFull = Math.max(kernel.residueCount.value, kernel.headerBytes.value) > kernel.FULL_BYTES.value;
      if (isFull || kernel.recordCount.value === kernel.MAX_RECORDS.value) yield* this.drain();
    }
  }

  drain(): SequenceBatch[] {
    const batches = this.#takeUpTo(this.#kernel.recordCount.value);
    this.#residues.carry();
    this.#headers.carry();
    this.#carriedLine = this.#kernel.recordLine.value;
    this.#kernel.emptyOutput();
    return batches;
  }

  * end(): Generator<SequenceBatch> {
    yield* this.add(Buffer.from('\n'));
    if (this.#kernel.recordLine.value === 0 && this.#noteTable[3 * NOTE_KINDS.indexOf('strayLine')] > 0) {
      throw new HmmstreamError('format', 'this is not FASTA: no line starts with ">"');
    }
    this.#kernel.endRecord();
    this.#passNotes();
    yield* this.#takeUpTo(this.#kernel.recordCount.value + 1);
  }

  #check(): void {
    if (this.#notes.strict) this.#passNotes();
    if (this.#kernel.foundNul.value) {
      throw new HmmstreamError('format', 'there is binary data among the residues', { line: this.#kernel.line.value });
    }
    // Only a record that outlasts a batch can be too long.
    const place = { line: this.#carriedLine };
    checkSequenceLength(this.#residues.firstLength, place);
    if (this.#headers.firstLength > MAX_HEADER_BYTES) {
      throw new HmmstreamError('limit', `the header is longer than the limit of ${MAX_HEADER_BYTES} bytes`, place);
    }
  }

  #passNotes(): void {
    const table = this.#noteTable;
    NOTE_KINDS
      .map((kind, at) => ({ kind, count: table[3 * at], line: table[3 * at + 1], code: table[3 * at + 2] }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => a.line - b.line)
      .forEach(({ kind, line, count, code }) => this.#notes.add(kind, line, count, code));
  }

  #takeUpTo(end: number): SequenceBatch[] {
    const first = this.#carriedLine > 0 ? 0 : 1;
    if (end <= first) return [];
    const standsAlone = end > 1 && this.#residues.firstLength > BATCH_RESIDUES / 4;
    return standsAlone ? [this.#take(0, 1), this.#take(1, end)] : [this.#take(first, end)];
  }

  #take(first: number, end: number): SequenceBatch {
    const { bytes, offsets } = this.#residues.take(first, end);
    const headers = { ...this.#headers.take(first, end), ...(isHmmer3(this.#notes.dialect) && { hmmer3: true }) };
    return { type: 'sequences', residues: bytes, offsets, headers };
  }
}
