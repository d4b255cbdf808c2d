// Checks each member's CRC-32 and length (RFC 1952, §2.3.1), from those of stretches that were inflated apart.

export interface Checksum {
  crc: number;
  length: number;
}

/** Consecutive text of one member. If the member ends with it, `trailer` is what the file states for the whole. */
export interface Stretch extends Checksum {
  trailer?: Checksum;
}

// Polynomials are kept as the CRC keeps them, with x⁰ in the highest bit.
const POLYNOMIAL = 0xedb88320;
const ONE = 0x80000000;
const X_TO_THE_EIGHTH = ONE >>> 8;

function multiply(first: number, second: number): number {
  let product = 0;
  for (; first !== 0; first <<= 1) {
    product ^= second & (first >> 31);
    second = (second >>> 1) ^ (POLYNOMIAL & -(second & 1));
  }
  return product;
}

/** For the few bytes of a header. */
export const extendByByte = (crc: number, byte: number): number => ~multiply(X_TO_THE_EIGHTH, ~crc ^ byte) >>> 0;

/** Each byte that follows a text multiplies that text's part of the CRC by x⁸. */
export function joinChecksums(first: Checksum, second: Checksum): Checksum {
  let { crc } = first;
  for (let [left, power] = [second.length, X_TO_THE_EIGHTH]; left > 0 && crc !== 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) crc = multiply(crc, power);
    power = multiply(power, power);
  }
  return { crc: (crc ^ second.crc) >>> 0, length: first.length + second.length };
}

export interface CheckState {
  /** Of the text so far of the open member. */
  member: Checksum;
  /** The length of the last member that ended. */
  lastLength: number;
}

const NO_TEXT: Checksum = { crc: 0, length: 0 };

/** Takes the stretches of a file in order. Its state is replaced and never changed, so a check can go on from it. */
export class MemberCheck {
  constructor(public state: CheckState = { member: NO_TEXT, lastLength: 0 }) {}

  /** Returns the damage, if a member ends that is not what its trailer states. */
  add(stretches: readonly Stretch[]): string | undefined {
    for (const stretch of stretches) {
      const { trailer } = stretch;
      const member = joinChecksums(this.state.member, stretch);
      if (trailer && trailer.crc !== member.crc) return 'incorrect data check';
      if (trailer && trailer.length !== member.length % 2 ** 32) return 'incorrect length check';
      this.state = trailer ? { member: NO_TEXT, lastLength: member.length } : { ...this.state, member };
    }
    return undefined;
  }
}
