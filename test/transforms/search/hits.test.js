import { createReadStream } from 'node:fs';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { HmmstreamError, hits } from 'hmmstream';
import { feed } from 'hmmstream/testing';
import { fixture, fixturePath } from '../../helpers/files.js';
import {
  AS_FOUND, closing, endlessGlobins, GLOBIN_MODELS, namesOf, STRICT, STRICT_HITS,
} from '../../helpers/globins.js';

const PROTEINS = fixturePath('proteins.fa');
const all = (stream) => stream.collect().toPromise(Promise);
const failure = new Error('the consumer failed');
const fail = () => {
  throw failure;
};

const SOURCES = {
  'a path': () => PROTEINS,
  'a URL': () => pathToFileURL(PROTEINS),
  'a Node stream': () => createReadStream(PROTEINS),
  'a web stream of gzip': () => new Blob([gzipSync(fixture('proteins.fa'))]).stream(),
};
for (const [title, source] of Object.entries(SOURCES)) {
  test(`searches ${title}`, async (t) => {
    t.deepEqual(namesOf(await all(hits(source(), GLOBIN_MODELS, STRICT))), STRICT_HITS);
  });
}

test('several sources are one database', async (t) => {
  const joined = await all(hits(Object.values(SOURCES).map((source) => source()), GLOBIN_MODELS));
  t.deepEqual(joined, await all(hits(feed(fixture('proteins.fa').toString().repeat(4)), GLOBIN_MODELS)));
  t.deepEqual(joined.slice(0, 4).map(({ sequence }) => sequence.index - joined[0].sequence.index), [0, 42, 84, 126]);
});

const EARLY_STOPS = {
  take: (stream) => all(stream.take(2)),
  'take(0)': (stream) => all(stream.take(0)),
  'take, further down a chain': (stream) => all(stream.filter(Boolean).flatMap((hit) => hit.domains).batch(3).take(2)),
  'take, after a Node stage': (stream) => all(stream.through(new PassThrough({ objectMode: true })).take(2)),
  find: (stream) => all(stream.find(({ score }) => score > 0)),
  'destroy, before it starts': (stream) => stream.destroy(),
  'destroy, while it runs': (stream) => stream.each(() => process.nextTick(() => stream.destroy())),
  'an error and stopOnError': (stream) => all(stream.map(fail).stopOnError(() => {})),
  'an error and toPromise': (stream) => all(stream.map(fail)).catch(() => {}),
  'an error and each': (stream) => stream.map(fail).on('error', () => {}).each(() => {}),
  'a failing Node destination': (stream) => pipeline(
    stream.toNodeStream({ objectMode: true }),
    new Writable({ objectMode: true, write: (_hit, _encoding, done) => done(failure) }),
  ).catch(() => {}),
  async 'a break from for await'(stream) {
    for await (const hit of stream.toNodeStream({ objectMode: true })) if (hit) break;
  },
};
for (const [title, stop] of Object.entries(EARLY_STOPS)) {
  test(`${title} closes every source`, async (t) => {
    const sources = [endlessGlobins(), endlessGlobins()];
    await stop(hits(sources, GLOBIN_MODELS, AS_FOUND));
    await Promise.all(sources.map(closing));
    t.false(sources[1].readableDidRead);
  });
}

test('the search goes on until its last fork stops, whatever an observer does', async (t) => {
  const source = endlessGlobins();
  const stream = hits(source, GLOBIN_MODELS, AS_FOUND);
  const branches = [stream.observe().take(1), stream.fork().take(2), stream.fork().take(5000)];
  t.deepEqual((await Promise.all(branches.map(all))).map(({ length }) => length), [1, 2, 5000]);
  await closing(source);
});

test('a consumer that waits holds the source back', async (t) => {
  const source = endlessGlobins();
  const stream = hits(source, GLOBIN_MODELS, { ...AS_FOUND, threads: 0 });
  await new Promise((resolve) => stream.pull(resolve));
  let reads = 0;
  source.on('data', () => reads++);
  // An unchecked source would give a chunk on every turn.
  for (let turns = 0; turns < 3000; turns++) await turn();
  t.true(reads < 1000);
  stream.destroy();
});

test('a signal stops it, before or after it starts', async (t) => {
  for (const isEarly of [true, false]) {
    const [source, controller] = [endlessGlobins(), new AbortController()];
    if (isEarly) controller.abort();
    const stream = hits(source, GLOBIN_MODELS, { ...AS_FOUND, signal: controller.signal });
    await t.throwsAsync(all(stream.tap(() => controller.abort())), { name: 'AbortError' });
    await closing(source);
  }
});

test('errors name the source, even one that fails before its turn', async (t) => {
  const failing = (source, options) => all(hits([PROTEINS, source], GLOBIN_MODELS, options));
  const expected = (message) => ({ instanceOf: HmmstreamError, message });
  await t.throwsAsync(failing('missing.fa'), expected(/^missing\.fa: cannot read/));
  await t.throwsAsync(failing(createReadStream('missing.fa'), { file: 'upload' }), expected(/^upload: cannot read/));
  await t.throwsAsync(failing(fixturePath('helix.bin')), expected(/helix\.bin/));
  await t.throwsAsync(failing(new Readable().destroy(failure)), { is: failure });
  t.throws(() => hits(42, GLOBIN_MODELS), expected(/takes a path/));
});
