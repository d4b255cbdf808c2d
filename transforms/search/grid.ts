// A search as a grid of tasks: blocks of targets × blocks of profiles. This sizes the blocks and starts the tasks.
import type { Model } from '../../lib/model/model.js';
import { sequenceIndexes } from '../../lib/sequences/batch.js';
import type { Targets } from '../sequences/targets.js';
import type { Threads } from '../threads/threads.js';
import { divideProfiles, type PreparedSearch, type ProfileBlockPlace } from './prepared-search.js';
import type { Searched } from './search-task.js';

export interface GridOptions {
  countsEmpty: boolean;
  describesTargets: boolean;
  /** Counts the targets of each block before it is searched, so that the running threshold is the true one. */
  countsAhead: boolean;
}

export interface StartedTask {
  /** The index of its first model. */
  firstModel: number;
  /** Its part of the block's work. The last task of a block says so. */
  share: number;
  isLast: boolean;
  result: Promise<Searched>;
}

type Seen = Record<'residues' | 'candidates', number>;

/** Rough costs in nanoseconds: to parse a residue, or to translate one; to filter a cell; to align a hit. */
const COST = { residue: 1.5, translated: 12, cell: 0.04, hit: 150_000 };
/** A hit in a long target is about as long as its model, and is aligned several times: this is for each cell. */
const LONG_HIT_CELL_COST = 4;
/** To load a node, and build its tables. */
const NODE_COST = 100;
/** A task should cost between these. On the calling thread, it must leave time for signals even if all targets hit. */
const TASK_COST = { least: 1.5e6, most: 40e6, mostHere: 5e6 };
/** The main thread spends a fraction of this on a task, and must keep up with all the threads. */
const LEAST_COST_PER_THREAD = 0.4e6;
const MOST_RESIDUES = 2 ** 22;
/** Nobody knows yet how many targets hit, and if all do, this many residues are a full task. */
const FIRST_RESIDUES = 2 ** 15;
/** A task of more cells could take seconds, if its targets hit. */
const LONG_CELLS = 2 ** 28;
/** For so few residues, a task takes several blocks of profiles. */
const FEW = { residues: 2 ** 12, blocksPerTask: 16 };

export class Grid {
  /** Whether the latest targets are reading frames. */
  isTranslated = false;
  /** What has been searched, from which the cost of the rest is judged. */
  #seen: Seen = { residues: 0, candidates: 0 };
  #startedResidues = 0;
  /** The windows under way, whose size is fixed: their residues, and what those were thought to cost. */
  readonly #windows = new Map<Targets, [residues: number, cost: number]>();
  #singleModels?: ProfileBlockPlace[];
  /** The targets of the blocks that have been started: those that could be counted here, and the others so far. */
  #countedHere = 0;
  #countedLater = 0;
  #countedAhead: Promise<number> | number = 0;

  constructor(
    private readonly models: readonly Model[], private readonly prepared: PreparedSearch,
    private readonly threads: Threads, private readonly options: GridOptions,
  ) {}

  /** What it costs to search a residue with every model. */
  get residueCost(): number {
    const { blocks, nodes, job } = this.prepared;
    const hitRate = this.#seen.candidates / this.#seen.residues || 0;
    const hitCells = job.settings.search.longTargets ? (nodes / this.models.length) ** 2 : 0;
    const hitCost = COST.hit + hitCells * LONG_HIT_CELL_COST;
    return blocks.length * COST[this.isTranslated ? 'translated' : 'residue'] + nodes * COST.cell + hitRate * hitCost;
  }

  /** How much more the windows under way will cost than was thought when they were started. */
  get overrun(): number {
    let total = 0;
    for (const [residues, cost] of this.#windows.values()) total += residues * this.residueCost - cost;
    return Math.max(total, 0);
  }

  /** What it still costs to load the models. */
  get loadingCost(): number {
    return this.#seen.residues > 0 ? 0 : this.prepared.nodes * NODE_COST;
  }

  /** A block is sized when its tasks start, so few do until some have shown their cost. */
  get mostUnderWay(): number {
    return this.#seen.residues > 0 ? Infinity : 4 * Math.max(this.threads.count, 1) * this.prepared.blocks.length;
  }

  /** Blocks are small at first, until it shows how many targets hit, and near the end, to even out loads. */
  blockSize(residuesLeft: number): number {
    const { length: tasks } = this.prepared.blocks;
    const { count } = this.threads;
    const residuesFor = (cost: number): number => cost * tasks / this.residueCost;
    const even = count < 2 ? Infinity : tasks * residuesLeft / (2 * count);
    const growing = Math.max(this.#startedResidues / 4, residuesFor(TASK_COST.least) * tasks / Math.max(count, 1));
    const most = Math.min(residuesFor(count > 0 ? TASK_COST.most : TASK_COST.mostHere), MOST_RESIDUES);
    const first = Math.min(tasks * FIRST_RESIDUES, most, even);
    if (this.#startedResidues < 8 * first && this.#seen.residues === 0) return Math.max(first, FIRST_RESIDUES);
    const least = residuesFor(Math.max(TASK_COST.least, count * LEAST_COST_PER_THREAD));
    return Math.min(Math.max(Math.min(even, growing), least), most);
  }

  /** How many tasks a block of this many residues makes. */
  tasksFor(residues: number): number {
    return this.#groupsFor(residues).length;
  }

  /** Starts one task of the block each time it is asked. `isFinal` tells if no other block will follow. */
  * start(targets: Targets, residues: number, isFinal: () => boolean): Generator<StartedTask> {
    const { threads, prepared: { job, nodes: allNodes } } = this;
    const firstIndex = this.#indexBefore(targets, residues);
    const groups = this.#groupsFor(residues);
    const cost = residues * this.residueCost;
    this.#startedResidues += residues;
    if (targets.window) this.#windows.set(targets, [residues, cost]);
    for (const [place, group] of groups.entries()) {
      const profiles = group.map(({ range }) => range);
      const nodes = profiles.reduce((total, range) => total + range[2], 0);
      const home = groups.length > 1 ? group[0].home : undefined;
      const demand = { cost: cost * nodes / allNodes, home, mayBeLong: nodes * residues > LONG_CELLS };
      const describesTargets = this.options.describesTargets && place === 0;
      const run = (index: () => number): Promise<Searched> => threads.call('searchBlock', demand, job, targets, {
        profiles,
        describesTargets,
        // These are read when a thread takes the task, by when more may be known.
        get keepsTables() {
          return !isFinal();
        },
        get firstIndex() {
          return index();
        },
      });
      const result = firstIndex instanceof Promise ? firstIndex.then((index) => run(() => index)) : run(firstIndex);
      yield { firstModel: profiles[0][0], share: nodes / allNodes, isLast: place === groups.length - 1, result };
    }
  }

  /** Must be told of each block in order, when its tasks are done, and of the search's totals. */
  finish(targets: Targets, { sequences }: Searched, { residues, candidates }: Seen): void {
    if (this.#countHere(targets) === undefined) this.#countedLater += sequences;
    this.#seen = { residues, candidates };
    this.#windows.delete(targets);
  }

  #countHere({ batch, derivation }: Targets): number | undefined {
    return batch && !derivation ? sequenceIndexes(batch, 0, this.options.countsEmpty).at(-1) : undefined;
  }

  /** The index of the block's first target or, unless blocks are counted ahead, a lower bound of it. */
  #indexBefore(targets: Targets, residues: number): Promise<number> | (() => number) {
    const count = this.#countHere(targets);
    if (!this.options.countsAhead) {
      const before = this.#countedHere;
      this.#countedHere += count ?? 0;
      return () => before + this.#countedLater;
    }
    const before = this.#countedAhead;
    const own = count ?? this.threads.call('countTargets', COST.residue * residues, targets, this.options.countsEmpty);
    this.#countedAhead = typeof before === 'number' && typeof own === 'number'
      ? before + own
      : Promise.all([before, own]).then(([earlier, more]) => earlier + more);
    if (typeof this.#countedAhead !== 'number') this.#countedAhead.catch(() => {});
    return typeof before === 'number' ? () => before : before;
  }

  /** The blocks of profiles of each task. A chromosome cannot be cut, so its models are shared out one by one. */
  #groupsFor(residues: number): ProfileBlockPlace[][] {
    const { models, prepared: { blocks, nodes } } = this;
    const isLong = residues > 2 * MOST_RESIDUES && blocks.length < this.threads.count;
    const all = isLong ? this.#singleModels ??= divideProfiles(models, nodes, models.length) : blocks;
    const tasks = residues <= FEW.residues ? Math.round(all.length / FEW.blocksPerTask) || 1 : all.length;
    const size = Math.ceil(all.length / tasks);
    return Array.from({ length: Math.ceil(all.length / size) }, (_, at) => all.slice(size * at, size * (at + 1)));
  }
}
