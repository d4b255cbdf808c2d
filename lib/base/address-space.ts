// The limit that `ulimit -v` sets. It counts what is only reserved too, and V8 reserves far more than it uses.
import { readSystemFile } from './system-file.js';

/** Without it, each WebAssembly memory reserves 10 GB, to catch stray addresses by faults. Node has it from 20.15. */
export const SMALL_MEMORIES_FLAG = '--disable-wasm-trap-handler';

/** In bytes; Infinity if there is none. */
export function addressSpaceLimit(): number {
  return Number(/^Max address space +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1] ?? Infinity);
}
