// Searches the gaps that the windows of a long target leave (lib/hmmer3/nucleotide/rests.ts), each as a task of its
// own. Until a gap is closed, the windows that it lies in are kept.
import type { Model } from '../../lib/model/model.js';
import type { Gap } from '../../lib/sequences/target-window.js';
import type { Targets } from '../sequences/targets.js';
import { release, retain } from '../threads/shared-memory.js';
import type { Threads } from '../threads/threads.js';
import type { SearchJob } from './search-job.js';
import type { Searched } from './search-task.js';

/** Nanoseconds for a cell: most of a gap passes the first filter. */
const CELL_COST = 1;

interface OpenGap {
  /** The residues of the sequence before it. */
  before: number;
  pieces: Uint8Array[];
}

export class GapSearch {
  /** By strand and model. */
  readonly #open = new Map<string, OpenGap>();
  /** A task's gaps can be taken once those of the tasks before it have been. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly models: readonly Model[], private readonly job: SearchJob, private readonly threads: Threads,
  ) {}

  /** Takes the tasks of a search in order. It gives a task's result, and then those of the gaps that it closes. */
  async complete(result: Promise<Searched>, { batch, window }: Targets): Promise<Searched[]> {
    if (!batch || !window) return [await result];
    const started = Promise.all([result, this.#turn]).then(([{ gaps = [] }]) =>
      gaps.flatMap((gap) => this.#extend(gap, batch.residues, window.before) ?? []));
    this.#turn = started;
    return Promise.all([result, ...await started]);
  }

  #extend(gap: Gap, residues: Uint8Array, before: number): Promise<Searched> | undefined {
    const name = gap.strand + gap.modelIndex;
    const open = this.#open.get(name) ?? { before: before + gap.from, pieces: [] };
    open.pieces.push(retain(residues.subarray(gap.from, gap.to)));
    this.#open.set(name, open);
    if (!gap.isClosed) return undefined;
    this.#open.delete(name);
    return this.#search(gap, open);
  }

  async #search({ modelIndex, strand }: Gap, { before, pieces }: OpenGap): Promise<Searched> {
    const nodes = this.models[modelIndex].length;
    const cost = CELL_COST * nodes * pieces.reduce((total, { length }) => total + length, 0);
    const window = { before, repeated: 0, passedOn: 0, isLast: true, strand };
    const searched = await this.threads.call('searchBlock', { cost, mayBeLong: true }, this.job, { pieces, window }, {
      profiles: [[modelIndex, modelIndex + 1, nodes]], firstIndex: 0, keepsTables: false,
    });
    pieces.forEach(release);
    return searched;
  }
}
