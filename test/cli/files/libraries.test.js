// Which models a search reads: several files, folders, pressed libraries, --only and --memory.
import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { assertFatal } from '../../helpers/cli.js';
import { fixture } from '../../helpers/files.js';
import { library, namesIn, workspace } from '../../helpers/library.js';

const PARTS = fixture('globin-parts.hmm').toString();
const [FRONT, MIDDLE, BACK] = PARTS.split(/(?<=^\/\/\n)/m);
const FILES = { in: fixture('proteins.fa'), all: PARTS, front: FRONT, middle: gzipSync(MIDDLE), back: BACK };
const TSV = '--cpu 0 --format tsv';

test('several files, or a folder of them, are one library', async (t) => {
  const { run, write, folder } = workspace(t, FILES);
  const { stdout } = await run(`pfam ${TSV} all in`);
  t.regex(stdout, /globin_middle/);
  t.is((await run(`pfam ${TSV} front middle back in`)).stdout, stdout);
  t.is((await run(`pfam ${TSV} front middle back`, { input: FILES.in })).stdout, stdout);

  mkdirSync(join(folder, 'set'));
  const members = { 'a.hmm': FRONT, 'a.hmm.ssi': '', b: FILES.middle, 'c.hmm': BACK, '.d.hmm': BACK, README: 'Notes' };
  for (const [name, content] of Object.entries(members)) write(`set/${name}`, content);
  t.like(await run(`pfam ${TSV} set in`), { stdout, stderr: 'NOTE: set: skipped what is no model file: set/README\n' });
  write('set/e.hmm', 'damaged');
  assertFatal(t, await run(`pfam --quiet set in`), /e\.hmm: this is not a HMMER/);
});

test('models in place of sequences, and a folder without models, are errors', async (t) => {
  const { run, folder } = workspace(t, FILES);
  mkdirSync(join(folder, 'empty'));
  assertFatal(t, await run('search front back'), /back: this is a model file, not sequences/);
  assertFatal(t, await run('search empty in'), /empty: this is a directory, and no file in it holds models/);
});

test('a pressed library hides older text from the hmmer3 engine only', async (t) => {
  const { run, folder } = workspace(t, { lib: library('text'), 'lib.h3m': fixture('globin-parts.h3m') });
  const first = async (engine) => namesIn((await run(`convert --engine ${engine} lib -`)).stdout)[0];
  utimesSync(join(folder, 'lib'), 1000, 1000);
  t.deepEqual([await first('hmmer3'), await first('hmmer2')], ['globin_front', 'text']);
  utimesSync(join(folder, 'lib.h3m'), 999, 999);
  t.is(await first('hmmer3'), 'text');
  assertFatal(t, await run('calibrate lib.h3m'), /would overwrite HMMER 3 models/);
});

test('--only takes names and accessions of any version, and tells what is missing', async (t) => {
  const { run } = workspace(t, { ...FILES, list: 'globin_back\nXX00001\nabsent\n', none: 'absent\n' });
  t.like(await run(`pfam ${TSV} --only list all in`), {
    stdout: (await run(`pfam ${TSV} front back in`)).stdout, stderr: 'WARNING: list: the library lacks absent\n',
  });
  assertFatal(t, await run('pfam --only none all in'), /none: the library has none of these models/);
});

for (const engine of ['hmmer2', 'hmmer3']) {
  test(`shards of a library in groups merge with others to the usual report, with ${engine}`, async (t) => {
    const { run } = workspace(t, FILES);
    const search = `search --cpu 0 --engine ${engine}`;
    await Promise.all([run(`${search} --memory 1K --shard 1/2 -o 1 all in`), run(`${search} --shard 2/2 -o 2 all in`)]);
    const { stdout } = await run(`${search} --format ndjson all in`);
    t.regex(stdout, /globin_back/);
    t.is((await run('merge --format ndjson 1 2')).stdout, stdout);
  });
}

test('--memory needs a size', async (t) => {
  assertFatal(t, await workspace(t, FILES).run('pfam --memory lots all in'), /--memory needs a size, such as/);
});
