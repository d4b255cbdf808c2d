// Cuts the work of a search, models × sequences, into tasks of a size that keeps every thread busy.
import { engineOf } from '../../lib/engines/index.js';
import type { Model } from '../../lib/model/model.js';
import type { Findings, ModelGroup, SearchSettings } from '../../lib/results/engine.js';
import type { Residues } from '../../lib/sequences/batch.js';
import type { Scorer } from './scorer.js';

/** About 40 ms of the bound. */
const TASK_CELLS = 2 ** 28;
/** Below this many residues, setting each model up costs more than comparing it. */
const FEWEST_RESIDUES = 4096;
/** With this many models for each thread, threads divide the library, so that each model has tables in only one. */
const MODELS_TO_DIVIDE = 16;
/** A slice of this many tasks' work is a very long sequence, whose models are shared out one by one. */
const LONG_SLICE_TASKS = 4;

interface Share {
  group: ModelGroup;
  nodes: number;
  slot?: number;
}

export interface Slice {
  /** The place in the batch of the slice's first sequence, and of the one after its last. */
  from: number;
  to: number;
  findings: Promise<(readonly [ModelGroup, Findings])[]>;
}

const nodeCount = (models: readonly Model[]): number => models.reduce((total, { length }) => total + length, 0);

export class Dispatcher {
  readonly #scorer: Scorer;
  readonly #models: readonly Model[];
  readonly #settings: SearchSettings;
  readonly #nodes: number;
  readonly #shares: Share[];
  #singleModels?: Share[];

  constructor(scorer: Scorer, models: readonly Model[], settings: SearchSettings) {
    this.#scorer = scorer;
    this.#models = models;
    this.#settings = settings;
    this.#nodes = nodeCount(models);
    const divides = scorer.threads > 1 && models.length >= MODELS_TO_DIVIDE * scorer.threads;
    this.#shares = divides ? this.#divide(scorer.threads) : [this.#share(0, models.length)];
  }

  /** Starts one slice of the batch each time it is asked. `indexes` gives each sequence's index in the search. */
  * slices(batch: Residues, indexes: Float64Array): Generator<Slice> {
    const { offsets } = batch;
    const wanted = Math.max(TASK_CELLS / this.#nodes, FEWEST_RESIDUES);
    for (let from = 0, to = 1; from < offsets.length - 1; from = to++) {
      while (to < offsets.length - 1 && offsets[to + 1] - offsets[from] <= wanted) to++;
      const shares = this.#sharesFor(offsets[to] - offsets[from]);
      const slice = cut(batch, from, to, shares.length > 1);
      const findings = Promise.all(shares.map(async ({ group, nodes, slot }) =>
        [group, await this.#scorer.compare(group, nodes, slice, indexes.slice(from, to), slot)] as const));
      yield { from, to, findings };
    }
  }

  #share(from: number, to: number, slot?: number): Share {
    const models = this.#models.slice(from, to);
    const settings = this.#settings;
    const members = models.map(engineOf(settings.search).forThreads);
    return { group: { models: members, firstModelIndex: from, settings }, nodes: nodeCount(models), slot };
  }

  #divide(threads: number): Share[] {
    const shares: Share[] = [];
    for (let from = 0, to = 0, nodes = 0; to < this.#models.length; from = to) {
      const target = this.#nodes * (shares.length + 1) / threads;
      do nodes += this.#models[to++].length;
      while (nodes < target);
      shares.push(this.#share(from, to, shares.length));
    }
    return shares;
  }

  #sharesFor(residues: number): Share[] {
    const isLong = residues * this.#nodes > LONG_SLICE_TASKS * TASK_CELLS;
    if (!isLong || this.#shares.length > 1 || this.#scorer.threads < 2) return this.#shares;
    return this.#singleModels ??= this.#models.map((_, index) => this.#share(index, index + 1));
  }
}

/** The residues of some sequences: the batch's own buffer if it is wanted whole by one task, otherwise a copy. */
function cut({ residues, offsets }: Residues, from: number, to: number, shared: boolean): Residues {
  if (!shared && to - from === offsets.length - 1) return { residues, offsets };
  const length = offsets[to] - offsets[from];
  const copy = new Uint8Array(shared ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
  copy.set(residues.subarray(offsets[from], offsets[to]));
  return { residues: copy, offsets: offsets.subarray(from, to + 1).map((offset) => offset - offsets[from]) };
}
