// Large gzip through the readers, on real threads.
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { createWorkerPool, hits, loadModels, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { readProfiles } from '#transforms/models/read-profiles';
import { sequenceFiles } from '#transforms/sequences/sequence-files';
import { fixture, fixturePath } from '../../helpers/files.js';
import { inBgzf, sampleText } from '../../helpers/gzip-files.js';
import { workspace } from '../../helpers/library.js';

const pool = createWorkerPool({ threads: 3 });
const jobs = new Set();
const add = pool.add.bind(pool);
pool.add = (task) => (jobs.add(task.job), add(task));
test.after.always(() => pool.close());

const FILLER = sampleText('fasta', 1_500_000).toString().replace(/>[^>]*$/, '');
const PROTEINS = fixture('proteins.fa').toString();
/** Among the records is one too long for the room before a chunk, and one too long for a chunk. */
const TEXT = Buffer.from([
  FILLER, `>long\n${'ACDEFGHIK\n'.repeat(60_000)}`, PROTEINS, FILLER, FILLER, `>longer\n${'MKV\n'.repeat(1_300_000)}`,
  FILLER, PROTEINS,
].join(''));
const GZIP = gzipSync(TEXT, { level: 1 });

const place = (t, bytes) => join(workspace(t, { 'in.gz': bytes }).folder, 'in.gz');
const unopened = () => {
  throw new Error('the file was opened as a stream');
};

test.serial('a search of gzip or BGZF, from a file or a pipe, finds what it does in the text', async (t) => {
  const models = await loadModels(fixturePath('globin-hmmer.hmm'));
  const search = (source) => hits(source, models, { pool }).collect().toPromise(Promise);
  const expected = await search(feed(TEXT, 2 ** 20));
  t.true(expected.length > 1);
  for (const file of [GZIP, inBgzf(TEXT, 60_000)]) {
    for (const open of [() => place(t, file), () => feed(file, 2 ** 16)]) {
      jobs.clear();
      t.deepEqual(await search(open()), expected);
      t.true(jobs.has('guessRange'));
    }
  }
});

test.serial('readers that keep their chunks are given copies', async (t) => {
  const residues = (batches) => batches.flatMap(unpackBatch).map((record) => record.residues).join();
  const expected = residues(await collect(feed(Buffer.from(FILLER.repeat(2))), readSequences()));
  const file = gzipSync(Buffer.from(`\ufeff${FILLER.repeat(2)}`, 'utf16le'), { level: 1 });
  let bytesRead = 0;
  const onBytes = (count) => bytesRead += count;
  const batches = await sequenceFiles([{ path: place(t, file), open: unopened }], { pool, onBytes }).toArray();
  t.true(residues(batches) === expected);
  t.is(bytesRead, file.length);
});

test.serial('a library is inflated on the threads', async (t) => {
  const path = place(t, gzipSync(fixture('globin-hmmer.hmm').toString().repeat(120), { level: 1 }));
  t.is((await readProfiles([{ path, open: unopened }], { pool }).toArray()).length, 120);
});

test.serial('small input, and a reader without threads, keep to zlib', async (t) => {
  jobs.clear();
  const small = readSequences({ pool }).end(gzipSync(PROTEINS));
  const expected = await collect(feed(PROTEINS), readSequences());
  t.deepEqual((await small.toArray()).flatMap(unpackBatch), expected.flatMap(unpackBatch));
  t.is(jobs.size, 0);
  await t.throwsAsync(sequenceFiles([{ path: place(t, GZIP), open: unopened }], { threads: 0 }).toArray(), {
    message: /opened as a stream/,
  });
});

test.serial('records are read while their pipe is still open', async (t) => {
  const stage = readSequences({ pool });
  stage.write(GZIP.subarray(0, 5000));
  const [batch] = await once(stage, 'data');
  t.is(unpackBatch(batch)[0].name, 'sp|P0|');
  stage.destroy();
});

/** Where the system tells. */
function isOpen(path) {
  const { dev, ino } = statSync(path);
  return existsSync('/proc/self/fd') && readdirSync('/proc/self/fd').some((descriptor) => {
    const status = statSync(`/proc/self/fd/${descriptor}`, { throwIfNoEntry: false });
    return status?.dev === dev && status.ino === ino;
  });
}

test.serial('damage names the file, which is then closed', async (t) => {
  for (const [bytes, message] of [
    [GZIP.subarray(0, -100_000), /^in\.gz: the gzip data is cut short/],
    [GZIP.map((byte, at) => (at === GZIP.length - 6 ? ~byte : byte)), /^in\.gz: the gzip data is corrupt/],
    [gzipSync(GZIP, { level: 0 }), /^in\.gz: this is twice gzipped/],
  ]) {
    const source = { file: 'in.gz', path: place(t, bytes), open: unopened };
    await t.throwsAsync(sequenceFiles([source], { pool }).toArray(), { message });
    while (isOpen(source.path)) await new Promise((resolve) => setTimeout(resolve, 20));
    await t.throwsAsync(collect(feed(bytes, 2 ** 18), readSequences({ file: 'in.gz', pool })), { message });
  }
});
