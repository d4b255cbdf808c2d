// Cuts the work of a search, models × sequences, into tasks of a size that keeps every thread busy. The wide kernels
// lay hundreds of sequences across their lanes, so a library is cut into groups of models before a batch is cut.
import { engineOf } from '../../lib/engines/index.js';
import { tableFor } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import type { TopHits, ProfileBlock, SearchSettings } from '../../lib/results/engine.js';
import type { Residues } from '../../lib/sequences/batch.js';
import type { Piece } from '../sequences/pieces.js';
import type { Scorer, Share } from './scorer.js';
import type { SearchedPiece } from './search-piece.js';

/** With a full batch, a group this large is a task of 5 to 30 ms for the wide kernels. */
const GROUP_NODES = 2048;
/** Enough for threads to even out their loads. More would repeat what a kernel does once for each batch. */
const GROUPS_PER_THREAD = 4;
/** A batch is cut only where a task would be larger than this, and never into slices of fewer residues than this. */
const LARGEST_TASK_CELLS = 2 ** 34;
const FEWEST_RESIDUES = 2 ** 15;
/** A slice of more holds a very long sequence, whose models are shared out one by one. */
const LONG_RESIDUES = 2 ** 22;
/** A piece of more holds a chromosome, which would linger in a worker's memory. */
const LARGEST_WHOLE_PIECE = 2 ** 23;

export interface Slice {
  /** The place in the batch of the slice's first sequence, and of the one after its last. */
  from: number;
  to: number;
  findings: Promise<(readonly [ProfileBlock, TopHits])[]>;
}

const nodeCount = (models: readonly Model[]): number => models.reduce((total, { length }) => total + length, 0);

/** Each group is copied to its thread with its settings, so of a table of cutoffs it takes only its own rows. */
function settingsFor(models: readonly Model[], settings: SearchSettings): SearchSettings {
  const { search, search: { thresholds } } = settings;
  if (!thresholds.cutoffTable) return settings;
  const cutoffTable = tableFor(thresholds.cutoffTable, models);
  return { ...settings, search: { ...search, thresholds: { ...thresholds, cutoffTable } } };
}

export class Dispatcher {
  /** How many slices to keep under way. */
  readonly capacity: number;
  readonly #scorer: Scorer;
  readonly #models: readonly Model[];
  readonly #settings: SearchSettings;
  readonly #nodes: number;
  readonly #shares: Share[];
  #finestShares?: Share[];

  constructor(scorer: Scorer, models: readonly Model[], settings: SearchSettings) {
    this.#scorer = scorer;
    this.#models = models;
    this.#settings = settings;
    this.#nodes = nodeCount(models);
    this.#shares = this.#divide(Math.floor(this.#nodes / GROUP_NODES));
    // The slices after the first give a thread more of its own groups to go on with.
    this.capacity = Math.min(Math.max(Math.ceil(scorer.capacity / this.#shares.length), 3), scorer.capacity);
  }

  /** How many tasks a slice of this many residues makes. */
  tasksFor(residues: number): number {
    return this.#sharesFor(residues).length;
  }

  /** Starts one slice of the batch each time it is asked. `indexes` gives each sequence's index in the search. */
  * slices(batch: Residues, indexes: Float64Array): Generator<Slice> {
    const { offsets } = batch;
    const most = Math.max(LARGEST_TASK_CELLS * this.#shares.length / this.#nodes, FEWEST_RESIDUES);
    const wanted = batch.residues.length / Math.ceil(batch.residues.length / most || 1);
    for (let from = 0, to = 1; from < offsets.length - 1; from = to++) {
      if (offsets[offsets.length - 1] - offsets[from] <= most) to = offsets.length - 1;
      while (to < offsets.length - 1 && offsets[to] - offsets[from] < wanted) to++;
      const shares = this.#sharesFor(offsets[to] - offsets[from]);
      const slice = cut(batch, from, to, shares.length > 1);
      const ownIndexes = indexes.slice(from, to);
      const findings = Promise.all(shares.map(async (share) =>
        [share.group, await this.#scorer.compare(share, slice, ownIndexes)] as const));
      yield { from, to, findings };
    }
  }

  /** Whether one task should both parse and compare the piece. Beside a library's work, parsing counts little. */
  takesWhole({ length }: Piece): boolean {
    return this.#shares.length === 1 && length > 0 && length <= LARGEST_WHOLE_PIECE;
  }

  async search(piece: Piece, firstIndex: number, countsEmpty: boolean): Promise<[ProfileBlock, SearchedPiece]> {
    const [share] = this.#shares;
    return [share.group, await this.#scorer.search(share, piece, firstIndex, countsEmpty)];
  }

  /** At most `wanted` groups of consecutive models, with about as many nodes in each. */
  #divide(wanted: number): Share[] {
    const { threads } = this.#scorer;
    const count = threads < 2 ? 1 : Math.min(Math.max(wanted, 1), GROUPS_PER_THREAD * threads);
    const settings = this.#settings;
    const shares: Share[] = [];
    for (let from = 0, to = 0, nodes = 0; to < this.#models.length; from = to) {
      const target = this.#nodes * (shares.length + 1) / count;
      do nodes += this.#models[to++].length;
      while (nodes < target);
      const models = this.#models.slice(from, to);
      const members = models.map(engineOf(settings.search).toPlain);
      const group = { models: members, firstModelIndex: from, settings: settingsFor(models, settings) };
      shares.push({ group, nodes: nodeCount(models), allNodes: this.#nodes });
    }
    return shares;
  }

  #sharesFor(residues: number): Share[] {
    const isLong = residues > LONG_RESIDUES && this.#shares.length < this.#scorer.threads;
    return isLong ? this.#finestShares ??= this.#divide(this.#models.length) : this.#shares;
  }
}

/** The residues of some sequences: the batch's own buffer if it is wanted whole by one task, otherwise a copy. */
function cut({ residues, offsets }: Residues, from: number, to: number, shared: boolean): Residues {
  if (!shared && to - from === offsets.length - 1) return { residues, offsets };
  const length = offsets[to] - offsets[from];
  const copy = new Uint8Array(shared ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
  copy.set(residues.subarray(offsets[from], offsets[to]));
  const own = offsets.subarray(from, to + 1);
  return { residues: copy, offsets: from === 0 ? own.slice() : own.map((offset) => offset - offsets[from]) };
}
