// This thread's instance of the DEFLATE kernel, with views of its buffers. It keeps nothing from one job to the next.
import { instantiate } from '../simd/wasm.js';

/** How far back a match may reach. */
export const WINDOW_BYTES = 32_768;
/** The marker for the first byte of an unknown window. Lesser symbols are bytes. */
export const FIRST_MARKER = 256;
/** The kernel stops only between steps, and so may pass its limit by four literals and a match. */
export const OVERSHOOT = 4 + 258;

/** Why the kernel returned, as in assembly/state.ts. Damage has zlib's words. */
export const STATUSES = [
  'done', 'starved', 'full',
  'too many length or distance symbols', 'invalid code lengths set', 'invalid bit length repeat',
  'invalid code -- missing end-of-block', 'invalid literal/lengths set', 'invalid distances set',
  'invalid literal/length code', 'invalid distance code', 'invalid distance too far back',
] as const;

/** The words of `place`. */
export const [NEXT_BIT, END_BIT, NEXT_SYMBOL] = [0, 1, 2];

type Constant = 'CODE_LENGTHS' | 'CODE_LENGTHS_BYTES' | 'INPUT' | 'INPUT_BYTES' | 'MEANINGS' | 'OUTPUT'
  | 'OUTPUT_SYMBOLS' | 'PLACE';

interface Functions {
  findDynamicHeader(limit: number): number;
  readDynamicHeader(): number;
  setFixedLengths(): void;
  makeBlockCodes(): number;
  makeTables(): void;
  decodeBytes(first: number, limit: number): number;
  decodeSymbols(first: number, limit: number): number;
  fillWindowWithMarkers(): void;
  replaceMarkers(count: number): void;
  extendChecksum(crc: number, address: number, length: number): number;
}

export interface Kernel {
  run: Functions;
  place: Uint32Array;
  input: Buffer;
  /** Two views of the window and the output that follows it. */
  bytes: Uint8Array;
  symbols: Uint16Array;
  /** How much output the kernel may be asked for at a time. */
  stride: number;
  codeLengths: Uint8Array;
  /** What the markers stand for. */
  window: Uint8Array;
}

function load(): Kernel {
  const run = instantiate<Functions & Record<Constant, WebAssembly.Global>>('inflate');
  const { buffer } = run.memory;
  const stride = run.OUTPUT_SYMBOLS.value as number;
  return {
    run,
    place: new Uint32Array(buffer, run.PLACE.value, 3),
    input: Buffer.from(buffer, run.INPUT.value, run.INPUT_BYTES.value),
    bytes: new Uint8Array(buffer, run.OUTPUT.value, WINDOW_BYTES + stride + OVERSHOOT),
    symbols: new Uint16Array(buffer, run.OUTPUT.value, WINDOW_BYTES + stride + OVERSHOOT),
    stride,
    codeLengths: new Uint8Array(buffer, run.CODE_LENGTHS.value, run.CODE_LENGTHS_BYTES.value),
    window: new Uint8Array(buffer, run.MEANINGS.value + FIRST_MARKER, WINDOW_BYTES),
  };
}

let loaded: Kernel | undefined;

export const kernel = (): Kernel => loaded ??= load();

/** Extends a CRC by the bytes of the kernel's output from `start` to `end`. */
export function extendChecksum(crc: number, start: number, end: number): number {
  const { run, bytes } = kernel();
  return run.extendChecksum(crc, bytes.byteOffset + start, end - start) >>> 0;
}
