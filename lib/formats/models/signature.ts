// What the first bytes of a model file say about it.
import { HmmstreamError } from '../../base/errors.js';
import { SIGNATURE_BYTES } from '../signatures.js';

/** The last byte of a binary model's magic number tells the version of HMMER. */
export const MODEL_MAGIC = 0xe8ededb5;
const HMMER1_MAGIC = [0xe8ededb1, 0xe8ededb2, 0xe8ededb3, 0xe8ededb4];
const HMMER3_MAGIC = [0xe8ededb0, 0xe8ededb6, 0xe8ededb7, 0xe8ededb8, 0xe8ededb9, 0xe8ededba];

export type ByteOrder = 'little-endian' | 'big-endian';
export type ModelEncoding = 'ascii' | 'hmmer3' | ByteOrder;

const magicNumbers = (head: Buffer): number[] => (head.length < 4 ? [] : [head.readUInt32LE(), head.readUInt32BE()]);

/** Throws if the file holds models in a form that cannot be read. */
export function refuseForeignModel(head: Buffer): void {
  const hasMagic = (numbers: number[]): boolean => magicNumbers(head).some((magic) => numbers.includes(magic));
  let reason: string | undefined;
  if (hasMagic(HMMER1_MAGIC)) reason = 'this is a binary HMMER 1 model; convert it with HMMER 2\'s hmmconvert';
  if (hasMagic(HMMER3_MAGIC)) reason = 'this is a pressed (binary) HMMER 3 model; give the text file it was made from';
  if (reason) throw new HmmstreamError('format', reason);
}

/** The encoding of a model file, or undefined for any other file. */
export function modelEncoding(head: Buffer): ModelEncoding | undefined {
  const [little, big] = magicNumbers(head);
  if (little === MODEL_MAGIC) return 'little-endian';
  if (big === MODEL_MAGIC) return 'big-endian';
  const start = head.toString('latin1', 0, SIGNATURE_BYTES).trimStart();
  if (start.startsWith('HMMER2.0')) return 'ascii';
  return start.startsWith('HMMER3/') ? 'hmmer3' : undefined;
}

export function isBinary(encoding: ModelEncoding | undefined): encoding is ByteOrder {
  return encoding === 'little-endian' || encoding === 'big-endian';
}
