// Reads the header of a gzip member (RFC 1952, §2.3) a byte at a time, since a name or a comment may be of any length.
import { extendByByte } from './checksum.js';

/** The fields in order, each with the flag that announces it and its size. Text runs to a zero. */
const FIELDS = [
  { name: 'fixed', flag: 0, size: 10 },
  { name: 'extraSize', flag: 4, size: 2 },
  { name: 'extra', flag: 4, size: 0 },
  { name: 'text', flag: 8, size: Infinity },
  { name: 'text', flag: 16, size: Infinity },
  { name: 'crc', flag: 2, size: 2 },
] as const;

const MAGIC = 0x8b1f;
const DEFLATE = 8;
const RESERVED_FLAGS = 0xe0;

/** How a member of BGZF starts (SAM specification, §4.1). The time and the system, here -1, may be anything. */
export const BGZF_START = [0x1f, 0x8b, DEFLATE, 4, -1, -1, -1, -1, -1, -1, 6, 0, 0x42, 0x43, 2, 0];

export const fitsBgzf = (byte: number, at: number): boolean => (BGZF_START[at] ?? -1) < 0 || BGZF_START[at] === byte;

/** A header as far as it has been read. */
export interface MemberHeader {
  length: number;
  field: number;
  /** The bytes that the field still lacks. */
  left: number;
  flags: number;
  /** The last two bytes, as a little-endian number. */
  word: number;
  crc: number;
  isBgzf: boolean;
}

export const emptyHeader = (): MemberHeader =>
  ({ length: 0, field: 0, left: FIELDS[0].size, flags: 0, word: 0, crc: 0, isBgzf: true });

export const isWhole = (header: MemberHeader): boolean => header.field === FIELDS.length;

/** Adds the next byte, and returns the damage that it shows, if any. */
export function addHeaderByte(header: MemberHeader, byte: number): string | undefined {
  const { name } = FIELDS[header.field];
  header.isBgzf &&= fitsBgzf(byte, header.length);
  header.word = (header.word >> 8) | (byte << 8);
  header.length++;
  if (name !== 'crc') header.crc = extendByByte(header.crc, byte);
  if (header.length === 2 && header.word !== MAGIC) return 'incorrect header check';
  if (header.length === 4) {
    if ((header.word & 0xff) !== DEFLATE) return 'unknown compression method';
    if (byte & RESERVED_FLAGS) return 'unknown header flags set';
    header.flags = byte;
  }
  header.left = name === 'text' && byte === 0 ? 0 : header.left - 1;
  if (name === 'crc' && header.left === 0 && header.word !== (header.crc & 0xffff)) return 'header crc mismatch';
  while (header.left === 0 && ++header.field < FIELDS.length) {
    const next = FIELDS[header.field];
    if (header.flags & next.flag) header.left = next.name === 'extra' ? header.word : next.size;
  }
  return undefined;
}
