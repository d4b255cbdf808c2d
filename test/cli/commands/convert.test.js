import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import { formatModels, loadModels } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { assertFatal } from '../../helpers/cli.js';
import { fixture } from '../../helpers/files.js';
import { library, namesIn, workspace } from '../../helpers/library.js';

test('reports as hmm2convert does, and the last format wins', async (t) => {
  const { run, read } = workspace(t, { in: library('a', 'b') });
  const { stdout } = await run('convert -p -b in out');
  t.is(stdout.slice(stdout.indexOf('Input')), [
    'Input HMM file:           in', 'Output HMM file:          out', 'Converting to:            HMMER Plan7 binary',
    `${'- '.repeat(31)}-`, '', ' - converted a', ' - converted b', '', '2 HMM(s) converted and written to out', '',
  ].join('\n'));
  t.is(read('out').readUInt32LE(), 0xe8ededb5);
});

test('works as a filter, with only models on standard output', async (t) => {
  const { stdout, stderr } = await workspace(t).run('convert - -', { input: gzipSync(fixture('helix-hmmer3.hmm')) });
  t.regex(stdout, /^HMMER2\.0 .*\n\/\/\n$/s);
  t.regex(stderr, /^NOTE: HMMER 3 models.*\n$/);
});

test('finds its input through HMMERDB', async (t) => {
  const env = { HMMERDB: workspace(t, { in: library('a') }).folder };
  t.deepEqual(namesIn((await workspace(t).run('convert in -', { env })).stdout), ['a']);
});

test('overwrites only with -F, and then even its own input', async (t) => {
  const { run, read } = workspace(t, { in: library('a', 'b') });
  assertFatal(t, await run('convert in in'), /in: the file already exists; -F/);
  await run('convert -F in in');
  t.regex(read('in').toString(), /^HMMER2\.0 {2}\[hmmstream/);
  t.deepEqual(namesIn(read('in')), ['a', 'b']);
});

test('a damaged input leaves the output as it was', async (t) => {
  const { run, read, folder } = workspace(t, { in: library('a', 'b').slice(0, -100), out: library('c') });
  for (const flag of ['-F', '-A']) assertFatal(t, await run(`convert ${flag} in out`), /in, line \d+ \(b\)/);
  t.is(read('out').toString(), library('c'));
  t.deepEqual(readdirSync(folder).sort(), ['in', 'out']);
});

test('-A creates a file, and appends after an unfinished line or inside gzip', async (t) => {
  const { run, read } = workspace(t, { in: library('b'), cut: library('a').trimEnd(), gz: gzipSync(library('a')) });
  await Promise.all(['new', 'cut', 'gz'].map((name) => run(`convert -A in ${name}`)));
  t.deepEqual(namesIn(read('new')), ['b']);
  t.regex(read('cut').toString(), /\n\/\/\nHMMER2\.0.*\nNAME {2}b\n/);
  t.deepEqual(namesIn(gunzipSync(read('gz'))), ['a', 'b']);
});

test('-A keeps the byte order of the file', async (t) => {
  const models = await loadModels(feed(library('a')));
  const [swapped] = await collect(models, formatModels({ format: 'binary', byteOrder: 'big-endian' }));
  const { run, read } = workspace(t, { in: library('a'), out: swapped });
  await run('convert -A -b in out');
  t.deepEqual(read('out'), Buffer.concat([swapped, swapped]));
});

test('-A refuses another encoding, another kind of file, and profiles', async (t) => {
  const { run } = workspace(t, { in: library('a'), fasta: '>a\nAC\n', three: fixture('helix-hmmer3.hmm') });
  assertFatal(t, await run('convert -A -b in in'), /it holds ascii models, and the new ones are binary/);
  assertFatal(t, await run('convert -A in three'), /it holds HMMER 3 models/);
  assertFatal(t, await run('convert -A in fasta'), /fasta: this is a sequence file/);
  assertFatal(t, await run('convert -A -p in out'), /-A cannot be used with -p/);
});

test('an index is rebuilt when its file changes, or removed if it cannot be', async (t) => {
  const { run, folder } = workspace(t, { in: library('a'), out: library('b') });
  await run('index out');
  await run('convert -A in out');
  const { stdout, stderr } = await run('fetch -n out 0');
  t.deepEqual([namesIn(stdout), stderr], [['a'], '']);
  t.regex((await run('convert -F -p in out')).stderr, /out\.ssi was removed/);
  t.deepEqual(readdirSync(folder).sort(), ['in', 'out']);
});
