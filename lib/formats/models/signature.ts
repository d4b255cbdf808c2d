// What the first bytes of a model file say about it.
import { HmmstreamError } from '../../base/errors.js';

/** The last byte of a binary model's magic number tells the version of HMMER. */
export const MODEL_MAGIC = 0xe8ededb5;
const HMMER1_MAGIC = [0xe8ededb1, 0xe8ededb2, 0xe8ededb3, 0xe8ededb4];
/** By the letter of the format. */
export const HMMER3_MAGIC = {
  a: 0xe8ededb6, b: 0xe8ededb7, c: 0xe8ededb8, d: 0xe8ededb9, e: 0xe8ededb0, f: 0xe8ededba,
};
/** Of a pressed library's `.h3f` and `.h3p`, and of HMMER 3's index. */
export const FILTER_MAGIC = 0xb3e6e6f3, PROFILE_MAGIC = 0xb3e6f0f3, HMMER3_INDEX_MAGIC = 0xd3d3c9b3;

/** How far the first model may lie behind comments. */
export const COMMENT_BYTES = 65_536;
const FIRST_WORD_BYTES = 'HMMER2.0'.length;

export type ByteOrder = 'little-endian' | 'big-endian';
/** A byte order stands for HMMER 2's binary format. */
export type ModelEncoding = 'ascii' | 'hmmer3' | 'hmmer3-binary' | ByteOrder;

const magicNumbers = (head: Buffer): number[] => (head.length < 4 ? [] : [head.readUInt32LE(), head.readUInt32BE()]);

/** Throws if the file holds models in a form that cannot be read. */
export function refuseForeignModel(head: Buffer): void {
  const hasMagic = (numbers: number[]): boolean => magicNumbers(head).some((magic) => numbers.includes(magic));
  let reason: string | undefined;
  if (hasMagic(HMMER1_MAGIC)) reason = 'this is a binary HMMER 1 model; convert it with HMMER 2\'s hmmconvert';
  if (hasMagic([FILTER_MAGIC, PROFILE_MAGIC, HMMER3_INDEX_MAGIC])) {
    reason = 'this is an index or a table of a HMMER 3 library; give the library\'s name without this ending';
  }
  if (reason) throw new HmmstreamError('format', reason);
}

/** Undefined unless a binary model starts here. */
export function binarySignature(head: Buffer): { order: ByteOrder; hmmer3Version?: string } | undefined {
  for (const [place, magic] of magicNumbers(head).entries()) {
    const hmmer3Version = Object.entries(HMMER3_MAGIC).find(([, known]) => known === magic)?.[0];
    if (hmmer3Version || magic === MODEL_MAGIC) return { order: place ? 'big-endian' : 'little-endian', hmmer3Version };
  }
  return undefined;
}

const pastComments = (head: Buffer): string =>
  head.toString('latin1', 0, COMMENT_BYTES).replace(/^(?:\s*#[^\r\n]*)*\s*/, '');

/** Whether the head holds too little but comments to tell if a model follows. */
export function isInComments(head: Buffer): boolean {
  return head.length < COMMENT_BYTES && head.includes('#') && pastComments(head).length < FIRST_WORD_BYTES;
}

/** The encoding of a model file, or undefined for any other file. */
export function modelEncoding(head: Buffer): ModelEncoding | undefined {
  const binary = binarySignature(head);
  if (binary) return binary.hmmer3Version ? 'hmmer3-binary' : binary.order;
  const start = pastComments(head);
  if (start.startsWith('HMMER2.0')) return 'ascii';
  return start.startsWith('HMMER3/') ? 'hmmer3' : undefined;
}

export function isBinary(encoding: ModelEncoding): boolean {
  return encoding !== 'ascii' && encoding !== 'hmmer3';
}
