// The comparisons of a chromosome leave `score` only at its end. So what is kept of it until then is the results of its
// windows' tasks, which a later run gives to `score` in place of doing them. Only the first sequence after a mark is
// kept in this way, since the mark's position says which sequence that is.
import type { SearchEnd } from '../../../lib/results/records.js';
import type { TargetWindow } from '../../../lib/sequences/target-window.js';
import type { PathRange } from '../../io/path-ranges.js';
import type { StartedTask } from '../grid.js';
import type { TaskKeeper } from '../score.js';
import type { Searched } from '../search-task.js';
import { loadValues, storeValue } from './stored-blocks.js';

interface StoredTask extends Omit<StartedTask, 'result'> {
  before: number;
  searched: Searched;
}

function* storedTasks(ranges: readonly PathRange[]): Generator<StoredTask> {
  for (const range of ranges) yield* loadValues<StoredTask>(range);
}

export interface WindowKeeping {
  /** Makes a lasting copy of the totals. */
  copy(totals: SearchEnd): SearchEnd;
  /** Asked after each window. It takes the tasks out of the list if it gives a mark. `totals` are those at the last. */
  offer(tasks: Buffer[], totals: SearchEnd): Iterable<never>;
}

export class KeptWindows implements TaskKeeper {
  /** What earlier runs have kept of the first sequence, until a block is not among it. */
  #earlier?: Iterator<StoredTask>;
  readonly #recalled = new WeakSet<Searched>();
  /** While the search is in the first sequence after a mark: the tasks that no part has yet. */
  #unkept?: Buffer[] = [];
  #totals?: SearchEnd;

  constructor(private readonly keeping: WindowKeeping) {}

  follow(earlier: readonly PathRange[]): void {
    this.#earlier = storedTasks(earlier);
  }

  atMark(): void {
    this.#unkept = [];
    this.#totals = undefined;
  }

  recall(window?: TargetWindow): StartedTask[] | undefined {
    const tasks: StartedTask[] = [];
    while (!tasks.at(-1)?.isLast) {
      const stored: StoredTask | undefined = this.#earlier?.next().value;
      if (!stored || stored.before !== window?.before) return this.#earlier = undefined;
      const { firstModel, share, isLast, searched } = stored;
      this.#recalled.add(searched);
      tasks.push({ firstModel, share, isLast, result: Promise.resolve(searched) });
    }
    return tasks;
  }

  keep(
    window: TargetWindow | undefined, { firstModel, share, isLast }: StartedTask, searched: Searched,
    totalsSoFar: () => SearchEnd,
  ): Iterable<never> {
    if (!window || window.isLast) this.#unkept = undefined;
    if (!window || !this.#unkept) return [];
    this.#totals ??= this.keeping.copy(totalsSoFar());
    if (this.#recalled.has(searched)) return [];
    const stored: StoredTask = { before: window.before, firstModel, share, isLast, searched };
    this.#unkept.push(...storeValue(stored));
    return isLast ? this.keeping.offer(this.#unkept, this.#totals) : [];
  }
}
