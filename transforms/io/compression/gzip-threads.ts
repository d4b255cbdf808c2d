// Inflates a gzip file on all threads, by the method of lib/gzip/ranges.ts.
//
// A cursor moves through the file, while threads guess at the ranges ahead of it. Where a guess starts at the cursor's
// very bit, the cursor leaps to its end. Anywhere else, a thread inflates from the cursor. So a guess can only save
// time: the text is the same with every guess or with none.
import { MemberCheck, type Stretch } from '../../../lib/gzip/checksum.js';
import { type Cursor, fileStart } from '../../../lib/gzip/inflater.js';
import { OVERSHOOT } from '../../../lib/gzip/kernel.js';
import { type Guess, type Inflated, reachesTooFarBack, windowAfter } from '../../../lib/gzip/ranges.js';
import { borrow, release } from '../../threads/shared-memory.js';
import type { Threads } from '../../threads/threads.js';
import { asBuffer } from '../address.js';
import { borrowChunk, ROOM_BEFORE } from '../lent-chunks.js';
import { type AccessPoint, startingAt } from './access-points.js';
import type { GzipSource } from './gzip-sources.js';
import { cutShort, gzipDamage, missingEndMarker } from './gzip.js';

export interface Sizes {
  /** The text that a job aims at. A guess has room for twice as much. */
  text: number;
  /** Compressed bytes: the least in a range, and how far past its end a job may read to finish its block. */
  leastRange: number;
  overlap: number;
}

const SIZES: Sizes = { text: (2 ** 22 - ROOM_BEFORE) / 2 - OVERSHOOT, leastRange: 2 ** 14, overlap: 2 ** 19 };
/** The first job only shows the kind of file and how well it is compressed, so it does this part of a job's text. */
const FIRST_SHARE = 1 / 8;
/** Nanoseconds for a byte of text. Only this stage knows how much is to come, so it speaks for those that use it. */
const COSTS = { inflating: 3, replacing: 0.6, using: 3 };
/** Until the first job has shown it. */
const USUAL_RATIO = 2;
/** The other threads have the text to search, and each guess holds much memory. */
const GUESSING_SHARE = 2 / 3;
/** Markers add a third to the work. With fewer threads than this, one that inflates keeps the others busy. */
const THREADS_FOR_MARKERS = 3;
/** After so many guesses in a row have been of no use, they are made singly, ever further apart. */
const MISSES = { borne: 2, mostDoublings: 6 };

interface Range {
  startBit: number;
  output: Uint8Array | Uint16Array;
  guess: Promise<Guess | undefined>;
}

type Start = Pick<AccessPoint, 'cursor' | 'window'>;

interface Text {
  start: Start;
  bytes: Buffer;
  /** They have their CRCs once the bytes are ready. */
  stretches: Promise<Stretch[]> | Stretch[];
  damage?: string;
}

/** For a promise that is awaited later, or never if something before it fails. */
function quietly<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

class Inflation {
  cursor: Cursor;
  #window: Uint8Array;
  readonly #ranges: Range[] = [];
  /** Where the next range may start. */
  #frontier = 0;
  #misses = 0;
  /** Bytes of text and of input, with the latest weighing most. */
  readonly #recent = { text: 0, input: 0 };

  constructor(
    private readonly source: GzipSource, private readonly threads: Threads, private readonly sizes: Sizes,
    { cursor, window }: Start = { cursor: fileStart(), window: new Uint8Array() },
  ) {
    [this.cursor, this.#window] = [cursor, window];
  }

  /** The texts in order, up to the end of the input or the first damage. */
  async* texts(): AsyncGenerator<Text> {
    const { source } = this;
    for (;;) {
      this.#lookAhead();
      const range = this.#ranges.at(0);
      const isReached = range !== undefined && range.startBit <= this.cursor.bit;
      const guess = isReached ? await range.guess : undefined;
      if (isReached && (!guess || guess.startBit <= this.cursor.bit)) {
        this.#ranges.shift();
        if (guess && this.#fits(guess, range)) yield this.#accept(guess, range);
        else this.#discard(range);
        continue;
      }
      const end = Math.min(this.#position + this.sizes.text + this.sizes.overlap, source.length);
      const { pause, ...text } = await this.#inflate(end, (guess ?? range)?.startBit ?? Infinity);
      yield text;
      if (text.damage) return;
      if (pause !== 'starved') continue;
      await source.waitForMore(end);
      if (source.length === end) break;
    }
    // So that no thread has to be stopped.
    for (const { guess, output } of this.#ranges.splice(0)) await guess.then(() => release(output));
    source.advance(source.length, source.length);
  }

  get #position(): number {
    return Math.floor(this.cursor.bit / 8);
  }

  /** For bytes or symbols. Buffers of one size are the easiest to use again. */
  get #room(): number {
    return 2 * (this.sizes.text + OVERSHOOT);
  }

  get #mostGuesses(): number {
    const { count } = this.threads;
    if (this.#recent.input === 0 || count < (this.cursor.isBgzf ? 2 : THREADS_FOR_MARKERS)) return 0;
    return this.#misses > MISSES.borne ? 1 : Math.ceil(GUESSING_SHARE * count) + 2;
  }

  get #ratio(): number {
    return Math.max(this.#recent.text / this.#recent.input || USUAL_RATIO, 1);
  }

  get #rangeBytes(): number {
    return Math.max(Math.round(this.sizes.text / this.#ratio), this.sizes.leastRange);
  }

  #lookAhead(): void {
    const { source, threads, sizes: { overlap } } = this;
    const [position, rangeBytes, mostGuesses] = [this.#position, this.#rangeBytes, this.#mostGuesses];
    source.advance(position, position + (mostGuesses + 2) * rangeBytes + overlap);
    const unassigned = Math.max(source.length - Math.max(position, this.#frontier), 0);
    threads.expect((COSTS.inflating + COSTS.using) * this.#ratio * unassigned);
    while (this.#ranges.length < mostGuesses) {
      const start = Math.max(this.#frontier, position + rangeBytes);
      if (source.isWhole ? start >= source.length : start + rangeBytes + overlap > source.length) return;
      this.#ranges.push(this.#guess(start, this.#frontier = start + rangeBytes));
    }
  }

  #guess(start: number, end: number): Range {
    const { source, threads, sizes } = this;
    const room = this.#room;
    const output = this.cursor.isBgzf ? borrowChunk(room) : new Uint16Array(borrow(2 * room).buffer, 0, room);
    const guess = source.lend(start, end + sizes.overlap, (excerpt) =>
      threads.call('guessRange', COSTS.inflating * sizes.text, excerpt, 8 * end, output));
    return { startBit: 8 * start, output, guess: quietly(guess) };
  }

  #fits({ startBit, length }: Guess, { output }: Range): boolean {
    if (startBit !== this.cursor.bit) return false;
    if (output instanceof Uint8Array) return this.cursor.next.name === 'member';
    return this.cursor.next.name === 'block' && !reachesTooFarBack(output.subarray(0, length), this.#window);
  }

  #accept(guess: Guess, { output }: Range): Text {
    const { length, stretches } = guess;
    const window = this.#window;
    this.#misses = 0;
    const start = this.#moveOn(guess, output);
    if (output instanceof Uint8Array) return { start, bytes: asBuffer(output).subarray(0, length), stretches };
    const bytes = borrowChunk(output.length).subarray(0, length);
    const replaced = this.threads.call('replaceMarkers', COSTS.replacing * length, output, stretches, window, bytes);
    return { start, bytes, stretches: quietly(replaced.finally(() => release(output))) };
  }

  #discard({ output }: Range): void {
    release(output);
    if (++this.#misses <= MISSES.borne) return;
    const gap = this.#rangeBytes * 2 ** Math.min(this.#misses - MISSES.borne, MISSES.mostDoublings);
    this.#frontier = Math.max(this.#frontier, this.#position + gap);
  }

  async #inflate(end: number, stopBit: number): Promise<Text & Inflated> {
    const { source, threads, sizes, cursor } = this;
    const length = Math.ceil(this.#recent.input === 0 ? FIRST_SHARE * sizes.text : sizes.text);
    const room = borrowChunk(this.#room).subarray(0, length + OVERSHOOT);
    const cost = COSTS.inflating * Math.min(length, this.#ratio * (end - this.#position));
    const inflated = await source.lend(this.#position, end, (excerpt) =>
      threads.call('inflateFrom', cost, excerpt, cursor, this.#window, stopBit, room));
    return { ...inflated, start: this.#moveOn(inflated, room), bytes: room.subarray(0, inflated.length) };
  }

  /** Returns where it was. */
  #moveOn(inflated: Inflated, output: Uint8Array | Uint16Array): Start {
    const start = { cursor: this.cursor, window: this.#window };
    const { cursor, length } = inflated;
    this.#recent.text = this.#recent.text / 2 + length;
    this.#recent.input = this.#recent.input / 2 + (cursor.bit - this.cursor.bit) / 8;
    this.#window = windowAfter(this.#window, output, inflated);
    this.cursor = { ...cursor, isBgzf: cursor.isBgzf ?? this.cursor.isBgzf };
    return start;
  }
}

/** The items of a generator, which runs on while up to `count` of them wait. */
async function* ahead<Item>(items: AsyncGenerator<Item>, count: number): AsyncGenerator<Item> {
  const waiting: Promise<IteratorResult<Item>>[] = [];
  for (;;) {
    while (waiting.length < count) waiting.push(quietly(items.next()));
    const { done, value } = await (waiting.shift() as Promise<IteratorResult<Item>>);
    if (done) return;
    yield value;
  }
}

/** The text, in lent chunks that know their access points. The caller must close the threads, however this ends. */
export async function* inflateOnThreads(
  source: GzipSource, threads: Threads, sizes = SIZES, from?: AccessPoint,
): AsyncGenerator<Buffer> {
  const inflation = new Inflation(source, threads, sizes, from);
  const check = new MemberCheck(from?.check);
  let unwanted = from?.skipped ?? 0;
  for await (const text of ahead(inflation.texts(), Math.ceil(threads.count / 2) + 2)) {
    const point = { ...text.start, check: check.state, skipped: Math.min(unwanted, text.bytes.length) };
    const damage = check.add(await text.stretches) ?? text.damage;
    if (damage) throw gzipDamage(new Error(damage));
    unwanted -= point.skipped;
    if (text.bytes.length > point.skipped) yield startingAt(point, text.bytes.subarray(point.skipped));
    else release(text.bytes);
  }
  const { next, isBgzf } = inflation.cursor;
  if (next.name !== 'member' && next.name !== 'padding') throw gzipDamage(cutShort('unexpected end of file'));
  if (next.name === 'member' && isBgzf && check.state.lastLength > 0) throw gzipDamage(missingEndMarker());
}
