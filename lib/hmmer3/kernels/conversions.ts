// The driver of assembly/hmmer3-scores.entry.ts, whose own memory lets tables be made at any time.
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';

type Kernels = Record<'heapBase' | 'logRatios' | 'addWeighted' | 'toWords' | 'toOdds', (...inputs: number[]) => number>;

let kernels: (Kernels & { memory: WebAssembly.Memory }) | undefined;

/** Copies the values in, with room for `spare` more after them. `work` gives a view, of which a copy comes out. */
function convert<Result extends Float32Array | Int16Array>(
  values: Float32Array, spare: number,
  work: (kernels: Kernels, memory: ArrayBuffer, at: number, bytes: number) => Result,
): Result {
  kernels ??= instantiate<Kernels>('hmmer3-scores');
  const [at, bytes] = [alignedHeapBase(kernels), alignToCacheLine(values.byteLength)];
  reserve(kernels.memory, at + bytes + 4 * spare);
  new Float32Array(kernels.memory.buffer, at).set(values);
  return work(kernels, kernels.memory.buffer, at, bytes).slice() as Result;
}

/** The logarithm of each value over its column's divisor. The result has a row for each column. */
export function logRatios(values: Float32Array, divisors: ArrayLike<number> = [1]): Float32Array {
  const rows = values.length / divisors.length;
  return convert(values, values.length, ({ logRatios: run }, memory, at, bytes) => {
    for (let column = 0; column < divisors.length; column++) {
      run(at + 4 * column, 4 * divisors.length, rows, divisors[column], at + bytes + 4 * rows * column);
    }
    return new Float32Array(memory, at + bytes, values.length);
  });
}

/** The sum of some rows of a table, each times its weight, in that order and in single precision. */
export function weightedSum(table: Float32Array, width: number, rows: number[], weights: Float32Array): Float32Array {
  return convert(table, 2 * width + 16, ({ addWeighted }, memory, at, bytes) => {
    const sums = new Float32Array(memory, at + bytes + 16, width).fill(0);
    for (const row of rows) addWeighted(sums.byteOffset, at + 4 * width * row, 4 * width, weights[row]);
    return sums;
  });
}

/** Each score times the scale, rounded half away from zero and held to 16 bits. */
export function toWords(scores: Float32Array, scale: number): Int16Array {
  return convert(scores, 0, ({ toWords: run }, memory, at, bytes) => {
    run(at, bytes, scale);
    return new Int16Array(memory, at, scores.length);
  });
}

export function toOdds(scores: Float32Array): Float32Array {
  return convert(scores, 0, ({ toOdds: run }, memory, at, bytes) => {
    run(at, bytes);
    return new Float32Array(memory, at, scores.length);
  });
}
