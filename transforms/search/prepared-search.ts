// What a search needs before its first task: its models where threads can load them, in blocks. A service asks for the
// same search again and again, so that is remembered, and with it the tables that the threads have built.
import { exactLine } from '../../lib/base/exact-json.js';
import type { Model } from '../../lib/model/model.js';
import type { SearchSettings } from '../../lib/results/engine.js';
import { createProfileDatabase } from '../models/profile-database.js';
import { ProfileStore } from '../models/shelve-models.js';
import type { Keeper } from '../models/stored-profiles.js';
import { keptOnThreads } from '../threads/thread.js';
import type { ProfileRange, SearchJob } from './search-job.js';

export interface ProfileBlockPlace {
  range: ProfileRange;
  /** Where its tables are. */
  home: object;
}

export interface PreparedSearch {
  job: SearchJob;
  blocks: ProfileBlockPlace[];
  nodes: number;
  /** Whatever holds the models' bytes. */
  stores: Set<Keeper>;
}

/** With half a million residues, a block this large is a task of 20 to 50 ms for the wide kernels. */
const BLOCK_NODES = 2048;
/** To even out their loads, threads may keep a library's tables this many times over, and some more. */
const MOST_COPIES = 1.25;
const SPARE_NODES = 2 ** 16;
/** What a node's probabilities and tables take. */
const NODE_BYTES = 500;
/** For each library, so many searches that differ in their settings are remembered. */
const MOST_REMEMBERED = 4;

/** `count` blocks of consecutive models at most, with about as many nodes in each. */
export function divideProfiles(models: readonly Model[], allNodes: number, count: number): ProfileBlockPlace[] {
  const blocks: ProfileBlockPlace[] = [];
  for (let from = 0, to = 0, before = 0, nodes = 0; to < models.length; from = to, before = nodes) {
    const target = allNodes * (blocks.length + 1) / count;
    do nodes += models[to++].length;
    while (nodes < target);
    blocks.push({ range: [from, to, nodes - before], home: {} });
  }
  return blocks;
}

function prepare(models: readonly Model[], settings: SearchSettings): PreparedSearch {
  const own = new ProfileStore();
  const { database, stores } = createProfileDatabase(models, settings.search.engine ?? 'hmmer2', own);
  const nodes = models.reduce((total, { length }) => total + length, 0);
  const room = new Int32Array(new SharedArrayBuffer(4));
  // A library that the caller holds in memory sets no limit.
  const budgets = [...stores].filter((store) => store !== own && nodes > SPARE_NODES).map((store) => store.tableBytes);
  const most = Math.min(MOST_COPIES * nodes, ...budgets.map((bytes) => bytes / NODE_BYTES));
  room[0] = Math.min(most + SPARE_NODES, 2 ** 30);
  const blocks = divideProfiles(models, nodes, Math.max(Math.round(nodes / BLOCK_NODES), 1));
  return { job: keptOnThreads({ settings, database, room }), blocks, nodes, stores };
}

interface Remembered {
  models: readonly Model[];
  settings: string;
  cutoffTable: unknown;
  /** The threads whose tables count against its room. */
  pool: unknown;
  search: PreparedSearch;
}

/** By their first model, so that they go when the library does. */
const remembered = new WeakMap<Model, Remembered[]>();

/** Only a pool outlasts a search, and so only a search that is given one is remembered. */
export function prepareSearch(models: readonly Model[], settings: SearchSettings, pool?: object): PreparedSearch {
  if (!pool) return prepare(models, settings);
  const { cutoffTable, ...thresholds } = settings.search.thresholds;
  const text = exactLine({ ...settings, search: { ...settings.search, thresholds } });
  const earlier = remembered.get(models[0]) ?? [];
  const same = earlier.find((each) => each.pool === pool && each.settings === text && each.cutoffTable === cutoffTable
    && each.models.length === models.length && each.models.every((model, at) => model === models[at]));
  if (same) return same.search;
  // The caller may go on to change the thresholds that it gave.
  const copied = { ...settings.search, thresholds: { ...thresholds, cutoffTable } };
  const search = prepare(models, { ...settings, search: copied });
  const latest = { models: [...models], settings: text, cutoffTable, pool, search };
  remembered.set(models[0], [latest, ...earlier].slice(0, MOST_REMEMBERED));
  return search;
}
