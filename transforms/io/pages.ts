// How records are laid out in a temporary file: in pages that are small enough for a merge to hold many.
import { joinBodies, packHeads, type RowLayout, unpackRows } from '../../lib/base/rows.js';

export interface PageCodec<T> {
  /** Each page is given in parts. */
  encode(records: Iterable<T>): Iterable<Uint8Array[]>;
  /** The page starts an ArrayBuffer of its own. */
  decode(page: Buffer): Iterable<T>;
}

const PAGE_BYTES = 64 * 1024;
const HEAD_BYTES = 100;

export function jsonPages<T>(): PageCodec<T> {
  return {
    * encode(records) {
      let text = '';
      for (const record of records) {
        text += (text ? ',' : '') + JSON.stringify(record);
        if (text.length < PAGE_BYTES) continue;
        yield [Buffer.from(`[${text}]`)];
        text = '';
      }
      if (text) yield [Buffer.from(`[${text}]`)];
    },
    decode: (page) => JSON.parse(page.toString()) as T[],
  };
}

/** For records with a body of bytes or text, which comes back as bytes. A page ends with the length of its heads. */
export function rowPages<Head extends { name: string }, Row extends Head & { body: Uint8Array | string }>(
  layout: RowLayout<Head, Row>,
): PageCodec<Row> {
  function pageOf(rows: Row[]): Uint8Array[] {
    const { bytes, lengths } = joinBodies(rows.map(({ body }) => body));
    const heads = packHeads(layout, rows, lengths);
    return [heads, bytes, new Uint8Array(Uint32Array.of(heads.length).buffer)];
  }
  return {
    * encode(records) {
      const rows = [];
      let bytes = 0;
      for (const record of records) {
        rows.push(record);
        bytes += HEAD_BYTES + record.body.length;
        if (bytes < PAGE_BYTES) continue;
        yield pageOf(rows.splice(0));
        bytes = 0;
      }
      if (rows.length > 0) yield pageOf(rows);
    },
    decode(page) {
      const headBytes = page.readUInt32LE(page.length - 4);
      return unpackRows(layout, page.subarray(0, headBytes), page.subarray(headBytes));
    },
  };
}
