// Many small records in a form that costs little to post to another thread, to sort, or to spill to disk. Each is a
// head, which is a row of numbers, and a body of bytes that is only copied. A page holds many, end to end.
//
// A head is: its size; its body's start and length; its group; the first number of its rank; where the rest of the
// rank starts; the record's own numbers; and that rest, which is the name and the other two numbers.

/** Lower comes first. The name goes by its bytes, and each field settles the ties of those before it. */
export interface Rank {
  first: number;
  name: string;
  second: number;
  third: number;
}

/** Fills `target` with bytes that are not in memory. */
export type BodyReader = (target: Uint8Array, start: number) => void;

export interface Page<Bodies = Uint8Array> {
  heads: Float64Array;
  bodies: Bodies;
}

export interface Row {
  readonly page: Page<Uint8Array | BodyReader>;
  /** Where its head starts. */
  readonly at: number;
}

export const HEAD = { size: 0, start: 1, length: 2, group: 3, first: 4, ties: 5, own: 6 } as const;

/** A name is numbers of six digits, each a byte plus one, and so they sort as its bytes do. The last ends in a 0. */
const NAME = { base: 257, digits: 6 };

const asBytes = (text: string): string =>
  (Buffer.byteLength(text) === text.length ? text : Buffer.from(text).toString('latin1'));

/** Writes the heads of a page whose bodies lie in the same order. */
export class HeadWriter {
  readonly #numbers: number[] = [];
  #bodyStart = 0;

  add(group: number, { first, name, second, third }: Rank, own: readonly number[], bodyLength: number): void {
    const numbers = this.#numbers;
    const at = numbers.length;
    numbers.push(0, this.#bodyStart, bodyLength, group, first, HEAD.own + own.length);
    for (let place = 0; place < own.length; place++) numbers.push(own[place]);
    const bytes = name && asBytes(name);
    for (let from = 0; from <= bytes.length; from += NAME.digits) {
      let number = 0;
      for (let place = from; place < from + NAME.digits; place++) {
        number = number * NAME.base + (place < bytes.length ? bytes.charCodeAt(place) + 1 : 0);
      }
      numbers.push(number);
    }
    numbers[at] = numbers.push(second, third) - at;
    this.#bodyStart += bodyLength;
  }

  finish(): Float64Array {
    return new Float64Array(this.#numbers);
  }
}

export function rowsOf(page: Row['page']): Row[] {
  const { heads } = page;
  const rows: Row[] = [];
  for (let at = 0; at < heads.length; at += heads[at] | 0) rows.push({ page, at });
  return rows;
}

export const groupOf = ({ page, at }: Row): number => page.heads[at + HEAD.group] | 0;
export const bodyLength = ({ page, at }: Row): number => page.heads[at + HEAD.length];

export function nameOf({ page: { heads }, at }: Row): string {
  const from = at + heads[at + HEAD.ties];
  const bytes = Buffer.allocUnsafe(NAME.digits * (at + heads[at] - 2 - from));
  let length = 0;
  for (let place = from, end = NAME.digits; end <= bytes.length; place++, end += NAME.digits) {
    for (let number = heads[place], digit = end - 1; digit >= end - NAME.digits; digit--) {
      const higher = Math.floor(number / NAME.base);
      const value = number - higher * NAME.base;
      bytes[digit] = value - 1;
      if (value > 0) length++;
      number = higher;
    }
  }
  return bytes.toString('utf8', 0, length);
}

/** By group, and then by rank. */
export function compareRows({ page: { heads: left }, at: a }: Row, { page: { heads: right }, at: b }: Row): number {
  let difference = left[a + HEAD.group] - right[b + HEAD.group] || left[a + HEAD.first] - right[b + HEAD.first];
  const end = a + left[a];
  for (a += left[a + HEAD.ties] | 0, b += right[b + HEAD.ties] | 0; !difference && a < end;) {
    difference = left[a++] - right[b++];
  }
  // A whole number spares the sort an allocation.
  return difference < 0 ? -1 : Number(difference > 0);
}

/** The heads alone, each still with the start of its body. */
export function joinHeads(rows: readonly Row[]): Float64Array {
  const joined = new Float64Array(rows.reduce((sum, { page, at }) => sum + page.heads[at], 0));
  for (let place = 0, to = 0; place < rows.length; place++) {
    const { page: { heads }, at } = rows[place];
    for (let from = at, end = at + heads[at]; from < end;) joined[to++] = heads[from++];
  }
  return joined;
}

type Allocator = (bytes: number) => Buffer;

/** The bodies end to end, in a buffer of their own or from `allocate`. Neighbours are copied, or read, at once. */
export function joinBodies(rows: readonly Row[], allocate: Allocator = Buffer.allocUnsafeSlow): Buffer {
  const joined = allocate(rows.reduce((sum, row) => sum + bodyLength(row), 0));
  for (let place = 0, to = 0; place < rows.length;) {
    const { bodies } = rows[place].page;
    const start = rows[place].page.heads[rows[place].at + HEAD.start];
    let length = 0;
    for (; place < rows.length; place++) {
      const { page, at } = rows[place];
      if (page.bodies !== bodies || page.heads[at + HEAD.start] !== start + length) break;
      length += page.heads[at + HEAD.length];
    }
    if (typeof bodies === 'function') bodies(new Uint8Array(joined.buffer, joined.byteOffset + to, length), start);
    else joined.set(new Uint8Array(bodies.buffer, bodies.byteOffset + start, length), to);
    to += length;
  }
  return joined;
}

/** Of a row that is in memory, a view. */
export function bodyOf(row: Row): Uint8Array {
  const { page: { heads, bodies }, at } = row;
  if (typeof bodies === 'function') return joinBodies([row]);
  return bodies.subarray(heads[at + HEAD.start], heads[at + HEAD.start] + heads[at + HEAD.length]);
}

/** A page of just these rows. Its bodies are said to begin at `start`. */
export function joinRows(rows: readonly Row[], start = 0): Page {
  const heads = joinHeads(rows);
  for (let at = 0; at < heads.length; start += heads[at + HEAD.length], at += heads[at] | 0) {
    heads[at + HEAD.start] = start;
  }
  return { heads, bodies: joinBodies(rows) };
}

/** The rows in lists, each with bodies of about so many bytes. */
export function* inLists(rows: Iterable<Row>, bytes: number): Generator<Row[]> {
  let list: Row[] = [];
  let length = 0;
  for (const row of rows) {
    list.push(row);
    if ((length += bodyLength(row)) < bytes) continue;
    yield list;
    list = [];
    length = 0;
  }
  if (list.length > 0) yield list;
}
