// However FASTA is cut into blocks and spread over threads, the result is that of parsing it in one go.
import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { createWorkerPool, hits, readSequences, search, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { sequenceFiles } from '#transforms/sequences/sequence-files';
import { hitStages } from '#transforms/search/search';
import { workspace } from '../../helpers/library.js';
import { globin, proteins } from '../../helpers/searches.js';

const pool = createWorkerPool({ threads: 2 });
test.after.always(() => pool.close());

/** About 600 kB, mostly of headers, which are quick to search. */
const filler = (name) =>
  Array.from({ length: 600 }, (_, at) => `>${name}${at} ${'x'.repeat(1000)}\r\nAC\nD\n`).join('');
const globins = proteins.map(({ name, residues }) => `>${name}\n${residues}\n`).join('');
const database = (odd = '') => [
  filler('a'), globins, filler('b'), filler('c'), `>empty\n>long\n${' '.repeat(1_200_000)}A\n`, odd, globins,
  filler('d'), filler('e'), filler('f'), odd, globins, filler('g'),
].join('');

/** Each way takes the text, its path and options, and gives the hits. */
const WAYS = {
  'in one go': (text, path, options) => {
    const reading = [readSequences(options), new PassThrough({ objectMode: true })];
    return collect(feed(text), ...reading, ...hitStages(globin, { threads: 0 }));
  },
  'by range': (text, path, options) => hits(path, globin, { ...options, pool }).collect().toPromise(Promise),
  'by range, on no thread': (text, path, options) =>
    hits(path, globin, { ...options, threads: 0 }).collect().toPromise(Promise),
  'as a stream': (text, path, options) => collect(feed(text, 65_536), search(globin, { ...options, pool })),
  'from a reader of its own': (text, path, options) =>
    collect(feed(text, 100_001), readSequences({ ...options, pool }), ...hitStages(globin, { pool })),
};

async function outcomes(t, text, options) {
  const file = join(workspace(t, { db: text }).folder, 'db');
  const all = {};
  for (const [name, way] of Object.entries(WAYS)) {
    const warnings = [];
    all[name] = await way(text, file, { ...options, file, onWarning: (message) => warnings.push(message) })
      .then((found) => ({ found, warnings }), ({ message }) => ({ message }));
  }
  for (const [name, outcome] of Object.entries(all)) t.deepEqual(outcome, all['in one go'], name);
  return all['in one go'];
}

const lineOf = (text, sought) => text.slice(0, text.indexOf(sought)).split('\n').length;

test.serial('hits, their indexes and the notes are the same', async (t) => {
  const text = database('>odd\nA*C\n');
  const { found, warnings } = await outcomes(t, text);
  t.is(found.filter(({ sequence }) => sequence.name === 'HBB_HUMAN').length, 3);
  t.regex(warnings[0], new RegExp(`line ${lineOf(text, '>empty')}: 1 record`));
  t.regex(warnings[1], new RegExp(`line ${lineOf(text, 'A*C')}: 2 signs`));
});

test.serial('the first error is the one given, with its line in the file', async (t) => {
  const text = database('>odd\nA\0C\n');
  t.regex((await outcomes(t, text)).message, new RegExp(`db, line ${lineOf(text, '\0')}: there is binary data`));
  t.regex((await outcomes(t, text, { strict: true })).message, new RegExp(`line ${lineOf(text, '>empty')}: strict`));
});

const asFiles = (folder, names) => names.map((file) => ({ file, path: join(folder, file) }));

test.serial('small files share batches, in order, and keep their own notes', async (t) => {
  const texts = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`f${at}`, `>s${at}\nAC`]));
  texts.f7 += '*';
  texts.f20 = gzipSync(texts.f20);
  const files = asFiles(workspace(t, texts).folder, Object.keys(texts))
    .map((source) => ({ ...source, open: () => feed(texts[source.file]) }));
  const warnings = [];
  const batches = await sequenceFiles(files, { onWarning: (message) => warnings.push(message) }).toArray();
  t.deepEqual(batches.flatMap(unpackBatch).map(({ name }) => name), files.map((_, at) => `s${at}`));
  t.true(batches.length <= 2);
  t.regex(warnings.join(), /^f7, line 2: 1 sign[^,]*$/);
});

test.serial('chromosomes are read whole by range', async (t) => {
  const lengths = [5, 1_500_000, 2_500_000, 7, 1_000_000];
  const records = lengths.map((length, at) => ({ name: `c${at}`, residues: 'GATTACA'.repeat(400_000).slice(-length) }));
  const db = records.map(({ name, residues }) => `>${name}\n${residues.replace(/.{60}/g, '$&\n')}`).join('\n');
  const batches = await sequenceFiles(asFiles(workspace(t, { db }).folder, ['db']), {}).toArray();
  t.true(isDeepStrictEqual(batches.flatMap(unpackBatch), records));
});

test.serial('a file that shrinks is an error, and no file stays open', async (t) => {
  const files = asFiles(workspace(t, { db: database() }).folder, ['db']);
  const openFiles = () => readdirSync('/dev/fd').length;
  const before = openFiles();
  const batches = sequenceFiles(files, {});
  const closed = new Promise((resolve) => batches.once('close', resolve));
  await t.throwsAsync(batches.forEach(() => truncateSync(files[0].path, 100)), { message: /^db: the file became shorter/ });
  await closed;
  t.true(openFiles() <= before);
});

test.serial('a reader parses no chromosome before it is asked for', async (t) => {
  let taken = 0;
  function* chromosomes() {
    while (++taken < 100) yield Buffer.from(`>c\n${'A'.repeat(2_000_000)}\n`);
  }
  const stream = sequenceFiles([{ open: () => Readable.from(chromosomes(), { objectMode: false }) }], {});
  await stream[Symbol.asyncIterator]().next();
  await sleep(100);
  stream.destroy();
  t.true(taken <= 6, `${taken} chromosomes`);
});
