// Holds records until a stage can release them: in memory up to a budget, on disk past it.
import type { PageCodec } from './pages.js';
import { type Extent, ScratchFile } from './scratch-file.js';

export const DEFAULT_MEMORY_BUDGET = 16 * 2 ** 20;

export interface MemoryOptions {
  /** About how many bytes of waiting records the stage keeps in memory. The rest wait in a temporary file. */
  memoryBudget?: number;
}

/** More runs than this are merged in several passes, to bound the number of pages in memory. */
const MERGE_WIDTH = 128;

type Compare<T> = (a: T, b: T) => number;

/** Merges sorted runs, stably, as a balanced tree of two-way merges. */
function* merge<T>(runs: Iterable<T>[], compare: Compare<T>): Generator<T> {
  if (runs.length <= 1) return yield* runs[0] ?? [];
  const half = runs.length >> 1;
  const left = merge(runs.slice(0, half), compare);
  const right = merge(runs.slice(half), compare);
  let a = left.next();
  let b = right.next();
  while (!a.done || !b.done) {
    if (b.done || (!a.done && compare(a.value, b.value) <= 0)) {
      yield a.value;
      a = left.next();
    } else {
      yield b.value;
      b = right.next();
    }
  }
}

/** Records must be plain JSON data, or suit the `codec`. They come in the order added, or stably sorted. */
export class Spool<T> {
  readonly #file: ScratchFile<T>;
  readonly #budget: number;
  readonly #compare?: Compare<T>;
  #runs: Extent[] = [];
  #held: T[] = [];
  #heldBytes = 0;

  constructor({ memoryBudget }: MemoryOptions = {}, compare?: Compare<T>, codec?: PageCodec<T>) {
    this.#file = new ScratchFile(codec);
    this.#budget = memoryBudget ?? DEFAULT_MEMORY_BUDGET;
    this.#compare = compare;
  }

  /** `bytes` is an estimate of the memory that the record takes. */
  add(record: T, bytes: number): void {
    this.#held.push(record);
    this.#heldBytes += bytes;
    if (this.#heldBytes > this.#budget) this.spill();
  }

  /** Moves the records that are in memory to the file. */
  spill(): void {
    if (this.#held.length > 0) this.#runs.push(this.#file.append(this.#takeHeld()));
  }

  /** Gives every record in the order added, and keeps them. Not for a spool that sorts. */
  * replay(): Generator<T> {
    for (const run of this.#runs) yield* this.#file.read(run);
    yield* this.#held;
  }

  /** Gives every record once and leaves the spool empty, ready for more. */
  * drain(): Generator<T> {
    const compare = this.#compare;
    const read = (runs: Extent[]): Iterable<T>[] => runs.map((run) => this.#file.read(run));
    if (this.#runs.length === 0) return yield* this.#takeHeld();
    this.spill();
    if (compare) {
      for (let at = 0; this.#runs.length > MERGE_WIDTH; at = (at + 1) % (this.#runs.length - 1)) {
        const group = this.#runs.slice(at, at + Math.min(MERGE_WIDTH, this.#runs.length - MERGE_WIDTH + 1));
        this.#runs.splice(at, group.length, this.#file.append(merge(read(group), compare)));
      }
      yield* merge(read(this.#runs), compare);
    } else {
      for (const run of read(this.#runs)) yield* run;
    }
    this.close();
  }

  close(): void {
    this.#file.close();
    this.#runs = [];
    this.#held = [];
    this.#heldBytes = 0;
  }

  #takeHeld(): T[] {
    const held = this.#held;
    this.#held = [];
    this.#heldBytes = 0;
    return this.#compare ? held.sort(this.#compare) : held;
  }
}
