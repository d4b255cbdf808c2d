// The SSI index of a sequence file, as esl-sfetch has it. It may be far too large to hold, so it is searched in place.
import { HMMER3_INDEX_MAGIC } from '../models/signature.js';
import type { IndexEntry } from '../models/ssi.js';
import type { VerbatimFormat, VerbatimRecord } from './verbatim.js';

const HEADER_BYTES = 78, FILE_NUMBER_BYTES = 2;

/** What every line of residues has, but the last of a record, which has no more. */
export interface LineSize {
  bytes: number;
  residues: number;
}

export type Location = Required<Pick<IndexEntry, 'name' | 'offset' | 'dataOffset' | 'length'>>;

/** Gathers the entries of an index, and finds whether the lines are regular. */
export class IndexSurvey {
  readonly entries: IndexEntry[] = [];
  #size?: LineSize;
  #isRegular = true;
  #longestLast = 0;

  add(record: VerbatimRecord): void {
    let length = 0;
    let last: [number, number] | undefined;
    for (const line of record.lineSizes()) {
      if (last) {
        this.#size ??= { bytes: last[0], residues: last[1] };
        this.#isRegular &&= last[0] === this.#size.bytes && last[1] === this.#size.residues;
      }
      last = line;
      length += line[1];
    }
    this.#longestLast = Math.max(this.#longestLast, last?.[1] ?? 0);
    const { header: { name, accession }, offset, dataOffset } = record;
    // A piece of a header would keep all of it alive.
    this.entries.push({ name: Buffer.from(name).toString(), accession, offset, dataOffset, length });
  }

  /** The numbers of the index's file record. Numbered lines never count as regular. */
  layout({ code, flat }: VerbatimFormat): number[] {
    const { bytes = 0, residues = 0 } = this.#size ?? {};
    const isRegular = !flat && this.#isRegular && residues > 0 && this.#longestLast <= residues;
    return isRegular ? [code, 1, bytes, residues] : [code, 0, 0, 0];
  }
}

export interface SequenceIndex {
  lineSize?: LineSize;
  /** By name, or else by accession. */
  find(key: string): Location | undefined;
}

/** `read` gives bytes of the index, which has `size` in all. One that is damaged, or of another kind, gives nothing. */
export function openSequenceIndex(
  read: (at: number, length: number) => Buffer, size: number,
): SequenceIndex | undefined {
  const header = read(0, HEADER_BYTES);
  const isKnown = size >= HEADER_BYTES && header.readUInt32BE() === HMMER3_INDEX_MAGIC && header.readUInt32BE(8) === 8;
  if (!isKnown) return undefined;
  const wide = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64BE(at));
  const [file, names, accessions] = [0, 1, 2].map((section) => ({
    count: section === 0 ? header.readUInt16BE(12) : wide(header, 6 + 8 * section),
    keyBytes: header.readUInt32BE(30 + 4 * section),
    recordBytes: header.readUInt32BE(42 + 4 * section),
    start: wide(header, 54 + 8 * section),
  }));
  const fits = ({ count, keyBytes, recordBytes, start }: typeof names, valueBytes: number): boolean =>
    count === 0 || (recordBytes >= keyBytes + valueBytes && start + count * recordBytes <= size);
  const isWhole = file.count === 1 && fits(file, 16) && fits(names, FILE_NUMBER_BYTES + 24) && fits(accessions, 1);
  if (!isWhole) return undefined;
  const upToNul = (field: Buffer): Buffer => field.subarray(0, Math.max(field.indexOf(0), 0));

  /** What follows the key in its record. */
  function search({ count, keyBytes, recordBytes, start }: typeof names, key: Buffer): Buffer | undefined {
    for (let low = 0, high = count; low < high;) {
      const middle = Math.floor((low + high) / 2);
      const record = read(start + middle * recordBytes, recordBytes);
      const order = Buffer.compare(upToNul(record), key);
      if (order === 0) return record.subarray(keyBytes);
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  function byName(name: Buffer): Location | undefined {
    const found = search(names, name);
    if (!found) return undefined;
    const [offset, dataOffset, length] = [0, 8, 16].map((at) => wide(found, FILE_NUMBER_BYTES + at));
    return { name: name.toString(), offset, dataOffset, length };
  }

  function byAccession(accession: Buffer): Location | undefined {
    const name = search(accessions, accession);
    return name && byName(upToNul(name));
  }

  const layout = read(file.start + file.keyBytes, 16);
  const [isRegular, bytes, residues] = [4, 8, 12].map((at) => layout.readUInt32BE(at));
  return {
    lineSize: isRegular && residues > 0 ? { bytes, residues } : undefined,
    find: (key) => byName(Buffer.from(key)) ?? byAccession(Buffer.from(key)),
  };
}
