// The work that a thread can be asked for, and its execution, on a worker or on the caller's own thread.
import {
  Engine, type Findings, type ModelGroup, type PreparedGroup, prepareGroup,
} from '../../lib/hmmer2/scoring/comparer.js';
import type { Model } from '../../lib/model/model.js';
import type { DomainPath } from '../../lib/model/path.js';
import type { Residues } from '../../lib/sequences/batch.js';

export type Task
  = | { kind: 'binnedScores'; batch: Residues; model: Model }
    | { kind: 'paths'; batch: Residues; model: Model }
    | { kind: 'compare'; batch: Residues; firstIndex: number; groupId: number };

export type Result = Float64Array | DomainPath[][] | Findings;

export class TaskRunner {
  readonly #groups = new Map<number, PreparedGroup>();
  #engine?: Engine;

  /** A group of models stays, with its tables, until it is forgotten. */
  remember(groupId: number, group: ModelGroup): void {
    if (!this.#groups.has(groupId)) this.#groups.set(groupId, prepareGroup(group));
  }

  forget(groupId: number): void {
    this.#groups.delete(groupId);
  }

  run(task: Task): Result {
    const engine = this.#engine ??= new Engine();
    if (task.kind !== 'compare') return engine[task.kind](task.model, task.batch);
    return engine.compare(this.#groups.get(task.groupId) as PreparedGroup, task.batch, task.firstIndex);
  }
}
