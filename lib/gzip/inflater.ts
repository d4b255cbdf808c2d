// Walks through the members and blocks of a gzip file (RFC 1952 and 1951), from any point and to any point.
import type { Input } from './input.js';
import { kernel, STATUSES } from './kernel.js';
import { addHeaderByte, emptyHeader, isWhole, type MemberHeader } from './member-header.js';
import type { Output } from './output.js';

/** What comes next in the file. `member` is a member, padding or the end. */
type Part
  = | { name: 'member' | 'block' | 'trailer' | 'padding' }
    | { name: 'header'; header: MemberHeader }
    | { name: 'stored'; bytesLeft: number; isLast: boolean }
    | { name: 'coded'; codeLengths: Uint8Array; isLast: boolean };

/** A point in a gzip file: with the window of text before it, all that any thread needs to go on from there. */
export interface Cursor {
  bit: number;
  next: Part;
  /** Of the last member whose header has been seen. */
  isBgzf?: boolean;
}

export const fileStart = (): Cursor => ({ bit: 0, next: { name: 'header', header: emptyHeader() } });

/** Why the walk ended, unless for damage: at an entry point, for want of input, or for want of room. */
const PAUSES = ['entry', 'starved', 'full'] as const;
export type Pause = typeof PAUSES[number];

export interface Ending {
  cursor: Cursor;
  pause?: Pause;
  damage?: string;
}

const [STORED, FIXED, DYNAMIC] = [0, 1, 2];
const TRAILER_BYTES = 8;

/** Each step returns one of the kernel's statuses, a pause or other damage. */
class Inflater {
  readonly #kernel = kernel();
  readonly #input: Input;
  readonly #output: Output;
  readonly #stopBit: number;
  #next: Part;
  #isBgzf?: boolean;
  #hasFixedTables = false;

  constructor(input: Input, output: Output, from: Omit<Cursor, 'bit'>, stopBit: number) {
    [this.#input, this.#output, this.#stopBit] = [input, output, stopBit];
    this.#next = from.next.name === 'header' ? { name: 'header', header: { ...from.next.header } } : { ...from.next };
    this.#isBgzf = from.isBgzf;
    if (from.next.name !== 'coded') return;
    this.#kernel.codeLengths.set(from.next.codeLengths);
    this.#kernel.run.makeBlockCodes();
    this.#kernel.run.makeTables();
  }

  run(): Ending {
    let status = this.#step();
    while (this.#canGoOn(status)) status = this.#step();
    this.#output.send();
    const next = this.#next;
    if (next.name === 'coded') next.codeLengths = next.codeLengths.slice();
    const cursor = { bit: this.#input.bit, next, isBgzf: this.#isBgzf };
    const pause = PAUSES.find((name) => name === status);
    return pause ? { cursor, pause } : { cursor, damage: status };
  }

  #canGoOn(status: string): boolean {
    if (status === 'starved') return this.#input.refill();
    return status === 'full' ? this.#output.makeRoom() : status === 'done';
  }

  #step(): string {
    const next = this.#next;
    switch (next.name) {
      case 'member': return this.#startMember();
      case 'header': return this.#readHeader(next.header);
      case 'block': return this.#startBlock();
      case 'stored': return this.#copyStored(next);
      case 'coded': return this.#endBlock(this.#output.decode(), next.isLast);
      case 'trailer': return this.#readTrailer();
      case 'padding': return this.#skipPadding();
    }
  }

  #moveTo(next: Part): string {
    this.#next = next;
    return 'done';
  }

  #startMember(): string {
    if (this.#isBgzf && this.#input.bit >= this.#stopBit) return 'entry';
    if (this.#input.bitsLeft < 8) return 'starved';
    return this.#moveTo(this.#input.peek(8) === 0 ? { name: 'padding' } : { name: 'header', header: emptyHeader() });
  }

  #readHeader(header: MemberHeader): string {
    while (!isWhole(header)) {
      if (this.#input.bitsLeft < 8) return 'starved';
      const damage = addHeaderByte(header, this.#input.peek(8));
      if (damage) return damage;
      this.#input.skip(8);
    }
    this.#isBgzf = header.isBgzf;
    return this.#moveTo({ name: 'block' });
  }

  #startBlock(): string {
    const { run, codeLengths } = this.#kernel;
    if (this.#input.bitsLeft < 3) return 'starved';
    const [isLast, type] = [this.#input.peek(1) === 1, this.#input.peek(3) >> 1];
    if (type === STORED) return this.#startStored(isLast);
    if (type === DYNAMIC) {
      if (!this.#isBgzf && this.#input.bit >= this.#stopBit) return 'entry';
      const status = STATUSES[run.readDynamicHeader()];
      if (status !== 'done') return status;
      run.makeTables();
    } else if (type === FIXED) {
      this.#input.skip(3);
      if (!this.#hasFixedTables) {
        run.setFixedLengths();
        run.makeBlockCodes();
        run.makeTables();
      }
    } else {
      return 'invalid block type';
    }
    this.#hasFixedTables = type === FIXED;
    return this.#moveTo({ name: 'coded', codeLengths, isLast });
  }

  #startStored(isLast: boolean): string {
    const bitsToLengths = 8 * Math.ceil((this.#input.bit + 3) / 8) - this.#input.bit;
    if (this.#input.bitsLeft < bitsToLengths + 32) return 'starved';
    this.#input.skip(bitsToLengths);
    const { bytes } = this.#input;
    const bytesLeft = bytes.readUInt16LE(0);
    this.#input.skip(32);
    if (bytesLeft + bytes.readUInt16LE(2) !== 0xffff) return 'invalid stored block lengths';
    return this.#moveTo({ name: 'stored', bytesLeft, isLast });
  }

  #copyStored(block: { bytesLeft: number; isLast: boolean }): string {
    const text = this.#input.bytes.subarray(0, block.bytesLeft);
    const copied = this.#output.copy(text);
    this.#input.skip(8 * copied);
    block.bytesLeft -= copied;
    if (copied < text.length) return 'full';
    return this.#endBlock(block.bytesLeft > 0 ? 'starved' : 'done', block.isLast);
  }

  #endBlock(status: string, isLast: boolean): string {
    if (status !== 'done') return status;
    if (isLast) this.#input.skipToByte();
    return this.#moveTo({ name: isLast ? 'trailer' : 'block' });
  }

  #readTrailer(): string {
    const { bytes } = this.#input;
    if (bytes.length < TRAILER_BYTES) return 'starved';
    this.#output.endMember({ crc: bytes.readUInt32LE(0), length: bytes.readUInt32LE(4) });
    this.#input.skip(8 * TRAILER_BYTES);
    return this.#moveTo({ name: 'member' });
  }

  #skipPadding(): string {
    const { bytes } = this.#input;
    if (bytes.some((byte) => byte !== 0)) return 'more data follows a run of zeros';
    this.#input.skip(8 * bytes.length);
    return 'starved';
  }
}

/**
 * Inflates until the input runs out, the output is full, or an entry point lies at or past `stopBit`. An entry point is
 * one that can be found without reading what precedes it: a member in BGZF, and a dynamic block in other gzip.
 */
export function inflate(input: Input, output: Output, from: Omit<Cursor, 'bit'>, stopBit: number): Ending {
  return new Inflater(input, output, from, stopBit).run();
}
