// What the readers and the writers of models must agree on.
import { printable } from '../../base/text.js';
import type { CutoffName, SpecialMoves } from '../../model/model.js';
import type { ByteOrder } from './signature.js';

export const SPECIAL_ORDER: readonly (keyof SpecialMoves)[] = ['nb', 'nn', 'ec', 'ej', 'ct', 'cc', 'jb', 'jj'];
export const CUTOFF_ORDER: readonly CutoffName[] = ['ga', 'tc', 'nc'];
export const STATISTICS_ORDER = ['msv', 'viterbi', 'forward'] as const;

export function specialMoves(values: ArrayLike<number>): SpecialMoves {
  return Object.fromEntries(SPECIAL_ORDER.map((move, index) => [move, values[index]])) as unknown as SpecialMoves;
}

/** The bits of a binary model's flags, which say what optional fields it has. */
export const FLAGS = {
  description: 0x2, reference: 0x4, structure: 0x8, probabilities: 0x20, calibration: 0x80, map: 0x100,
  accession: 0x200, ga: 0x400, tc: 0x800, nc: 0x1000,
};

/** The flags of the fields that are defined. */
export function flagsOf(bits: Record<string, number>, fields: Record<string, unknown>): number {
  return Object.entries(bits).reduce((flags, [key, bit]) => (fields[key] === undefined ? flags : flags | bit), 0);
}

export const HMMER3_ALPHABET_CODES = { rna: 1, dna: 2, amino: 3 };
export const ALPHABET_CODES = { nucleic: 2, amino: 3 };

const IS_LITTLE_ENDIAN = new Uint8Array(Uint32Array.of(1).buffer)[0] === 1;

/** Turns 32-bit words between this machine's byte order and `order`, in place. */
export function reorder(words: Buffer, order: ByteOrder): Buffer {
  return IS_LITTLE_ENDIAN === (order === 'little-endian') ? words : words.swap32();
}

/** The lines of an ASCII header. A tag without a value is left out. */
export function taggedLines(tags: [tag: string, value: string | number | boolean | undefined][]): string[] {
  const shown = (value: unknown): string => (value === true ? 'yes' : value === false ? 'no' : printable(`${value}`));
  return tags.filter(([, value]) => value !== undefined).map(([tag, value]) => tag.padEnd(6) + shown(value));
}

/** A character of annotation is a field of its line, so it cannot be blank. */
export function markAt(annotation: string | undefined, index: number): string {
  return printable(annotation?.[index] ?? '').trim() || '-';
}
