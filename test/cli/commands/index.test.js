import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { assertFatal } from '../../helpers/cli.js';
import { library, workspace } from '../../helpers/library.js';

test('reports as hmm2index does, and does not replace an index', async (t) => {
  const { run } = workspace(t, { db: library('b X1', 'a') });
  const { stdout } = await run('index db');
  t.is(stdout.slice(stdout.indexOf('Determining')), [
    'Determining offsets for db, please be patient...', 'Complete.', 'HMM file:       db', 'SSI index:      db.ssi',
    '# of HMMS:      2', 'HMM names:      2', 'HMM accessions: 1', '',
  ].join('\n'));
  assertFatal(t, await run('index db'), /db\.ssi: the index already exists/);
});

test('warns of keys that are used twice', async (t) => {
  const { stderr } = await workspace(t, { db: library('a X1', 'b X1', 'a') }).run('index db');
  t.regex(stderr, /^WARNING: db: the name a is used more than once.*\nWARNING: db: the accession X1 /);
});

test('writes no index of a pipe, of gzip or of a damaged file', async (t) => {
  const { run, folder } = workspace(t, { gz: gzipSync(library('a')), cut: library('a', 'b').slice(0, -3) });
  assertFatal(t, await run('index -'), /only a file can be indexed/);
  assertFatal(t, await run('index gz'), /gz: a compressed or UTF-16 file cannot be indexed/);
  assertFatal(t, await run('index cut'), /cut, line \d+ \(b\): the model is cut short/);
  t.deepEqual(readdirSync(folder).sort(), ['cut', 'gz']);
});
