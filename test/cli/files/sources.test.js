import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { unpackBatch } from 'hmmstream';
import { openSequences, sequencePaths } from '#cli/files/sources';
import { standardInput } from '#cli/files/standard-input';
import { assertFatal, start } from '../../helpers/cli.js';
import { fixturePath } from '../../helpers/files.js';
import { library, workspace } from '../../helpers/library.js';
import { SEQUENCE_FILES } from '../../helpers/specimens.js';

const NO_FLAGS = { get: () => undefined };

test('reads files in turn, each in its own format, and counts their bytes', async (t) => {
  const files = { a: '>first\nAC', b: '', c: gzipSync(SEQUENCE_FILES.embl[0]) };
  const { folder } = workspace(t, files);
  const { batches, progress } = openSequences(Object.keys(files).map((name) => join(folder, name)), NO_FLAGS);
  const totalBytes = files.a.length + files.c.length;
  t.deepEqual(progress(), { bytesRead: 0, totalBytes });
  t.deepEqual((await batches.toArray()).flatMap(unpackBatch).map(({ name }) => name), ['first', 'one', 'two']);
  t.deepEqual(progress(), { bytesRead: totalBytes, totalBytes });
});

test.serial('with no operand it reads standard input, unless that is a terminal', (t) => {
  t.deepEqual(sequencePaths([], 'usage'), ['-']);
  standardInput().isTTY = true;
  t.teardown(() => delete standardInput().isTTY);
  t.throws(() => sequencePaths([], 'x <y>'), { message: /name a sequence file.*Usage: x <y>/ });
});

test('names the file that is missing, a directory, a BLAST database, or in the wrong place', async (t) => {
  const { run } = workspace(t, { m: library('a'), good: '>a\nAC\n', cut: 'ID   x\n', 'nr.pal': '', 'nt.nsq': '\0' });
  const mistakes = {
    'm good absent': /absent: cannot read: no such file/,
    'm good .': /\.: this is a directory/,
    'm nr': /nr: this is a BLAST database/,
    'm nt.nsq': /nt\.nsq: this is a BLAST database/,
    'm good cut': /cut, line 1 \(x\): the record is cut short/,
    'good m': /good: this is a sequence file .*swapped/,
    'm - -': /only one input can come from standard input/,
  };
  for (const [operands, message] of Object.entries(mistakes)) assertFatal(t, await run(`search ${operands}`), message);
});

test('a note is one warning, or with --strict an error', async (t) => {
  const { run } = workspace(t, { m: library('a'), db: '>a\nAC*\n>b\nAC*\n' });
  const { status, stderr } = await run('search m db');
  t.is(status, 0);
  t.is(stderr.match(/^WARNING: db, line 2: 2 signs/gm).length, 1);
  assertFatal(t, await run('search --strict m db'), /db, line 2: strict reading refuses/);
});

test('HMMER 3\'s programs refuse what it refuses, and search only warns', async (t) => {
  const { run } = workspace(t, { gapped: '>a\nAC-D\n', empty: '' });
  const model = fixturePath('helix-hmmer3.hmm');
  t.like(await run(`search --engine hmmer3 ${model} gapped`), { status: 0 });
  for (const [file, message] of [['gapped', /line 2: illegal character "-"/], ['empty', /empty: .* no sequence/]]) {
    const { status, stderr } = await run(`hmmsearch3 ${model} ${file}`);
    t.is(status, 1);
    t.regex(stderr, message);
  }
});

test('an error ends the command while its pipe is still open', async (t) => {
  const { child, finished } = start(['search', fixturePath('helix.hmm')]);
  child.stdin.write('>a\nAC\0\n');
  assertFatal(t, await finished, /standard input, line 2: there is binary data/);
});
