// SSI, HMMER 2's index of a model file: big-endian integers and fixed-width keys, sorted by their bytes.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_INDEX_BYTES } from '../../base/limits.js';
import { decodeText } from '../../sequences/batch.js';
import { demand } from './validate.js';

const MAGIC = 0xf3f3e9b1;
const WIDE_MODEL_OFFSETS = 1, WIDE_SECTION_OFFSETS = 2;
const HEADER_BYTES = 54;
/** Past this size of model file, offsets take 8 bytes. Some builds of HMMER 2 cannot read those. */
const LARGEST_NARROW_FILE = 2_146_483_647;

export interface IndexEntry {
  name: string;
  accession?: string;
  /** Of the model's first byte. */
  offset: number;
}

export interface IndexedFile {
  /** Without its directory. */
  name: string;
  binary: boolean;
  size: number;
}

/** The sections of an index, each in the order of its keys. */
export interface Index {
  names: { name: string; offset: number }[];
  accessions: { accession: string; name: string }[];
}

export function indexPath(modelPath: string): string {
  return `${modelPath}.ssi`;
}

export function needsWideOffsets(fileSize: number): boolean {
  return fileSize > LARGEST_NARROW_FILE;
}

export function checkIndexSize(bytes: number): void {
  if (bytes <= MAX_INDEX_BYTES) return;
  throw new HmmstreamError('limit', `the index takes ${bytes} bytes; the limit is ${MAX_INDEX_BYTES}`);
}

/** A copy in the index's order. Equal keys stay in the order given. */
export function sortedByKey<T>(items: readonly T[], key: (item: T) => string): T[] {
  return items.map((item) => ({ item, bytes: Buffer.from(key(item)) }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes))
    .map(({ item }) => item);
}

function fieldWidth(keys: string[]): number {
  return keys.reduce((width, key) => Math.max(width, Buffer.byteLength(key) + 1), 0);
}

export function formatIndex(entries: readonly IndexEntry[], file: IndexedFile): Buffer {
  const names = sortedByKey(entries, ({ name }) => name);
  const withAccessions = entries.flatMap(({ name, accession }) => (accession ? [{ name, accession }] : []));
  const accessions = sortedByKey(withAccessions, ({ accession }) => accession);
  const isWide = needsWideOffsets(file.size);
  const offsetWidth = isWide ? 8 : 4;
  const widths = [[file.name], names.map(({ name }) => name), accessions.map(({ accession }) => accession)]
    .map(fieldWidth);
  const [fileWidth, nameWidth, accessionWidth] = widths;
  const recordSizes = [fileWidth + 16, nameWidth + 6 + 2 * offsetWidth, accessionWidth + nameWidth];
  const namesAt = HEADER_BYTES + recordSizes[0];
  const accessionsAt = namesAt + names.length * recordSizes[1];
  const size = accessionsAt + accessions.length * recordSizes[2];
  checkIndexSize(size);

  const bytes = Buffer.alloc(size);
  let at = 0;
  const put = (width: number, ...values: (number | string)[]): void => values.forEach((value) => {
    if (typeof value === 'string') bytes.write(value, at);
    else if (width === 8) bytes.writeBigUInt64BE(BigInt(value), at);
    else bytes.writeUIntBE(value, at, width);
    at += width;
  });
  put(4, MAGIC, isWide ? WIDE_MODEL_OFFSETS : 0);
  put(2, 1);
  put(4, names.length, accessions.length, ...widths, ...recordSizes, HEADER_BYTES, namesAt, accessionsAt);
  put(fileWidth, file.name);
  put(4, Number(file.binary), 0, 0, 0);
  for (const { name, offset } of names) {
    put(nameWidth, name);
    put(2, 0);
    put(offsetWidth, offset, offset);
    put(4, 0);
  }
  for (const { accession, name } of accessions) {
    put(accessionWidth, accession);
    put(nameWidth, name);
  }
  return bytes;
}

export function parseIndex(bytes: Buffer): Index {
  demand(bytes.length >= HEADER_BYTES && bytes.readUInt32BE() === MAGIC, 'this is not an SSI index');
  const damaged = 'the index is cut short or damaged';
  const number = (at: number, width = 4): number => {
    demand(at + width <= bytes.length, damaged);
    return width === 8 ? Number(bytes.readBigUInt64BE(at)) : bytes.readUInt32BE(at);
  };
  const key = (at: number, width: number): string => {
    const field = bytes.subarray(at, at + width);
    demand(field.includes(0), damaged);
    return decodeText(field, 0, field.indexOf(0));
  };
  /** Where each record starts. Nothing is allocated for records that the file is too small to hold. */
  const records = (start: number, count: number, size: number, leastSize: number): number[] => {
    demand(count === 0 || (size >= leastSize && size > 0 && start + count * size <= bytes.length), damaged);
    return Array.from({ length: count }, (_, index) => start + index * size);
  };

  const offsetWidth = number(4) & WIDE_MODEL_OFFSETS ? 8 : 4;
  const sectionWidth = number(4) & WIDE_SECTION_OFFSETS ? 8 : 4;
  const [nameCount, accessionCount, , nameWidth, accessionWidth, , nameSize, accessionSize]
    = Array.from({ length: 8 }, (_, index) => number(10 + 4 * index));
  const [namesAt, accessionsAt] = [1, 2].map((section) => number(42 + section * sectionWidth, sectionWidth));
  return {
    names: records(namesAt, nameCount, nameSize, nameWidth + 2 + offsetWidth).map((at) => {
      const offset = number(at + nameWidth + 2, offsetWidth);
      demand(Number.isSafeInteger(offset), damaged);
      return { name: key(at, nameWidth), offset };
    }),
    accessions: records(accessionsAt, accessionCount, accessionSize, accessionWidth + nameWidth)
      .map((at) => ({ accession: key(at, accessionWidth), name: key(at + accessionWidth, nameWidth) })),
  };
}
