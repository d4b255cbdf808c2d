// The work that a thread can be asked for, and its execution, on a worker or on the caller's own thread.
import { engineOf } from '../../lib/engines/index.js';
import { HMMER2_JOBS } from '../../lib/hmmer2/jobs.js';
import { HMMER3_JOBS } from '../../lib/hmmer3/jobs.js';
import type { Pipeline, ProfileBlock } from '../../lib/results/engine.js';
import type { Residues } from '../../lib/sequences/batch.js';
import { type ParsedPiece, parsePiece, type Piece } from '../sequences/pieces.js';
import { searchPiece } from './search-piece.js';

/** Plain functions whose arguments and results can be posted between threads. */
const JOBS = { ...HMMER2_JOBS, ...HMMER3_JOBS };
export type Jobs = typeof JOBS;

export type Task
  = | { kind: 'job'; name: keyof Jobs; inputs: unknown[] }
    | { kind: 'compare'; batch: Residues; indexes: Float64Array; groupId: number }
    | { kind: 'parse'; piece: Piece }
    | { kind: 'search'; piece: Piece; firstIndex: number; countsEmpty: boolean; groupId: number };

export class TaskRunner {
  readonly #comparers = new Map<number, Pipeline>();

  /** A group of models stays, with its tables, until it is forgotten. */
  remember(groupId: number, group: ProfileBlock): void {
    if (!this.#comparers.has(groupId)) {
      this.#comparers.set(groupId, engineOf(group.settings.search).createPipeline(group));
    }
  }

  forget(groupId: number): void {
    this.#comparers.delete(groupId);
  }

  run(task: Task): unknown {
    if (task.kind === 'job') return (JOBS[task.name] as (...inputs: unknown[]) => unknown)(...task.inputs);
    if (task.kind === 'parse') return parsePiece(task.piece);
    const comparer = this.#comparers.get(task.groupId) as Pipeline;
    if (task.kind === 'compare') return comparer(task.batch, task.indexes);
    return searchPiece(comparer, task.piece, task.firstIndex, task.countsEmpty);
  }
}

/** The buffers that go to the thread with a task, and are not copied. */
export function buffersOf(task: Task): ArrayBuffer[] {
  if (task.kind === 'job') return [];
  const bytes = task.kind === 'compare' ? task.batch.residues : task.piece.source;
  return bytes instanceof Uint8Array && bytes.buffer instanceof ArrayBuffer ? [bytes.buffer] : [];
}

/** The buffers that come back with a task's result, and are not copied. */
export function buffersOfResult(task: Task, result: unknown): ArrayBuffer[] {
  if (task.kind !== 'parse') return [];
  return (result as ParsedPiece).batches.flatMap(({ residues, headers }) =>
    (Array.isArray(headers) ? [residues] : [residues, headers.bytes]).map(({ buffer }) => buffer as ArrayBuffer));
}
