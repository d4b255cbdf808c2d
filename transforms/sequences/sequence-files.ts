// Several sequence files as one stream. Plain FASTA, which is most of what is searched, bypasses the byte streams:
// a small file is parsed at once, and a large one is a single block, which the scoring threads read for themselves.
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { asIoError, HmmstreamError, inFile } from '../../lib/base/errors.js';
import { firstHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { BatchJoiner } from '../../lib/formats/sequences/joiner.js';
import { ParseLog } from '../../lib/formats/sequences/parse-log.js';
import { compressionOf, unicodeEncoding } from '../../lib/formats/signatures.js';
import { inSample, type SequenceBatch } from '../../lib/sequences/batch.js';
import type { Derivation } from '../../lib/sequences/strands.js';
import { afterBlocks, outputsOf } from '../core/blocks.js';
import { type FileRange, readAddress, sliceAddress } from '../io/address.js';
import { inflateFile } from '../io/compression/gzip-input.js';
import { onDemand, type Source } from '../io/read-from.js';
import { type Bookmark, bookmarkBlock, type Bookmarking } from './bookmarks.js';
import { readGffWithDna } from './gff-with-dna.js';
import { createNotes, type ReadingOptions, sequenceReader } from './sequence-reader.js';
import { TargetBlock } from './target-block.js';

export interface SampleReading extends Pick<ReadingOptions, 'cds'> {
  name: string;
  derivation?: Derivation;
  /** The GFF3 file of its genes, if that is another file. */
  features?: Pick<Source, 'file' | 'open'>;
}

export interface SequenceFile extends Pick<Source, 'file' | 'open'> {
  /** If it has one, the file may be read without `open`. */
  path?: string | URL;
  /** The same, for a file that the caller holds open. */
  range?: FileRange;
  /** The only bytes at `path` that are to be read, as `open` gives them. */
  within?: Omit<FileRange, 'descriptor'>;
  /** Its format, if that is known of this file alone. */
  format?: ReadingOptions['format'];
  /** A block to give before its records, by which a later stage knows where they start. */
  opening?: TargetBlock;
  /** Its records, if it turns out to hold sequences that need no reading. */
  sequences?(): Promise<AsyncIterable<SequenceBatch> | undefined>;
  /** If the file is a sample: its name, and how it alone is read. */
  sample?: SampleReading;
}

export interface SequenceFilesOptions extends ReadingOptions {
  refusesEmptyFiles?: boolean;
  /** Told of the bytes that have been taken from the files, as they are stored. */
  onBytes?(count: number): void;
}

type Read = (source: Source) => Readable;
type Sequences = SequenceBatch | TargetBlock;

const SMALL_FILE_BYTES = 2 ** 19;
const HEAD_BYTES = 2 ** 12;

/** The streams that leave bookmarks, and where each starts. */
const starts = new WeakMap<Readable, Bookmark | undefined>();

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

/** The text of a small gzip file of one whole member. Any other is left to the streams, which say what is wrong. */
function inflatedAtOnce(stored: Buffer): Buffer | undefined {
  if (compressionOf(stored) !== 'gzip') return undefined;
  try {
    const length = stored.readUInt32LE(stored.length - 4);
    const text = length > 0 && length <= SMALL_FILE_BYTES ? gunzipSync(stored, { maxOutputLength: length }) : undefined;
    return text?.length === length ? text : undefined;
  } catch {
    return undefined;
  }
}

const ofSample = (sequences: Sequences, { name, derivation }: SampleReading): Sequences =>
  (sequences instanceof TargetBlock ? sequences.inSample(name, derivation) : inSample(sequences, name));

class FileReading {
  readonly #descriptors = new Set<number>();
  readonly #joiner = new BatchJoiner();
  /** What is to be made of the batches that wait to be joined. */
  #derivation?: Derivation;
  /** If it leaves bookmarks: the warnings so far, and the bytes of the files since the last bookmark. */
  #kept?: { warnings: string[]; bytes: number };

  constructor(
    private readonly options: SequenceFilesOptions, private readonly read: Read, private readonly outlet: Readable,
  ) {}

  async* records(files: readonly SequenceFile[]): AsyncGenerator<unknown> {
    const start = starts.get(this.outlet);
    this.#kept = starts.has(this.outlet) ? { warnings: [], bytes: 0 } : undefined;
    start?.warnings.forEach((message) => this.#warn(message));
    for (const [number, source] of files.entries()) {
      const size = (source.range ?? source.within)?.length ?? sizeOf(source.path);
      if (start && number < start.files) {
        this.options.onBytes?.(size);
        continue;
      }
      const isSmall = !source.within && size > 0 && size <= SMALL_FILE_BYTES;
      if (!isSmall || source.sample?.derivation !== this.#derivation) yield* this.#outputs(this.#joiner.drain());
      yield* this.#outputs(this.#bookmarkBefore(number, size));
      this.#derivation = source.sample?.derivation;
      const bookmarking: Bookmarking | undefined = this.#kept && {
        from: number === start?.files ? start.within : undefined,
        blockFor: (place) => bookmarkBlock(() => ({ ...this.#bookmark(number), within: place() })),
      };
      try {
        for await (const record of this.#file(source, size, isSmall, bookmarking)) yield* this.#outputs([record]);
      } catch (error) {
        throw inFile(asIoError(error, 'read'), source.file);
      }
    }
    yield* this.#outputs(this.#joiner.drain());
  }

  close(): void {
    for (const descriptor of this.#descriptors) this.#closeFile(descriptor);
  }

  #warn(message: string): void {
    this.#kept?.warnings.push(message);
    this.options.onWarning?.(message);
  }

  #bookmark(files: number): Bookmark {
    return { files, warnings: [...this.#kept?.warnings ?? []] };
  }

  /** Small files get one only now and then, since it ends their batch. */
  #bookmarkBefore(files: number, size: number): Sequences[] {
    if (!this.#kept) return [];
    const isDue = this.#kept.bytes > SMALL_FILE_BYTES;
    this.#kept.bytes = (isDue ? 0 : this.#kept.bytes) + size;
    return isDue ? [...this.#joiner.drain(), bookmarkBlock(() => this.#bookmark(files))] : [];
  }

  * #outputs(records: Sequences[]): Generator<unknown> {
    const derivation = this.#derivation;
    for (const record of records) {
      const isPlain = record instanceof TargetBlock || !derivation;
      yield* outputsOf(this.outlet, isPlain ? record : new TargetBlock({ batch: record, derivation }));
    }
  }

  async* #file(
    source: SequenceFile, size: number, isSmall: boolean, bookmarking?: Bookmarking,
  ): AsyncGenerator<Sequences> {
    // Warnings wait their turn behind those of earlier files, whose blocks may still be under way.
    const warnings: string[] = [];
    const { file, sample } = source;
    const cds = sample?.cds ?? this.options.cds;
    const options = { ...this.options, file, cds, onWarning: (message: string) => warnings.push(message) };
    options.format = source.format ?? options.format;
    if (source.opening) yield* [...this.#joiner.drain(), source.opening];
    const direct = isSmall ? this.#parseSmall(source, options) : this.#openLarge(source, size, options);
    let isEmpty = true;
    let hasBlocks = false;
    for await (const given of direct ?? await source.sequences?.() ?? this.#stream(source, options, bookmarking)) {
      const record = sample ? ofSample(given, sample) : given;
      const isBlock = record instanceof TargetBlock;
      isEmpty = false;
      hasBlocks ||= isBlock;
      yield* isSmall && !isBlock ? this.#joiner.add(record) : [...this.#joiner.drain(), record];
    }
    if (isEmpty && options.refusesEmptyFiles) throw new HmmstreamError('format', 'the file holds no sequence');
    if (!hasBlocks && warnings.length === 0) return;
    yield TargetBlock.afterwards(() => warnings.forEach((message) => this.#warn(message)));
  }

  #stream(
    { file, path, range, open, sample }: SequenceFile, options: SequenceFilesOptions, bookmarking?: Bookmarking,
  ): AsyncIterable<Sequences> {
    if (sample?.features) return readGffWithDna(sample.features, { file, open }, options);
    const inflating = { ...options, needsAccessPoints: bookmarking !== undefined };
    const text = inflateFile(range ?? path, inflating, bookmarking?.from?.point);
    return this.read({
      file,
      open: () => text ?? open().on('data', (chunk: Uint8Array) => options.onBytes?.(chunk.length)),
      reader: () => sequenceReader(options, this.outlet, text !== undefined, bookmarking),
    });
  }

  #parseSmall({ path, range }: SequenceFile, options: SequenceFilesOptions): Sequences[] | undefined {
    const stored = range ? readAddress(range) : readFileSync(path as string);
    const text = inflatedAtOnce(stored) ?? stored;
    if (!isPlainFasta(text.subarray(0, HEAD_BYTES), options)) return undefined;
    const { notes, report } = createNotes(options);
    const batcher = new FastaBatcher(notes);
    const batches = [...batcher.add(text), ...batcher.end()];
    options.onBytes?.(stored.length);
    report();
    return batches;
  }

  #openLarge(file: SequenceFile, length: number, options: SequenceFilesOptions): Sequences[] | undefined {
    const { path, range, within } = file;
    if (length === 0) return undefined;
    const descriptor = range?.descriptor ?? openSync(path as string, 'r');
    const address = range ?? { descriptor, start: within?.start ?? 0, length };
    if (!range) this.#descriptors.add(descriptor);
    const head = readAddress(sliceAddress(address, 0, HEAD_BYTES));
    if (!isPlainFasta(head, options)) return void this.#closeFile(descriptor);
    const { notes, report } = createNotes(options);
    options.onBytes?.(length);
    return [TargetBlock.ofText(address, new ParseLog(notes, options.file)), TargetBlock.afterwards(() => {
      this.#closeFile(descriptor);
      report();
    })];
  }

  #closeFile(descriptor: number): void {
    if (this.#descriptors.delete(descriptor)) closeSync(descriptor);
  }
}

/** Has a stream of `sequenceFiles` that has not been read leave bookmarks, and start from one that it left before. */
export const leaveBookmarks = (stream: Readable, from?: Bookmark): void => void starts.set(stream, from);

/** The sequences of the files in turn, each in its own format. Those of small files share batches. */
export function sequenceFiles(files: readonly SequenceFile[], options: SequenceFilesOptions): Readable {
  let reading: FileReading | undefined;
  const stream: Readable = onDemand(async function* (read) {
    yield* (reading = new FileReading(options, read, stream)).records(files);
  });
  return stream.once('close', () => afterBlocks(stream, () => reading?.close()));
}
