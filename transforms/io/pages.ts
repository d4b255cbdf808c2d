// How records are laid out in a temporary file: in pages that are small enough for a merge to hold many.

export interface PageCodec<T> {
  encode(records: Iterable<T>): Iterable<Uint8Array>;
  /** The page starts an ArrayBuffer of its own. */
  decode(page: Buffer): Iterable<T>;
}

const PAGE_BYTES = 64 * 1024;

export function jsonPages<T>(): PageCodec<T> {
  return {
    * encode(records) {
      let text = '';
      for (const record of records) {
        text += (text ? ',' : '') + JSON.stringify(record);
        if (text.length < PAGE_BYTES) continue;
        yield Buffer.from(`[${text}]`);
        text = '';
      }
      if (text) yield Buffer.from(`[${text}]`);
    },
    decode: (page) => JSON.parse(page.toString()) as T[],
  };
}
