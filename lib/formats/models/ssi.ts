// SSI, the index of a model file: big-endian integers and fixed-width keys, sorted by their bytes.
// HMMER 3's form has the sections of HMMER 2's, with wider fields.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_INDEX_BYTES } from '../../base/limits.js';
import { decodeText } from '../../sequences/batch.js';
import { HMMER3_INDEX_MAGIC } from './signature.js';
import { demand } from './validate.js';

export type IndexForm = 'hmmer2' | 'hmmer3';

const MAGIC = { hmmer2: 0xf3f3e9b1, hmmer3: HMMER3_INDEX_MAGIC };
const WIDE_MODEL_OFFSETS = 1, WIDE_SECTION_OFFSETS = 2;
const HEADER_BYTES = { hmmer2: 54, hmmer3: 78 };
/** Past this size of model file, offsets take 8 bytes. Some builds of HMMER 2 cannot read those. */
const LARGEST_NARROW_FILE = 2_146_483_647;

export interface IndexEntry {
  name: string;
  accession?: string;
  /** Of the model's first byte. */
  offset: number;
  /** For a sequence: the offset of its first line of residues, and their number. */
  dataOffset?: number;
  length?: number;
}

export interface IndexedFile {
  /** Without its directory. */
  name: string;
  /** Only HMMER 2's form depends on these. */
  binary?: boolean;
  size?: number;
  /** For a file of sequences: the four numbers of its record. */
  layout?: number[];
}

/** The sections of an index, each in the order of its keys. */
export interface Index {
  names: { name: string; offset: number }[];
  accessions: { accession: string; name: string }[];
}

export function indexPath(modelPath: string): string {
  return `${modelPath}.ssi`;
}

export function indexForm(head: Buffer): IndexForm | undefined {
  return (['hmmer2', 'hmmer3'] as const).find((form) => head.length >= 4 && head.readUInt32BE() === MAGIC[form]);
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

/** Each later use of a name or an accession. */
export function repeatedKeys(entries: readonly IndexEntry[], kind: 'name' | 'accession'): string[] {
  const seen = new Set<string>();
  return entries.map((entry) => entry[kind] ?? '').filter((key) => key && seen.size === seen.add(key).size);
}

function fieldWidth(keys: string[]): number {
  return keys.reduce((width, key) => Math.max(width, Buffer.byteLength(key) + 1), 0);
}

export function formatIndex(entries: readonly IndexEntry[], file: IndexedFile, form: IndexForm = 'hmmer2'): Buffer {
  const names = sortedByKey(entries, ({ name }) => name);
  const withAccessions = entries.flatMap(({ name, accession }) => (accession ? [{ name, accession }] : []));
  const accessions = sortedByKey(withAccessions, ({ accession }) => accession);
  const isHmmer3 = form === 'hmmer3';
  const countWidth = isHmmer3 ? 8 : 4;
  const offsetWidth = isHmmer3 || needsWideOffsets(file.size ?? 0) ? 8 : 4;
  const widths = [[file.name], names.map(({ name }) => name), accessions.map(({ accession }) => accession)]
    .map(fieldWidth);
  const [fileWidth, nameWidth, accessionWidth] = widths;
  const recordSizes = [fileWidth + 16, nameWidth + 2 + countWidth + 2 * offsetWidth, accessionWidth + nameWidth];
  const namesAt = HEADER_BYTES[form] + recordSizes[0];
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
  put(4, MAGIC[form], ...isHmmer3 ? [0, offsetWidth] : [offsetWidth === 8 ? WIDE_MODEL_OFFSETS : 0]);
  put(2, 1);
  put(countWidth, names.length, accessions.length);
  put(4, ...widths, ...recordSizes);
  put(countWidth, HEADER_BYTES[form], namesAt, accessionsAt);
  put(fileWidth, file.name);
  put(4, ...file.layout ?? [file.binary && !isHmmer3 ? 1 : 0, 0, 0, 0]);
  for (const { name, offset, dataOffset = 0, length = 0 } of names) {
    put(nameWidth, name);
    put(2, 0);
    put(offsetWidth, offset, isHmmer3 ? dataOffset : offset);
    put(countWidth, length);
  }
  for (const { accession, name } of accessions) {
    put(accessionWidth, accession);
    put(nameWidth, name);
  }
  return bytes;
}

/** Checks the header. The sections are read only on request. */
function openIndex(bytes: Buffer): { offsets(): number[]; keys(): Index } {
  const form = indexForm(bytes);
  demand(form && bytes.length >= HEADER_BYTES[form], 'this is not an SSI index');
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

  let position = 4;
  const take = (width: number, count: number): number[] =>
    Array.from({ length: count }, () => number((position += width) - width, width));
  const [flags] = take(4, 1);
  const widthBy = (flag: number): number => (flags & flag ? 8 : 4);
  const offsetWidth = form === 'hmmer3' ? take(4, 1)[0] : widthBy(WIDE_MODEL_OFFSETS);
  demand(offsetWidth === 4 || offsetWidth === 8, damaged);
  // The number of files.
  position += 2;
  const [nameCount, accessionCount] = take(form === 'hmmer3' ? 8 : 4, 2);
  const [, nameWidth, accessionWidth, , nameSize, accessionSize] = take(4, 6);
  const [, namesAt, accessionsAt] = take(form === 'hmmer3' ? offsetWidth : widthBy(WIDE_SECTION_OFFSETS), 3);
  const names = records(namesAt, nameCount, nameSize, nameWidth + 2 + offsetWidth);
  const offsetOf = (at: number): number => {
    const offset = number(at + nameWidth + 2, offsetWidth);
    demand(Number.isSafeInteger(offset), damaged);
    return offset;
  };
  return {
    offsets: () => names.map(offsetOf),
    keys: () => ({
      names: names.map((at) => ({ name: key(at, nameWidth), offset: offsetOf(at) })),
      accessions: records(accessionsAt, accessionCount, accessionSize, accessionWidth + nameWidth)
        .map((at) => ({ accession: key(at, accessionWidth), name: key(at + accessionWidth, nameWidth) })),
    }),
  };
}

export function parseIndex(bytes: Buffer): Index {
  return openIndex(bytes).keys();
}

/** Where the models start, in the order of their names. It is much quicker than `parseIndex`. */
export function indexedOffsets(bytes: Buffer): number[] {
  return openIndex(bytes).offsets();
}
