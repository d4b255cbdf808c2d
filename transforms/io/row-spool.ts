// Holds rows until a stage can release them. Past a budget their bodies go to a temporary file, once and unsorted, so
// that only heads are ever sorted and merged.
import {
  type BodyReader, compareRows, inLists, joinHeads, joinRows, type Page, type Row, rowsOf,
} from '../../lib/base/rows.js';
import { readInto } from './address.js';
import type { PageCodec } from './pages.js';
import { ScratchFile } from './scratch-file.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions, Spool } from './spool.js';

/** What a row takes in memory besides its page. */
const ROW_BYTES = 64;
/** Bodies go to the file in writes of this size. */
const WRITE_BYTES = 2 ** 18;
const HEADS_PER_PAGE = 256;

/** The same rows, whose bodies no longer depend on a spool. */
export function loaded(rows: Row[]): Row[] {
  return rows.some(({ page }) => typeof page.bodies === 'function') ? rowsOf(joinRows(rows)) : rows;
}

function headPages(bodies: BodyReader): PageCodec<Row> {
  const pageOf = (rows: Row[]): Uint8Array => new Uint8Array(joinHeads(rows).buffer);
  return {
    * encode(records) {
      const rows: Row[] = [];
      for (const row of records) if (rows.push(row) === HEADS_PER_PAGE) yield pageOf(rows.splice(0));
      if (rows.length > 0) yield pageOf(rows);
    },
    decode: ({ buffer }) => rowsOf({ heads: new Float64Array(buffer), bodies }),
  };
}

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

  constructor({ memoryBudget = DEFAULT_MEMORY_BUDGET }: MemoryOptions, private readonly sorts: boolean) {
    this.#budget = memoryBudget;
    this.#stored = new Spool({ memoryBudget }, sorts ? compareRows : undefined, headPages(this.#read));
  }

  /** Their bodies must be in memory. */
  add(rows: readonly Row[]): void {
    for (let place = 0, last; place < rows.length; place++) {
      const page = rows[place].page as Page;
      this.#held.push(rows[place]);
      if (page === last || this.#pages.has(last = page)) continue;
      this.#pages.add(page);
      this.#heldBytes += page.heads.byteLength + page.bodies.length;
    }
    this.#heldBytes += ROW_BYTES * rows.length;
    if (this.#heldBytes > (this.#fileBytes > 0 ? Math.min(this.#budget, WRITE_BYTES) : this.#budget)) this.#store();
  }

  /** Gives every row in the order added, and keeps them. Not for a spool that sorts. */
  replay(): Iterable<Row> {
    if (this.#fileBytes === 0) return this.#held;
    this.#store();
    return this.#stored.replay();
  }

  /** Gives every row once. */
  drain(): IterableIterator<Row> {
    if (this.#fileBytes === 0) return (this.sorts ? this.#takeHeld().sort(compareRows) : this.#takeHeld()).values();
    this.#store();
    return this.#stored.drain();
  }

  close(): void {
    this.#takeHeld();
    this.#stored.close();
    this.#file.close();
    this.#fileBytes = 0;
  }

  #takeHeld(): Row[] {
    const held = this.#held;
    this.#held = [];
    this.#pages.clear();
    this.#heldBytes = 0;
    return held;
  }

  #store(): void {
    for (const rows of inLists(this.#takeHeld(), WRITE_BYTES)) {
      const { heads, bodies } = joinRows(rows, this.#fileBytes);
      this.#fileBytes = this.#file.appendBytes(bodies).end;
      const bytes = ROW_BYTES + heads.byteLength / rows.length;
      for (const row of rowsOf({ heads, bodies: this.#read })) this.#stored.add(row, bytes);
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
