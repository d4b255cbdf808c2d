// A library as lines of JSON, one for each model, exactly as it is searched. Threads write them and read them.
import { createHash } from 'node:crypto';
import type { Model } from '../../../lib/model/model.js';
import { outlineOf } from '../../../lib/model/packed-model.js';
import { asBuffer } from '../../io/address.js';
import { cutLines, type PathRange } from '../../io/path-ranges.js';
import { createProfileDatabase } from '../../models/profile-database.js';
import { gatherLibrary, ProfileStore, type ShelveModelsOptions } from '../../models/shelve-models.js';
import { lazyProfile } from '../../models/stored-profiles.js';
import { inOrder } from '../../threads/in-order.js';
import { keptOnThreads } from '../../threads/thread.js';
import { type ThreadOptions, type Threads, withThreads } from '../../threads/threads.js';
import { divideProfiles } from '../prepared-search.js';
import type { EngineChoice } from './part-jobs.js';

/** A task writes about as many nodes as it reads bytes of. */
const TASK = { nodes: 2 ** 11, bytes: 2 ** 19 };
/** Nanoseconds to write a node, and to read a byte. */
const COST = { node: 1000, byte: 4 };

/** Starts a task each time it is asked. In order, their results are the lines. */
export function* modelLineTasks(
  models: readonly Model[], { engine }: EngineChoice, threads: Threads,
): Generator<Promise<Uint8Array>> {
  const { database, stores } = createProfileDatabase(models, engine ?? 'hmmer2', new ProfileStore());
  const allNodes = models.reduce((total, { length }) => total + length, 0);
  keptOnThreads(database);
  for (const { range: [from, to, nodes] } of divideProfiles(models, allNodes, Math.ceil(allNodes / TASK.nodes))) {
    // The stores must outlast the tasks.
    yield threads.call('formatModelLines', COST.node * nodes, database, { engine }, from, to).finally(() => stores);
  }
}

export function modelLines(
  models: readonly Model[], search: EngineChoice, threads: Threads,
): AsyncGenerator<Uint8Array> {
  return inOrder(modelLineTasks(models, search, threads), threads.capacity);
}

export async function hashModelLines(
  models: readonly Model[], search: EngineChoice, threads: Threads,
): Promise<string> {
  const hash = createHash('sha256');
  for await (const lines of modelLines(models, search, threads)) hash.update(lines);
  return hash.digest('hex');
}

/** Gives lazy profiles. */
export function readModelLines(
  lines: PathRange, options: EngineChoice & ShelveModelsOptions & ThreadOptions,
): Promise<readonly Model[]> {
  function* tasks(threads: Threads): Generator<Promise<{ bytes: Uint8Array; lengths: number[] }>> {
    for (const range of cutLines(lines, TASK.bytes)) {
      yield threads.call('parseModelLines', COST.byte * range.length, range, { engine: options.engine });
    }
  }
  async function* profiles(threads: Threads): AsyncGenerator<Model> {
    for await (const { bytes, lengths } of inOrder(tasks(threads), threads.capacity)) {
      let start = 0;
      for (const length of lengths) {
        const address = asBuffer(bytes).subarray(start, start += length);
        yield lazyProfile(outlineOf(address), { address });
      }
    }
  }
  const store = new ProfileStore(options.memoryBudget);
  return withThreads(options, (threads) => gatherLibrary(profiles(threads), store, async () => {}));
}
