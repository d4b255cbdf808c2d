// A search as a thread knows it: its settings, and its models by their addresses. No task is tied to a thread, since
// any thread can load any model, and keeps the tables that it has built only while the search has room for them.
import { engineOf } from '../../lib/engines/index.js';
import type { Model } from '../../lib/model/model.js';
import type { Pipeline, SearchSettings } from '../../lib/results/engine.js';
import type { SearchStart } from '../../lib/results/records.js';
import { lazyBlock } from '../models/lazy-block.js';
import { profileCount, type ProfileDatabase, storedAt } from '../models/profile-database.js';
import { loadLightProfile, loadProfile } from '../models/stored-profiles.js';

/** It is posted to each thread once. */
export interface SearchJob {
  settings: SearchSettings;
  database: ProfileDatabase;
  /** One number in shared memory: for how many more nodes the threads together may keep tables. */
  room: Int32Array;
}

/** Consecutive models: the index of the first, that of the one after the last, and their nodes. */
export type ProfileRange = readonly [from: number, to: number, nodes: number];

const RECENT_MODELS = 128;

/** An array that loads each model when it is read. It must not be walked. */
function lazyModels(database: ProfileDatabase): readonly Model[] {
  const recent = new Map<string, Model>();
  return new Proxy([], {
    get(_, key: string) {
      if (key === 'length') return profileCount(database);
      const model = recent.get(key) ?? loadLightProfile(storedAt(database, Number(key)));
      if (recent.set(key, model).size > RECENT_MODELS) recent.delete(recent.keys().next().value as string);
      return model;
    },
  });
}

export class ThreadSearch {
  readonly start: SearchStart;
  readonly #job: SearchJob;
  readonly #kept = new Map<string, Pipeline>();
  #latest?: { name: string; pipeline: Pipeline };

  constructor(job: SearchJob) {
    this.#job = job;
    this.start = { type: 'start', models: lazyModels(job.database), ...job.settings.search };
  }

  /**
   * A library is gone through in a cycle, so once there is no room, replacing older tables would gain nothing.
   * Without `keeps`, the tables will not be needed again.
   */
  pipelineFor([from, to, nodes]: ProfileRange, keeps: boolean): Pipeline {
    const name = `${from}-${to}`;
    const known = this.#latest?.name === name ? this.#latest.pipeline : this.#kept.get(name);
    if (known) return known;
    const { settings, database, room } = this.#job;
    const engine = engineOf(settings.search);
    const isKept = keeps && Atomics.load(room, 0) > 0 && Atomics.sub(room, 0, nodes) > 0;
    const load = (member: number): Model => this.start.models[from + member];
    const members = Array.from({ length: to - from }, (_, member) => storedAt(database, from + member));
    const lazy = settings.search.longTargets ? undefined : lazyBlock(members, load, isKept);
    const models = lazy ? [] : members.map((stored) => engine.toPlain(loadProfile(stored)));
    const pipeline = engine.createPipeline({ models, lazy, firstModelIndex: from, settings });
    if (isKept) this.#kept.set(name, pipeline);
    else if (!lazy) this.#latest = { name, pipeline };
    return pipeline;
  }
}

const searches = new WeakMap<SearchJob, ThreadSearch>();

export function searchOnThread(job: SearchJob): ThreadSearch {
  const search = searches.get(job) ?? new ThreadSearch(job);
  searches.set(job, search);
  return search;
}
