// One stage's access to the kernels: decides whether a task runs here or on a worker, and owns what it starts.
import { checkNumber } from '../../lib/base/options.js';
import { checkScorable } from '../../lib/hmmer2/model/profile.js';
import type { Model } from '../../lib/model/model.js';
import type { DomainPath } from '../../lib/model/path.js';
import type { TopHits, ProfileBlock } from '../../lib/results/engine.js';
import type { Residues } from '../../lib/sequences/batch.js';
import type { ParsedPiece, Piece } from '../sequences/pieces.js';
import { useChosenKernels } from './kernel-choice.js';
import { defaultThreadCount } from './thread-count.js';
import { type Placement, Pool, type WorkerPool } from './pool.js';
import type { SearchedPiece } from './search-piece.js';
import { type Jobs, type Task, TaskRunner } from './tasks.js';

export interface ThreadOptions {
  /** Worker threads for this stage; one for each processor by default. With 0, or for a tiny job, none starts. */
  threads?: number;
  /** Threads shared with other stages, in place of its own. */
  pool?: WorkerPool;
}

/** A group of a search's models, with its nodes and those of them all. */
export interface Share {
  group: ProfileBlock;
  nodes: number;
  allNodes: number;
}

/** Fewer cells than this take less time than starting a worker does. */
const INLINE_CELLS = 2 ** 25;
/** Jobs in flight for each thread: enough that a worker has the next at hand while the main thread is busy. */
const JOBS_PER_THREAD = 4;
/** The sequences in flight for each thread, unless one job has more. */
const BYTES_PER_THREAD = 13 * 2 ** 20;
const EARLY_BYTES_PER_THREAD = 2 ** 20;
/** Parsing a byte takes about as long as this many cells. */
const PARSING_CELLS = 2;
/** To even out their loads, threads may hold a library's tables this many times over, and a few megabytes more each. */
const MOST_COPIES = 1.25;
const SPARE_NODES = 8192;

let groupsMade = 0;
/** Shared, so that many small searches do not each make their own kernels. */
let inlineRunner: TaskRunner | undefined;
let earlyPool: Pool | undefined;

/**
 * Starts the threads that a search of so many bytes will need, for the next stage that needs as many to take over.
 * A thread takes longer to start than a command takes to load its models.
 */
export function startThreadsEarly(inputBytes: number, threads = defaultThreadCount()): void {
  if (threads === 0 || inputBytes < 2 * EARLY_BYTES_PER_THREAD) return;
  earlyPool = new Pool(threads);
  earlyPool.warm(Math.floor(inputBytes / EARLY_BYTES_PER_THREAD));
}

function takePool(threads: number): Pool {
  if (earlyPool?.threads !== threads) return new Pool(threads);
  const pool = earlyPool;
  earlyPool = undefined;
  return pool;
}

/** A copy that can be given to a worker. */
const detached = ({ residues, offsets }: Residues): Residues => ({
  residues: residues.buffer instanceof SharedArrayBuffer ? residues : new Uint8Array(residues),
  offsets: offsets.slice(),
});

export class Scorer {
  readonly threads: number;
  /** How many jobs to keep in flight. */
  readonly capacity: number;
  readonly #placements = new Map<Share, Placement>();
  readonly #held: Placement['held'] = new Map();
  readonly #ownsPool: boolean;
  #pool?: Pool;
  #inlineCells = 0;

  constructor({ threads = defaultThreadCount(), pool }: ThreadOptions = {}) {
    checkNumber('threads', threads, { min: 0, whole: true });
    useChosenKernels();
    this.threads = pool?.threads ?? threads;
    this.capacity = Math.max(JOBS_PER_THREAD * this.threads, 1);
    this.#pool = pool as Pool | undefined;
    this.#ownsPool = !pool;
  }

  /** How many inputs of this size to keep in flight, if each makes so many tasks: of chromosomes, a task a thread. */
  capacityFor(bytes: number, tasks = 1): number {
    const fitting = Math.floor(this.threads * BYTES_PER_THREAD / bytes) || 0;
    return Math.min(Math.max(fitting, Math.ceil(this.threads / tasks), Math.min(this.threads, 2), 1), this.capacity);
  }

  /** Calls one of the jobs, with copies of the inputs. `cells` is about how much work it is. */
  async call<Name extends keyof Jobs>(
    name: Name, cells: number, ...inputs: Parameters<Jobs[Name]>
  ): Promise<ReturnType<Jobs[Name]>> {
    return await this.#run({ kind: 'job', name, inputs }, cells) as ReturnType<Jobs[Name]>;
  }

  /** Viterbi scores for a histogram; −Infinity where no path exists. */
  async binnedScores(model: Model, batch: Residues): Promise<Float64Array> {
    checkScorable(model);
    return this.call('binnedScores', model.length * batch.residues.length, model, detached(batch));
  }

  /** Each sequence's domains, with their wings restored; none where no path exists. */
  async paths(model: Model, batch: Residues): Promise<DomainPath[][]> {
    checkScorable(model);
    return this.call('paths', model.length * batch.residues.length, model, detached(batch));
  }

  /** Takes the batch's residues, unless they are in shared memory. */
  async compare(share: Share, batch: Residues, indexes: Float64Array): Promise<TopHits> {
    return await this.#runWith(share, batch.residues.length, (groupId) =>
      ({ kind: 'compare', groupId, batch, indexes })) as TopHits;
  }

  /** Parses a piece and compares it. This and `parse` take the piece's text. */
  async search(share: Share, piece: Piece, firstIndex: number, countsEmpty: boolean): Promise<SearchedPiece> {
    return await this.#runWith(share, piece.length, (groupId) =>
      ({ kind: 'search', groupId, piece, firstIndex, countsEmpty })) as SearchedPiece;
  }

  async parse(piece: Piece): Promise<ParsedPiece> {
    return await this.#run({ kind: 'parse', piece }, PARSING_CELLS * piece.length) as ParsedPiece;
  }

  async close(): Promise<void> {
    for (const placement of this.#placements.values()) {
      inlineRunner?.forget(placement.groupId);
      this.#pool?.forget(placement);
    }
    if (this.#ownsPool) await this.#pool?.close();
  }

  /** The pool, once the work so far is worth its start. */
  #poolFor(cells: number): Pool | undefined {
    this.#inlineCells += cells;
    if (this.threads > 0 && this.#inlineCells > INLINE_CELLS) this.#pool ??= takePool(this.threads);
    return this.#pool;
  }

  #run(task: Task, cells: number): unknown {
    const pool = this.#poolFor(cells);
    return pool ? pool.run(task) : (inlineRunner ??= new TaskRunner()).run(task);
  }

  #runWith(share: Share, residues: number, makeTask: (groupId: number) => Task): unknown {
    const { group, nodes, allNodes } = share;
    const nodesPerThread = MOST_COPIES * allNodes / this.threads + SPARE_NODES;
    const placement = this.#placements.get(share)
      ?? { groupId: groupsMade++, group, nodes, nodesPerThread, holders: 0, held: this.#held };
    this.#placements.set(share, placement);
    const pool = this.#poolFor(nodes * residues);
    const task = makeTask(placement.groupId);
    if (pool) return pool.runWith(placement, task);
    inlineRunner ??= new TaskRunner();
    inlineRunner.remember(placement.groupId, group);
    return inlineRunner.run(task);
  }
}
