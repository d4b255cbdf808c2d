// Follows a search through its marks, and decides at which of them a part ends and what that must say.
import { deserialize, serialize } from 'node:v8';
import type { WarningListener } from '../../../lib/base/errors.js';
import type { SearchEnd } from '../../../lib/results/records.js';
import type { Checkpoint } from '../../../lib/sharding/part.js';
import type { Bookmark } from '../../sequences/bookmarks.js';
import { markRecords } from '../marks.js';
import { withEarlierTotals } from './keep-results.js';
import type { KeptParts, PartEnding } from './kept-parts.js';
import { KeptWindows } from './kept-windows.js';

/** A run that is stopped loses about one such share of its input or of its time, and what was under way. */
export const SHARES = 12;
const MOST_UNKEPT_MS = 60_000;

export class Checkpoints {
  readonly windows = new KeptWindows({
    copy: (own) => this.#withEarlier(own),
    offer: (tasks, totals) =>
      markRecords(this.#isDue ? { ...this.#ending(totals), windows: tasks.splice(0) } : undefined),
  });

  readonly #warnings = new Set<string>();
  #earlier?: SearchEnd;
  #started = 0;
  #position = 0;
  /** Where and when the last part ended, and what has come since. */
  #kept = { position: 0, at: 0 };
  readonly #logs: Checkpoint['logs'] = [];
  #bookmark?: [position: number, bookmark: Bookmark];

  constructor(private readonly onWarning?: WarningListener) {}

  /** Each warning is given once, whether it is this run's or an earlier one's. */
  warn(message: string): void {
    if (!this.#warnings.has(message)) this.onWarning?.(message);
    this.#warnings.add(message);
  }

  /** Goes on from the parts of earlier runs. Gives the bookmark from which to read, and its position. */
  follow(parts: KeptParts): { start: number; bookmark?: Bookmark } {
    const { checkpoint, bookmark: [start, stored] = [0, ''], windows } = parts;
    checkpoint?.warnings.forEach((message) => this.warn(message));
    this.windows.follow(windows);
    this.#earlier = checkpoint?.totals;
    this.#kept = { position: this.#position = checkpoint?.position ?? 0, at: this.#started = performance.now() };
    return { start, bookmark: stored ? deserialize(Buffer.from(stored, 'base64')) as Bookmark : undefined };
  }

  atMark(position: number, logs: Checkpoint['logs'], totals: () => SearchEnd): PartEnding | undefined {
    this.#position = position;
    for (const log of logs) this.#logs.push(log);
    this.windows.atMark();
    return this.#isDue ? this.atEnd(totals()) : undefined;
  }

  /** One that stands where a part has just ended is kept at once, since the one before may be a chromosome away. */
  atBookmark(position: number, bookmark: Bookmark, totals: () => SearchEnd): PartEnding | undefined {
    this.#bookmark = [position, bookmark];
    return position > 0 && position === this.#kept.position ? this.#ending(this.#withEarlier(totals())) : undefined;
  }

  atEnd(own: SearchEnd): PartEnding | undefined {
    return this.#position === this.#kept.position ? undefined : this.#ending(this.#withEarlier(own));
  }

  get #isDue(): boolean {
    const { at } = this.#kept;
    return performance.now() - at >= Math.min((at - this.#started) / (2 * SHARES), MOST_UNKEPT_MS);
  }

  #withEarlier(own: SearchEnd): SearchEnd {
    return withEarlierTotals(own, this.#earlier);
  }

  #ending(totals: SearchEnd): PartEnding {
    const [position, latest] = [this.#position, this.#bookmark];
    const bookmark: Checkpoint['bookmark'] = latest && [latest[0], serialize(latest[1]).toString('base64')];
    this.#kept = { position, at: performance.now() };
    this.#bookmark = undefined;
    return { position, logs: this.#logs.splice(0), bookmark, warnings: [...this.#warnings], totals };
  }
}
