// Holds passages of text, which come in any order, and gives them back section by section, each in the order of rank.
import { bodyLength, groupOf, inLists, joinBodies, type Page, type Row, rowsOf } from '../../lib/base/rows.js';
import { passageAt, type PassageText } from '../../lib/report/passages.js';
import { groupByGroup, RowSpool } from '../io/row-spool.js';
import type { MemoryOptions } from '../io/spool.js';

const CHUNK_BYTES = 2 ** 18;

/** Once all have been added, the sections must be read in ascending order. After `close` it can be used again. */
export class PassageSpool {
  readonly #rows: RowSpool;
  #rowsOf?: (section: number) => Iterable<Row>;

  constructor(memory: MemoryOptions = {}) {
    this.#rows = new RowSpool(memory, true);
  }

  add(page: Page): void {
    this.#rows.add(rowsOf(page));
  }

  * passages(section: number): Generator<PassageText> {
    for (const row of this.#section(section)) yield passageAt(row);
  }

  /** The text of the section's first passages. Returns how many it has in all. */
  * text(section: number, most = Infinity): Generator<Uint8Array, number> {
    let count = 0;
    for (const rows of inLists(this.#section(section), CHUNK_BYTES)) {
      const shown = rows.slice(0, Math.max(most - count, 0));
      if (shown.some(bodyLength)) yield joinBodies(shown);
      count += rows.length;
    }
    return count;
  }

  close(): void {
    this.#rows.close();
    this.#rowsOf = undefined;
  }

  #section(section: number): Iterable<Row> {
    return (this.#rowsOf ??= groupByGroup(() => this.#rows.drain(), groupOf))(section);
  }
}
