// Holds rows until a stage can release them. Past a budget their bodies go to a temporary file, once and unsorted, so
// that only heads are ever sorted and merged.
import {
  type BodyReader, compareRows, inLists, joinHeads, joinRows, type Row, rowsOf,
} from '../../lib/base/rows.js';
import { asBuffer, readInto } from './address.js';
import type { PageCodec } from './pages.js';
import { ScratchFile } from './scratch-file.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions, Spool } from './spool.js';

/** What a row takes in memory besides its page. */
const ROW_BYTES = 64;
/** Bodies go to the file in writes of this size. */
const WRITE_BYTES = 2 ** 18;
const HEADS_PER_PAGE = 256;

/** The rows of a page have one reader, whose number comes last. */
function headPages(): PageCodec<Row> {
  const readers: Row['page']['bodies'][] = [];
  function pageOf(rows: Row[]): Uint8Array {
    const { bodies } = rows[0].page;
    if (!readers.includes(bodies)) readers.push(bodies);
    return Buffer.concat([asBuffer(joinHeads(rows)), Buffer.of(readers.indexOf(bodies))]);
  }
  return {
    * encode(records) {
      const rows: Row[] = [];
      for (const row of records) {
        const isFull = rows.length === HEADS_PER_PAGE || row.page.bodies !== (rows[0] ?? row).page.bodies;
        if (isFull) yield pageOf(rows.splice(0));
        rows.push(row);
      }
      if (rows.length > 0) yield pageOf(rows);
    },
    decode: (page) =>
      rowsOf({ heads: new Float64Array(page.buffer, 0, page.length >> 3), bodies: readers[page[page.length - 1]] }),
  };
}

const isStored = ({ page }: Row): boolean => typeof page.bodies === 'function';

/** The same rows, whose bodies no longer depend on a spool. */
export const loaded = (rows: Row[]): Row[] => (rows.some(isStored) ? rowsOf(joinRows(rows)) : rows);

/** The bodies of the rows that it gives can be read until it is closed. It can then be used again. */
export class RowSpool {
  readonly #budget: number;
  readonly #file = new ScratchFile<never>();
  readonly #read: BodyReader = (target, start) =>
    readInto(this.#file.addressOf({ start, end: start + target.length }), target);

  /** The rows whose bodies are in the file; and the later ones, with the pages that they keep in memory. */
  readonly #stored: Spool<Row>;
  #held: Row[] = [];
  readonly #pages = new Set<Row['page']>();
  #heldBytes = 0;
  #fileBytes = 0;
  #hasStored = false;

  constructor({ memoryBudget = DEFAULT_MEMORY_BUDGET }: MemoryOptions, private readonly sorts: boolean) {
    this.#budget = memoryBudget;
    // Heads are a small part of a row, and cost most to spill, since they must then be merged.
    const forHeads = { memoryBudget: Math.max(memoryBudget, Math.min(4 * memoryBudget, DEFAULT_MEMORY_BUDGET)) };
    this.#stored = new Spool(forHeads, sorts ? compareRows : undefined, headPages());
  }

  /** Bodies that are in the file of another spool stay there, so that one must outlast this. */
  add(rows: readonly Row[]): void {
    for (let place = 0, last; place < rows.length; place++) {
      const row = rows[place];
      if (isStored(row)) {
        this.#store(row);
        continue;
      }
      this.#held.push(row);
      this.#heldBytes += ROW_BYTES;
      if (row.page === last || this.#pages.has(last = row.page)) continue;
      this.#pages.add(last);
      this.#heldBytes += last.heads.byteLength + last.bodies.length;
    }
    if (this.#heldBytes > (this.#hasStored ? Math.min(this.#budget, WRITE_BYTES) : this.#budget)) this.#storeHeld();
  }

  /** Gives every row in the order added, and keeps them. Not for a spool that sorts. */
  replay(): Iterable<Row> {
    if (!this.#hasStored) return this.#held;
    this.#storeHeld();
    return this.#stored.replay();
  }

  /** Gives every row once. */
  drain(): IterableIterator<Row> {
    if (!this.#hasStored) return (this.sorts ? this.#takeHeld().sort(compareRows) : this.#takeHeld()).values();
    this.#storeHeld();
    return this.#stored.drain();
  }

  close(): void {
    this.#takeHeld();
    this.#stored.close();
    this.#file.close();
    this.#fileBytes = 0;
    this.#hasStored = false;
  }

  #takeHeld(): Row[] {
    const held = this.#held;
    this.#held = [];
    this.#pages.clear();
    this.#heldBytes = 0;
    return held;
  }

  #store(row: Row): void {
    if (this.#held.length > 0) this.#storeHeld();
    this.#stored.add(row, ROW_BYTES + Float64Array.BYTES_PER_ELEMENT * row.page.heads[row.at]);
    this.#hasStored = true;
  }

  #storeHeld(): void {
    if (this.#held.length === 0) return;
    for (const rows of inLists(this.#takeHeld(), WRITE_BYTES)) {
      const { heads, bodies } = joinRows(rows, this.#fileBytes);
      this.#fileBytes = this.#file.appendBytes(bodies).end;
      for (const row of rowsOf({ heads, bodies: this.#read })) this.#store(row);
    }
  }
}

/** Serves sorted rows, or records, group by group: each call gives those of one group, and the groups must ascend. */
export function groupByGroup<Item>(
  drain: () => Iterator<Item>, groupOf: (item: Item) => number,
): (group: number) => Generator<Item> {
  let sorted: Iterator<Item> | undefined;
  let next: Item | undefined;
  return function* (group) {
    next ??= (sorted = drain()).next().value;
    for (; next && groupOf(next) === group; next = sorted?.next().value) yield next;
  };
}
