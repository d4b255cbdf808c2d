// A plain sequence file, from which records and their parts are read by key: through its index, or else after one pass.
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import { indexPath } from '../../lib/formats/models/ssi.js';
import { type LineSize, type Location, openSequenceIndex } from '../../lib/formats/sequences/sequence-index.js';
import {
  RecordCutter, residuesIn, residueTable, type VerbatimFormat, VerbatimRecord,
} from '../../lib/formats/sequences/verbatim.js';
import type { SequenceHeader } from '../../lib/sequences/batch.js';
import { chooseDecoder } from '../io/decode-unicode.js';
import { chooseDecompressor } from '../io/decompress.js';
import { peek } from '../models/model-encoding.js';
import { verbatimFormat, type VerbatimSequence } from './read-verbatim.js';

const HEAD_BYTES = 2 ** 20;
/** Most records are short, so reads start small and double. */
const READ_BYTES = { first: 4096, most: 2 ** 20 };

export interface FetchedSequence {
  header: SequenceHeader;
  length: number;
  /** Residues, from 1 and with both ends. */
  part(from: number, to: number): string;
}

export function fetched(sequence: VerbatimSequence): FetchedSequence {
  const residues = sequence.residues();
  return { header: sequence.header, length: residues.length, part: (from, to) => residues.slice(from - 1, to) };
}

function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

export class SequenceStore {
  readonly #descriptor: number;
  readonly #table: Uint8Array;
  readonly #places = new Map<string, Pick<Location, 'offset'> & Partial<Location>>();
  /** Known only from an index that is no older than the file. */
  #lineSize?: LineSize;
  #latest?: { offset: number; sequence: FetchedSequence };

  /** Nothing for a file that can only be read as a stream: one that is compressed or encoded, or an alignment. */
  static open(path: string, stated?: Format): SequenceStore | undefined {
    const head = peek(path, 0, HEAD_BYTES);
    if ([chooseDecompressor, chooseDecoder].some((layer) => layer(head, true)?.length)) return undefined;
    const format = verbatimFormat(detectFormat(head, true, stated) as Format);
    return format && new SequenceStore(path, format);
  }

  private constructor(readonly path: string, readonly format: VerbatimFormat) {
    this.#descriptor = openSync(path, 'r');
    this.#table = residueTable(format);
  }

  * records(offset = 0): Generator<VerbatimRecord> {
    const cutter = new RecordCutter(this.format, {}, offset);
    for (let size = READ_BYTES.first; ; size = Math.min(2 * size, READ_BYTES.most)) {
      const chunk = readAt(this.#descriptor, offset, size);
      if (chunk.length === 0) return yield* cutter.end();
      yield* cutter.write(chunk);
      offset += chunk.length;
    }
  }

  /** Finds the keys, each a name or else an accession. It must come before the methods below. */
  locate(keys: ReadonlySet<string>): void {
    if (this.#locateByIndex(keys)) return;
    this.#places.clear();
    const unnamed = new Set(keys);
    for (const { header: { name, accession = '' }, offset } of this.records()) {
      if (unnamed.delete(name)) this.#places.set(name, { offset });
      if (keys.has(accession) && !this.#places.has(accession)) this.#places.set(accession, { offset });
      if (unnamed.size === 0) return;
    }
  }

  has(key: string): boolean {
    return this.#places.has(key);
  }

  record(key: string): VerbatimRecord {
    const [record] = this.records(this.#places.get(key)?.offset);
    return record;
  }

  /** Where the lines are regular, only those of a part are read. */
  sequence(key: string): FetchedSequence {
    const { offset, dataOffset, length } = this.#places.get(key) as Location;
    const whole = (): FetchedSequence => {
      if (this.#latest?.offset !== offset) this.#latest = { offset, sequence: fetched(this.record(key)) };
      return this.#latest.sequence;
    };
    const size = this.#lineSize;
    if (!size || this.format.flat) return whole();
    const head = readAt(this.#descriptor, offset, dataOffset - offset);
    const { header } = new VerbatimRecord(head, this.format, this.#table, offset);
    const part = (from: number, to: number): string => {
      const [first, end] = [Math.floor((from - 1) / size.residues), Math.ceil(to / size.residues)];
      const lines = readAt(this.#descriptor, dataOffset + first * size.bytes - 1, (end - first) * size.bytes + 1);
      // Easel's own index can call the lines regular though a record of one line is longer.
      if (lines.toString('latin1', 0, 1) !== '\n') return whole().part(from, to);
      const own = lines.includes('>') ? lines.subarray(0, lines.indexOf('>')) : lines;
      const before = first * size.residues;
      const residues = residuesIn(own, this.#table, header.name).slice(from - 1 - before, to - before);
      return residues.length > to - from ? residues : whole().part(from, to);
    };
    return { header, length, part };
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** False if there is no index, or it does not fit the file as that is now. */
  #locateByIndex(keys: ReadonlySet<string>): boolean {
    if (!existsSync(indexPath(this.path))) return false;
    const descriptor = openSync(indexPath(this.path), 'r');
    try {
      const { size, mtimeMs } = fstatSync(descriptor);
      const file = fstatSync(this.#descriptor);
      const index = openSequenceIndex((at, length) => readAt(descriptor, at, length), size);
      const isCurrent = mtimeMs >= file.mtimeMs;
      if (!index) return false;
      for (const key of keys) {
        const place = index.find(key);
        if (place ? place.dataOffset > file.size || !this.#startsAt(place) : !isCurrent) return false;
        if (place) this.#places.set(key, place);
      }
      if (isCurrent) this.#lineSize = index.lineSize;
      return true;
    } finally {
      closeSync(descriptor);
    }
  }

  #startsAt({ name, offset, dataOffset }: Location): boolean {
    if (dataOffset <= offset) return false;
    const text = readAt(this.#descriptor, offset, Math.min(dataOffset - offset, READ_BYTES.first)).toString();
    const { opening, flat } = this.format;
    const [own] = text.slice(opening.length).trimStart().split(flat ? /[\s;]/ : /\s/, 1);
    return text.startsWith(opening) && own === name;
  }
}
