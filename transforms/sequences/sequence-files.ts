// Several sequence files as one stream. Plain FASTA, which is most of what is searched, bypasses the byte streams:
// a small file is parsed at once, and a large one is only cut into pieces, for the scoring threads to read.
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { asIoError, HmmstreamError, inFile } from '../../lib/base/errors.js';
import { findHeader, firstHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { BatchJoiner } from '../../lib/formats/sequences/joiner.js';
import { Ledger } from '../../lib/formats/sequences/ledger.js';
import { compressionOf, unicodeEncoding } from '../../lib/formats/signatures.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { defaultThreadCount } from '../threads/thread-count.js';
import { afterwards, isPiece, parseHere, pieceOf, type PieceRecord, readExactly } from './pieces.js';
import { onDemand, type Source } from '../io/read-from.js';
import { createNotes, type ReadingOptions, sequenceReader } from './sequence-reader.js';

export interface SequenceFile extends Pick<Source, 'file' | 'open'> {
  /** If it has one, the file may be read without `open`. */
  path?: string | URL;
}

export interface SequenceFilesOptions extends ReadingOptions {
  /** The next stage is `score`, `translate` or `bothStrands`, which take pieces as well as batches. */
  forScoring?: boolean;
  refusesEmptyFiles?: boolean;
  /** Told of the bytes that have been taken from the files, as they are stored. */
  onBytes?(count: number): void;
}

type Read = (source: Source) => Readable;
type Records = AsyncGenerator<SequenceBatch | PieceRecord>;

const SMALL_FILE_BYTES = 2 ** 19;
const SMALLEST_PIECE_BYTES = 2 ** 19;
const LARGEST_PIECE_BYTES = 2 ** 22;
const HEAD_BYTES = 2 ** 12;
/** The next header is usually within the first of these, and is sought in the second among chromosomes. */
const PROBE_BYTES = [2 ** 12, 2 ** 20];

/** 0 for anything but a regular file. What is wrong with it shows when it is opened. */
function sizeOf(path?: string | URL): number {
  try {
    const status = path === undefined ? undefined : statSync(path);
    return status?.isFile() ? status.size : 0;
  } catch {
    return 0;
  }
}

/** What is wrong with a file that is not shows when it is read as a stream. */
function isPlainFasta(head: Buffer, { format, cds }: ReadingOptions): boolean {
  try {
    return !cds && !compressionOf(head) && !unicodeEncoding(head) && firstHeader(head, format) !== undefined;
  } catch (error) {
    if (error instanceof HmmstreamError) return false;
    throw error;
  }
}

function readAt(descriptor: number, start: number, length: number, into = Buffer.allocUnsafe(length)): Buffer {
  const bytes = into.subarray(0, length);
  readExactly(descriptor, bytes, start);
  return bytes;
}

/** Where the first record starts at `position` or later; else the end of the file. */
async function nextRecord(descriptor: number, position: number, size: number): Promise<number> {
  let [probe] = PROBE_BYTES;
  for (let at = position - 1, buffer; at < size - 1; at += probe - 1, probe = PROBE_BYTES[1]) {
    if (probe > PROBE_BYTES[0]) {
      buffer ??= Buffer.allocUnsafe(probe);
      await turn();
    }
    const found = findHeader(readAt(descriptor, at, Math.min(probe, size - at), buffer));
    if (found > 0) return at + found;
  }
  return size;
}

class FileReading {
  readonly #options: SequenceFilesOptions;
  readonly #read: Read;
  readonly #descriptors = new Set<number>();
  readonly #joiner = new BatchJoiner();

  constructor(options: SequenceFilesOptions, read: Read) {
    this.#options = options;
    this.#read = read;
  }

  async* records(files: readonly SequenceFile[]): Records {
    for (const source of files) {
      const size = sizeOf(source.path);
      const isSmall = size > 0 && size <= SMALL_FILE_BYTES;
      if (!isSmall) yield* this.#joiner.drain();
      try {
        for await (const record of this.#file(source, size, isSmall)) yield* this.#pass(record);
      } catch (error) {
        throw inFile(asIoError(error, 'read'), source.file);
      }
    }
    yield* this.#joiner.drain();
    // The stream ends, and so closes its files, only when the threads have read them.
    if (this.#descriptors.size === 0) return;
    let last: PieceRecord | undefined;
    const settled = new Promise<void>((resolve) => last = afterwards(resolve));
    yield* this.#pass(last as PieceRecord);
    await settled;
  }

  close(): void {
    for (const descriptor of this.#descriptors) this.#closeFile(descriptor);
  }

  async* #file(source: SequenceFile, size: number, isSmall: boolean): Records {
    // Warnings wait their turn behind those of earlier files, whose pieces may still be under way.
    const warnings: string[] = [];
    const options = { ...this.#options, file: source.file, onWarning: (message: string) => warnings.push(message) };
    const direct = isSmall ? this.#parseSmall(source, options) : this.#cutLarge(source, size, options);
    let isEmpty = true;
    let wasCut = false;
    for await (const record of direct ?? this.#stream(source, options)) {
      isEmpty = false;
      wasCut ||= isPiece(record);
      yield* isSmall && !isPiece(record) ? this.#joiner.add(record) : [...this.#joiner.drain(), record];
    }
    if (isEmpty && options.refusesEmptyFiles) throw new HmmstreamError('format', 'the file holds no sequence');
    if (!wasCut && warnings.length === 0) return;
    yield afterwards(() => warnings.forEach((message) => this.#options.onWarning?.(message)));
  }

  #pass(record: SequenceBatch | PieceRecord): Iterable<SequenceBatch | PieceRecord> {
    return isPiece(record) && !this.#options.forScoring ? parseHere(record) : [record];
  }

  #stream({ file, open }: SequenceFile, options: SequenceFilesOptions): AsyncIterable<SequenceBatch | PieceRecord> {
    return this.#read({
      file,
      open: () => open().on('data', (chunk: Uint8Array) => options.onBytes?.(chunk.length)),
      reader: () => sequenceReader(options, options.forScoring),
    });
  }

  #parseSmall({ path }: SequenceFile, options: SequenceFilesOptions): SequenceBatch[] | undefined {
    const text = readFileSync(path as string);
    if (!isPlainFasta(text.subarray(0, HEAD_BYTES), options)) return undefined;
    const { notes, report } = createNotes(options);
    const batcher = new FastaBatcher(notes);
    const batches = [...batcher.add(text), ...batcher.end()];
    options.onBytes?.(text.length);
    report();
    return batches;
  }

  #cutLarge({ path }: SequenceFile, size: number, options: SequenceFilesOptions): Records | undefined {
    if (size === 0) return undefined;
    const descriptor = openSync(path as string, 'r');
    this.#descriptors.add(descriptor);
    if (isPlainFasta(readAt(descriptor, 0, HEAD_BYTES), options)) return this.#pieces(descriptor, size, options);
    this.#closeFile(descriptor);
    return undefined;
  }

  /** Pieces are small near the start, while the gates know of few sequences, and near the end, to even out loads. */
  async* #pieces(descriptor: number, size: number, options: SequenceFilesOptions): Records {
    const { notes, report } = createNotes(options);
    const ledger = new Ledger(notes, options.file);
    const piecesUnderWay = 4 * defaultThreadCount();
    for (let start = 0, end; start < size; start = end) {
      const wanted = Math.floor(Math.min(start, size - start) / piecesUnderWay);
      const length = Math.min(Math.max(wanted, SMALLEST_PIECE_BYTES), LARGEST_PIECE_BYTES);
      end = await nextRecord(descriptor, start + length, size);
      options.onBytes?.(end - start);
      yield pieceOf({ descriptor, start }, end - start, ledger);
    }
    yield afterwards(() => {
      this.#closeFile(descriptor);
      report();
    });
  }

  #closeFile(descriptor: number): void {
    if (this.#descriptors.delete(descriptor)) closeSync(descriptor);
  }
}

/** The sequences of the files in turn, each in its own format. Those of small files share batches. */
export function sequenceFiles(files: readonly SequenceFile[], options: SequenceFilesOptions): Readable {
  let reading: FileReading;
  return onDemand((read) => (reading = new FileReading(options, read)).records(files))
    .once('close', () => reading.close());
}
