import test from 'ava';
import { createWorkerPool, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { packBatch } from '#lib/sequences/batch';
import { globin, proteins } from '../../helpers/searches.js';

const workers = [];
process.on('worker', (worker) => workers.push(worker));
const running = () => workers.filter(({ threadId }) => threadId !== -1);
const bigBatch = () => packBatch(Array.from({ length: 40 }, () => proteins).flat());

test.afterEach.always((t) => t.deepEqual(running(), [], 'a thread leaked'));

test.serial('a tiny job starts no thread, and a large one stops those it starts', async (t) => {
  await collect(proteins, score(globin, { threads: 2 }));
  t.is(workers.length, 0);
  const stage = score(globin, { threads: 2 });
  const closed = new Promise((resolve) => stage.on('close', resolve));
  await collect([bigBatch(), bigBatch()], stage);
  await closed;
  t.is(workers.length, 2);
});

test.serial('destroying a stage stops its threads', async (t) => {
  const stage = score(globin, { threads: 2 }).resume();
  stage.write(bigBatch());
  await new Promise((resolve) => process.once('worker', resolve));
  t.is(running().length, 1);
  await new Promise((resolve) => stage.destroy().on('close', resolve));
});

test.serial('a worker that dies fails its search, and a shared pool replaces it', async (t) => {
  const pool = createWorkerPool({ threads: 1 });
  process.once('worker', (worker) => worker.terminate());
  const error = await t.throwsAsync(collect([bigBatch()], score(globin, { pool })), { message: /worker thread died/ });
  t.is(error.kind, 'worker');
  t.like((await collect(proteins, score(globin, { pool }))).at(-1), { type: 'end', sequences: 42 });
  await pool.close();
  await t.throwsAsync(collect(proteins, score(globin, { pool })), { message: /pool has been closed/ });
});

test.serial('a library is spread over the threads, and its tables exist little more than once', async (t) => {
  const models = Array.from({ length: 500 }, () => globin[0]);
  const held = new Map();
  const watch = (worker) => {
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (request, transfer) => {
      held.set(worker, (held.get(worker) ?? 0) + (request.group?.models.length ?? 0));
      post(request, transfer);
    };
  };
  process.on('worker', watch);
  const pool = createWorkerPool({ threads: 3 });
  pool.warm(3);
  await new Promise(setImmediate);
  process.off('worker', watch);
  const batches = Array.from({ length: 12 }, () => packBatch([{ name: 'a', residues: 'ACDEFGHIKL'.repeat(30) }]));
  await collect(batches, score(models, { pool, thresholds: { score: 500 } }));
  await pool.close();
  t.is(held.size, 3);
  for (const count of held.values()) t.true(count > 0 && count < 350, `${count} models`);
});
