// Several sequence files as one stream. Plain FASTA, which is most of what is searched, bypasses the byte streams:
// a small file is parsed at once, and a large one is a single block, which the scoring threads read for themselves.
import { closeSync, openSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { asIoError, HmmstreamError, inFile } from '../../lib/base/errors.js';
import { firstHeader, isPlainlyFasta } from '../../lib/formats/sequences/fasta-cuts.js';
import { ParseLog } from '../../lib/formats/sequences/parse-log.js';
import { compressionOf, unicodeEncoding } from '../../lib/formats/signatures.js';
import { inSample, type SequenceBatch } from '../../lib/sequences/batch.js';
import type { Derivation } from '../../lib/sequences/strands.js';
import { afterBlocks, outputsOf } from '../core/blocks.js';
import { type FileRange, readAddress, sliceAddress } from '../io/address.js';
import { inflateFile } from '../io/compression/gzip-input.js';
import { onDemand, type Source } from '../io/read-from.js';
import { readStart } from '../io/read-start.js';
import { type Bookmark, bookmarkBlock, type Bookmarking } from './bookmarks.js';
import { readGffWithDna } from './gff-with-dna.js';
import { createNotes, type ReadingOptions, sequenceReader } from './sequence-reader.js';
import { inflatedAtOnce, SMALL_FILE_BYTES, SmallFiles } from './small-files.js';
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
  if (cds) return false;
  if (isPlainlyFasta(head, format)) return true;
  try {
    return !compressionOf(head) && !unicodeEncoding(head) && firstHeader(head, format) !== undefined;
  } catch (error) {
    if (error instanceof HmmstreamError) return false;
    throw error;
  }
}

const ofSample = (sequences: Sequences, { name, derivation }: SampleReading): Sequences =>
  (sequences instanceof TargetBlock ? sequences.inSample(name, derivation) : inSample(sequences, name));

class FileReading {
  readonly #descriptors = new Set<number>();
  readonly #small = new SmallFiles();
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
      const ended = !isSmall || source.sample?.derivation !== this.#derivation ? this.#small.drain() : [];
      // With thousands of small files, even to wait for nothing counts, as `yield*` does here.
      for (const output of this.#outputs([...ended, ...this.#bookmarkBefore(number, size)])) yield output;
      this.#derivation = source.sample?.derivation;
      try {
        if (source.opening) yield* this.#outputs([...this.#small.drain(), source.opening]);
        const parsed = isSmall && this.#parseSmall(source, size);
        if (parsed) for (const output of this.#outputs(parsed)) yield output;
        else yield* this.#file(source, size, isSmall, this.#bookmarking(number, start));
      } catch (error) {
        throw inFile(asIoError(error, 'read'), source.file);
      }
    }
    yield* this.#outputs(this.#small.drain());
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

  #bookmarking(files: number, start?: Bookmark): Bookmarking | undefined {
    return this.#kept && {
      from: files === start?.files ? start.within : undefined,
      blockFor: (place) => bookmarkBlock(() => ({ ...this.#bookmark(files), within: place() })),
    };
  }

  /** Small files get one only now and then, since it ends their batch. */
  #bookmarkBefore(files: number, size: number): Sequences[] {
    if (!this.#kept) return [];
    const isDue = this.#kept.bytes > SMALL_FILE_BYTES;
    this.#kept.bytes = (isDue ? 0 : this.#kept.bytes) + size;
    return isDue ? [...this.#small.drain(), bookmarkBlock(() => this.#bookmark(files))] : [];
  }

  * #outputs(records: Sequences[]): Generator<unknown> {
    const derivation = this.#derivation;
    for (const record of records) {
      const isPlain = record instanceof TargetBlock || !derivation;
      yield* outputsOf(this.outlet, isPlain ? record : new TargetBlock({ batch: record, derivation }));
    }
  }

  /** Warnings wait their turn behind those of earlier files, whose blocks may still be under way. */
  #inTurn(warnings: readonly string[]): TargetBlock {
    return TargetBlock.afterwards(() => warnings.forEach((message) => this.#warn(message)));
  }

  async* #file(
    source: SequenceFile, size: number, isSmall: boolean, bookmarking?: Bookmarking,
  ): AsyncGenerator<unknown> {
    const warnings: string[] = [];
    const { file, sample } = source;
    const cds = sample?.cds ?? this.options.cds;
    const options = { ...this.options, file, cds, onWarning: (message: string) => warnings.push(message) };
    options.format = source.format ?? options.format;
    const direct = isSmall ? undefined : this.#openLarge(source, size, options);
    let isEmpty = true;
    let hasBlocks = false;
    for await (const given of direct ?? await source.sequences?.() ?? this.#stream(source, options, bookmarking)) {
      const record = sample ? ofSample(given, sample) : given;
      const isBlock = record instanceof TargetBlock;
      isEmpty = false;
      hasBlocks ||= isBlock;
      yield* this.#outputs(isSmall && !isBlock ? this.#small.addBatch(record) : [...this.#small.drain(), record]);
    }
    if (isEmpty && options.refusesEmptyFiles) throw new HmmstreamError('format', 'the file holds no sequence');
    if (hasBlocks || warnings.length > 0) yield* this.#outputs([this.#inTurn(warnings)]);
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

  /** Undefined unless it is FASTA. */
  #parseSmall(source: SequenceFile, size: number): Sequences[] | undefined {
    const { options } = this;
    const { file, path, range, sample, format = options.format } = source;
    const stored = range ? readAddress(range) : readStart(path as string, size);
    const text = inflatedAtOnce(stored) ?? stored;
    if (!isPlainFasta(text.subarray(0, HEAD_BYTES), { format, cds: sample?.cds ?? options.cds })) return undefined;
    const { notes } = createNotes(options);
    const batches = this.#small.addFasta(text, notes, sample?.name);
    const warnings = notes.summary(file);
    options.onBytes?.(stored.length);
    return warnings.length > 0 ? [...batches, this.#inTurn(warnings)] : batches;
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
