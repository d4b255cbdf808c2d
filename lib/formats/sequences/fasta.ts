// FASTA bytes to batches, through the SIMD scanner of lib/formats/sequences/assembly/fasta.entry.ts.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_HEADER_BYTES, MAX_SEQUENCE_LENGTH } from '../../base/limits.js';
import { BATCH_RESIDUES, type SequenceBatch } from '../../sequences/batch.js';
import { isHmmer3, wantsBases } from '../../sequences/dialect.js';
import { instantiate, reserve } from '../../simd/wasm.js';
import { type Allocate, type Batcher, checkSequenceLength, concatenate } from './batcher.js';
import { NOTE_KINDS, type Notes } from './notes.js';

const LINE_END = Uint8Array.of(10);

type Variable = 'INPUT_BYTES' | 'FULL_BYTES' | 'NOTES' | 'INPUT' | 'RESIDUES' | 'HEADERS'
  | 'RESIDUE_STARTS' | 'HEADER_STARTS' | 'MEMORY_BYTES'
  | 'residueCount' | 'headerBytes' | 'recordCount' | 'line' | 'recordLine' | 'foundNul';

/** Fills a window with the input from `at` on. */
type Fill = (window: Uint8Array, at: number) => void;

/** End to end, with where each starts. */
interface Records {
  bytes: Uint8Array;
  offsets: Uint32Array;
}

interface Kernel extends Record<Variable, { value: number }> {
  memory: WebAssembly.Memory;
  reset(asHmmer3: boolean, asBases: boolean): void;
  scan(from: number, length: number): number;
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
  /** Where the next long record is gathered in place of `#carried`, if its size is known well enough. */
  #room?: Uint8Array;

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

  /** The records from `first` up to `end`: a copy, unless it may be lent. */
  take(first: number, end: number, lends: boolean, allocate?: Allocate): Records {
    const shift = this.carriedLength - this.start(first);
    const offsets = new Uint32Array(end - first + 1);
    offsets.set(this.starts.subarray(first, end - 1), 1);
    if (shift !== 0) for (let index = 1; index < end - first; index++) offsets[index] += shift;
    offsets[end - first] = this.start(end) + shift;
    const own = this.bytes.subarray(this.start(first), this.start(end));
    const bytes = lends && this.carriedLength === 0 ? own : this.#afterCarried(own, allocate);
    this.#carried = [];
    this.carriedLength = 0;
    return { bytes, offsets };
  }

  /** Keeps what there is of the last record. */
  carry(): void {
    const piece = this.bytes.subarray(this.start(this.recordCount.value), this.used.value);
    if (this.#room) this.#room.set(piece, this.carriedLength);
    else this.#carried.push(piece.slice());
    this.carriedLength += piece.length;
  }

  /** A copy of what has been carried, as one record. */
  copyCarried(): Records {
    const bytes = concatenate(this.#carried);
    return { bytes, offsets: Uint32Array.of(0, bytes.length) };
  }

  /** Makes room for the last record to grow by so much, so that a chromosome is not copied twice. */
  expect(moreBytes: number, allocate: Allocate): void {
    const most = this.carriedLength + moreBytes;
    if (this.#room || most > MAX_SEQUENCE_LENGTH) return;
    this.#room = new Uint8Array(allocate(most).buffer, 0, most);
    this.#room.set(concatenate(this.#carried.splice(0)));
  }

  #afterCarried(last: Uint8Array, allocate?: Allocate): Uint8Array {
    const room = this.#room;
    this.#room = undefined;
    room?.set(last, this.carriedLength);
    return room?.subarray(0, this.carriedLength + last.length) ?? concatenate([...this.#carried, last], allocate);
  }
}

/** Kernels whose input has ended. Making one costs more than reading a small file does. */
const idleKernels: Kernel[] = [];

function takeKernel(): Kernel {
  const kernel = idleKernels.pop() ?? instantiate<Kernel>('fasta');
  reserve(kernel.memory, kernel.MEMORY_BYTES.value);
  return kernel;
}

export class FastaBatcher implements Batcher<Uint8Array> {
  /** How many lines the input had, once it is closed. */
  lineCount = 0;
  readonly #kernel = takeKernel();
  #notes: Notes;
  readonly #lends: boolean;
  readonly #splits?: Allocate;
  readonly #input: Uint8Array;
  readonly #noteTable: Float64Array;
  readonly #residues: Column;
  readonly #headers: Column;
  /** The line of record 0's header; 0 while there is no such record. */
  #carriedLine = 0;

  /**
   * With `lends`, a batch is a view of the kernel's memory, which holds only until the next is asked for.
   * With `splits`, a long sequence is not gathered, but comes in batches that say it `continues`; unless they are
   * lent, in the memory that it gives.
   */
  constructor(notes: Notes, { lends = false, splits }: { lends?: boolean; splits?: Allocate } = {}) {
    const kernel = this.#kernel;
    const { buffer } = kernel.memory;
    const column = (bytes: Variable, starts: Variable, used: Variable): Column => new Column(
      new Uint8Array(buffer, kernel[bytes].value), new Uint32Array(buffer, kernel[starts].value),
      kernel[used], kernel.recordCount,
    );
    kernel.reset(isHmmer3(notes.dialect), wantsBases(notes.dialect));
    this.#notes = notes;
    this.#lends = lends;
    this.#splits = splits;
    this.#input = new Uint8Array(buffer, kernel.INPUT.value, kernel.INPUT_BYTES.value);
    this.#noteTable = new Float64Array(buffer, kernel.NOTES.value, 3 * NOTE_KINDS.length);
    this.#residues = column('RESIDUES', 'RESIDUE_STARTS', 'residueCount');
    this.#headers = column('HEADERS', 'HEADER_STARTS', 'headerBytes');
  }

  add(chunk: Uint8Array): Generator<SequenceBatch> {
    return this.#scan(chunk.length, (window, at) => window.set(chunk.subarray(at, at + window.length)));
  }

  /** Takes all the input there is: `length` bytes, which `fill` puts straight into the kernel's memory. */
  read(length: number, fill: Fill, allocate: Allocate = Buffer.allocUnsafeSlow): Generator<SequenceBatch> {
    return this.#scan(length, (window, at) => {
      // An open record has bytes in the kernel, and may have all the rest of the input.
      const open = this.#kernel.residueCount.value + length - at + 1;
      if (this.#residues.carriedLength > BATCH_RESIDUES) this.#residues.expect(open, allocate);
      fill(window, at);
    });
  }

  * #scan(length: number, fill: Fill): Generator<SequenceBatch> {
    const kernel = this.#kernel;
    for (let at = 0; at < length; at += this.#input.length) {
      const window = this.#input.subarray(0, Math.min(length - at, this.#input.length));
      fill(window, at);
      for (let scanned = 0; scanned < window.length;) {
        scanned = kernel.scan(scanned, window.length);
        this.#check();
        if (scanned < window.length) yield* this.#takeAll();
      }
      if (Math.max(kernel.residueCount.value, kernel.headerBytes.value) > kernel.FULL_BYTES.value) yield* this.drain();
    }
  }

  drain(): SequenceBatch[] {
    const open = this.#kernel.recordCount.value;
    const [batches, residues] = [this.#takeUpTo(open), this.#residues];
    const isLong = residues.carriedLength + residues.start(open + 1) - residues.start(open) > BATCH_RESIDUES / 4;
    const part = this.#splits && isLong && residues.take(open, open + 1, this.#lends, this.#splits);
    if (!part) residues.carry();
    this.#headers.carry();
    this.#carriedLine = this.#kernel.recordLine.value;
    this.#kernel.emptyOutput();
    return part ? [...batches, { ...this.#batchOf(part, this.#headers.copyCarried()), continues: true }] : batches;
  }

  /** Ends a whole file. */
  * end(): Generator<SequenceBatch> {
    this.#checkHasRecord();
    yield* this.close();
  }

  /**
   * Takes a whole file, whose lines and notes are its own, and whose records share batches with those of the files
   * before it. Gives the batches that are full, and the number of records that wait for the next file or `close`.
   */
  addFile(text: Uint8Array, notes: Notes): { batches: SequenceBatch[]; waiting: number } {
    const kernel = this.#kernel;
    this.#notes = notes;
    const batches = [...this.add(text), ...this.add(LINE_END)];
    this.#checkHasRecord();
    kernel.endRecord();
    this.#passNotes();
    const counts = [kernel.residueCount.value, kernel.headerBytes.value, kernel.recordCount.value];
    kernel.reset(isHmmer3(notes.dialect), wantsBases(notes.dialect));
    [kernel.residueCount.value, kernel.headerBytes.value, kernel.recordCount.value] = counts;
    return { batches, waiting: counts[2] + Number(this.#carriedLine > 0) };
  }

  /** Ends a part of a file. */
  * close(): Generator<SequenceBatch> {
    this.lineCount = this.#kernel.line.value - 1;
    yield* this.add(LINE_END);
    this.#kernel.endRecord();
    this.#passNotes();
    yield* this.#takeAll();
    idleKernels[0] = this.#kernel;
  }

  #checkHasRecord(): void {
    if (this.#kernel.recordLine.value === 0 && this.#noteTable[3 * NOTE_KINDS.indexOf('strayLine')] > 0) {
      throw new HmmstreamError('format', 'this is not FASTA: no line starts with ">"');
    }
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
    if (NOTE_KINDS.every((_, at) => table[3 * at] === 0)) return;
    NOTE_KINDS
      .map((kind, at) => ({ kind, count: table[3 * at], line: table[3 * at + 1], code: table[3 * at + 2] }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => a.line - b.line)
      .forEach(({ kind, line, count, code }) => this.#notes.add(kind, line, count, code));
  }

  /** Called between two records. */
  #takeAll(): SequenceBatch[] {
    const batches = this.#takeUpTo(this.#kernel.recordCount.value + 1);
    this.#carriedLine = 0;
    this.#kernel.emptyOutput();
    return batches;
  }

  #takeUpTo(end: number): SequenceBatch[] {
    const first = this.#carriedLine > 0 ? 0 : 1;
    if (end <= first) return [];
    const standsAlone = end > 1 && this.#residues.firstLength > BATCH_RESIDUES / 4;
    return standsAlone ? [this.#take(0, 1), this.#take(1, end)] : [this.#take(first, end)];
  }

  #take(first: number, end: number): SequenceBatch {
    return this.#batchOf(this.#residues.take(first, end, this.#lends), this.#headers.take(first, end, this.#lends));
  }

  #batchOf({ bytes, offsets }: Records, lines: Records): SequenceBatch {
    const headers = isHmmer3(this.#notes.dialect) ? { ...lines, hmmer3: true } : lines;
    return { type: 'sequences', residues: bytes, offsets, headers };
  }
}
