import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { createWorkerPool, queryModels, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { packBatch } from '#lib/sequences/batch';
import { randomResidues, uniform } from '../../helpers/random-models.js';
import { globin, proteins } from '../../helpers/searches.js';

const workers = [];
process.on('worker', (worker) => workers.push(worker));
const running = () => workers.filter(({ threadId }) => threadId !== -1);
const bigBatch = () => packBatch(Array.from({ length: 40 }, () => proteins).flat());
/** So many nodes that a big batch repays a few threads. */
const library = Array(60).fill(globin[0]);
const STRICT = { thresholds: { score: 5000 } };

test.beforeEach(() => workers.length = 0);
test.afterEach.always((t) => t.deepEqual(running(), [], 'a thread leaked'));

async function scoreAndClose(inputs, models, options) {
  const stage = score(models, options);
  const [records] = await Promise.all([collect(inputs, stage), once(stage, 'close')]);
  return records;
}

test.serial('a tiny job starts no thread, and a large one stops those it starts', async (t) => {
  await scoreAndClose(proteins, globin, { threads: 2 });
  t.is(workers.length, 0);
  await scoreAndClose([bigBatch(), bigBatch()], library, { threads: 2, ...STRICT });
  t.is(workers.length, 2);
});

test.serial('only as many threads start as the work repays', async (t) => {
  await scoreAndClose([bigBatch()], library, { threads: 64, ...STRICT });
  t.true(workers.length > 0 && workers.length < 16, `${workers.length} threads`);
});

test.serial('stages that ask for as many threads share them', async (t) => {
  await Promise.all([1, 2, 3].map(() => scoreAndClose([bigBatch()], library, { threads: 2, ...STRICT })));
  t.is(workers.length, 2);
});

test.serial('destroying a stage stops its threads', async (t) => {
  const stage = score(library, { threads: 2 }).resume();
  stage.write(bigBatch());
  await once(process, 'worker');
  t.not(running().length, 0);
  await once(stage.destroy(), 'close');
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

test.serial('a search that is repeated on a pool is posted to its thread once', async (t) => {
  let posted = 0;
  process.once('worker', (worker) => {
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (request) => {
      posted += Number(request.task?.inputs[0]?.database !== undefined);
      post(request);
    };
  });
  const pool = createWorkerPool({ threads: 1 });
  for (const protein of proteins.slice(0, 3)) await collect([protein], score([...library], { pool, ...STRICT }));
  t.is(posted, 1);
  await collect(proteins.slice(0, 1), score(library, { pool }));
  t.is(posted, 2);
  await pool.close();
});

const THREADINGS = { 'no threads': () => ({ threads: 0 }), 'a pool': () => ({ pool: createWorkerPool() }) };

for (const [name, threading] of Object.entries(THREADINGS)) {
  test.serial(`a signal stops a comparison that would take minutes, with ${name}`, async (t) => {
    const residues = randomResidues(uniform(1), 3000, 'ACDEFGHIKLMNPQRSTVWY');
    const models = await collect([{ name: 'query', residues }], queryModels({ threads: 0 }));
    const options = threading();
    const stage = score(models, { engine: 'hmmer3', ...options });
    const stop = new AbortController();
    // Only a thread that is free can hear the signal.
    process.once('worker', (worker) => worker.once('message', () => setTimeout(() => stop.abort(), 100)));
    const repeats = [{ name: 'repeats', residues: residues.repeat(300) }];
    await t.throwsAsync(pipeline(repeats, stage.resume(), { signal: stop.signal }), { name: 'AbortError' });
    if (!stage.closed) await new Promise((resolve) => stage.once('close', resolve));
    t.deepEqual(running(), []);
    await options.pool?.close();
  });
}
