// search(), and the stages that it is made of, with each of Node's ways to drive a stream.
import { once } from 'node:events';
import { addAbortSignal, Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import {
  annotateEValues, chain, correctNull2, createWorkerPool, formatTsv, HmmstreamError, rank, readSequences, score, search,
} from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { start } from '../helpers/cli.js';
import { fixture } from '../helpers/files.js';
import { AS_FOUND, closing, endlessGlobins, GLOBIN_MODELS, namesOf, STRICT, STRICT_HITS } from '../helpers/globins.js';
import { testStageContract } from '../helpers/stage-contract.js';

const proteins = () => feed(fixture('proteins.fa'), 1000);
const separate = ({ rank: isRanked = true, ...options }) =>
  [readSequences(), score(GLOBIN_MODELS, options), correctNull2(), annotateEValues(), ...(isRanked ? [rank()] : [])];
const hitNames = (records) => namesOf(records.filter((record) => 'evalue' in record));

const FORMS = {
  'search()': (options) => [search(GLOBIN_MODELS, options)],
  'chain()': (options) => [chain(...separate(options))],
  'separate stages': separate,
};

for (const [form, stagesFor] of Object.entries(FORMS)) {
  test(`${form}: pipeline, from a web stream`, async (t) => {
    const source = Readable.fromWeb(new Blob([fixture('proteins.fa')]).stream());
    t.deepEqual(hitNames(await collect(source, ...stagesFor(STRICT))), STRICT_HITS);
  });

  test(`${form}: pipe and for await`, async (t) => {
    const records = [];
    for await (const record of stagesFor(STRICT).reduce((from, to) => from.pipe(to), proteins())) records.push(record);
    t.deepEqual(hitNames(records), STRICT_HITS);
  });

  test(`${form}: a signal stops everything`, async (t) => {
    const [source, controller, stages] = [endlessGlobins(), new AbortController(), stagesFor(AS_FOUND)];
    const aborting = new Writable({ objectMode: true, write: () => controller.abort() });
    await t.throwsAsync(pipeline(source, ...stages, aborting, { signal: controller.signal }), { name: 'AbortError' });
    await closing(source);
    t.true(stages.every(({ destroyed }) => destroyed));
  });

  test(`${form}: searches share a pool, which outlives one that is stopped`, async (t) => {
    const pool = createWorkerPool({ threads: 1 });
    t.teardown(() => pool.close());
    const stopped = pipeline(endlessGlobins(), ...stagesFor({ ...AS_FOUND, pool }), async (records) => {
      for await (const record of records) if ('evalue' in record) throw new Error('enough');
    });
    const small = async () => hitNames(await collect(proteins(), ...stagesFor({ ...STRICT, pool })));
    const [, ...found] = await Promise.all([t.throwsAsync(stopped), small(), small()]);
    t.deepEqual([...found, await small()], [STRICT_HITS, STRICT_HITS, STRICT_HITS]);
  });

  test(`${form}: errors from the first and from a later stage arrive typed`, async (t) => {
    const closedPool = createWorkerPool();
    await closedPool.close();
    const cases = [
      ['format', feed(gzipSync(fixture('proteins.fa')).subarray(0, -100)), STRICT],
      ['format', feed(fixture('helix.bin')), STRICT],
      ['usage', endlessGlobins(), { pool: closedPool }],
    ];
    for (const [kind, source, options] of cases) {
      const error = await t.throwsAsync(collect(source, ...stagesFor(options)), { instanceOf: HmmstreamError });
      t.is(error.kind, kind);
    }
  });
}

testStageContract('chain', {
  create: () => chain(...separate(STRICT), formatTsv()),
  inputs: () => proteins().toArray(),
});

test('a chain fails with the error of a stage inside a chain inside it', async (t) => {
  const misordered = chain(chain(readSequences(), rank()), formatTsv());
  await t.throwsAsync(collectText(proteins(), misordered), { instanceOf: HmmstreamError, message: /rank\(\) must/ });
});

test('a search that fails while its input waits tells its reader', async (t) => {
  const pool = createWorkerPool();
  await pool.close();
  const source = endlessGlobins();
  t.teardown(() => source.destroy());
  await t.throwsAsync(source.pipe(search(GLOBIN_MODELS, { pool })).toArray(), { instanceOf: HmmstreamError });
});

test('a break from for await, or a signal, destroys the stages inside', async (t) => {
  const stops = [
    async (whole) => {
      for await (const record of whole) if (record) break;
    },
    (whole) => t.throwsAsync(finished(addAbortSignal(AbortSignal.abort(), whole)), { name: 'AbortError' }),
  ];
  for (const stop of stops) {
    const stages = [new PassThrough(), new PassThrough()];
    const whole = chain(...stages);
    whole.write('bytes');
    await stop(whole);
    await Promise.all(stages.map(closing));
  }
});

test('a search closes once it has ended', async (t) => {
  const whole = proteins().pipe(search(GLOBIN_MODELS, STRICT)).resume();
  await t.notThrowsAsync(Promise.all([finished(whole), once(whole, 'close')]));
});

test('a search can be a web transform', async (t) => {
  const found = new Blob([fixture('proteins.fa')]).stream().pipeThrough(Duplex.toWeb(search(GLOBIN_MODELS, STRICT)));
  t.deepEqual(namesOf(await collect(found)), STRICT_HITS);
});

const LEFT_BEHIND = {
  'a pool that is never closed': 'await collect(feed(">a\\nMVLS"), search(GLOBIN_MODELS, { pool }))',
  'a search that nobody reads': 'endlessGlobins().pipe(search(GLOBIN_MODELS, { ...AS_FOUND, pool }))',
  'hits() after take': 'await hits(endlessGlobins(), GLOBIN_MODELS, AS_FOUND).drop(3000).head().toPromise(Promise)',
};
for (const [title, statement] of Object.entries(LEFT_BEHIND)) {
  test(`no worker keeps the process alive: ${title}`, async (t) => {
    const script = `
      import { createWorkerPool, hits, search } from 'hmmstream';
      import { collect, feed } from 'hmmstream/testing';
      import { AS_FOUND, endlessGlobins, GLOBIN_MODELS } from '${new URL('../helpers/globins.js', import.meta.url)}';
      process.once('worker', () => console.log('a worker started'));
      const pool = createWorkerPool({ threads: 2 });
      ${statement};`;
    const { child, finished: ended } = start(['--eval', script], { program: '--input-type=module' });
    t.teardown(() => child.kill());
    t.like(await ended, { status: 0, stdout: 'a worker started\n', stderr: '' });
  });
}
