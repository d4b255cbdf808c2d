// phmmer and jackhmmer.
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { hmmstream, start } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { withoutWriter } from '../../helpers/hmmer3-reports.js';
import { workspace } from '../../helpers/library.js';
import { queries, recordedQueries, withoutAuthor } from '../../helpers/queries.js';

const cwd = fixturePath('');
const FILES = ['queries.fa', 'proteins.fa'];
const JACKHMMER = ['jackhmmer', '-N', '3', '-E', '1e-3'];

async function output(t, words, input) {
  const { status, stdout, stderr } = await hmmstream(words, { cwd, input });
  t.deepEqual([status, stderr], [0, '']);
  return stdout;
}

for (const [name, line] of Object.entries(JSON.parse(fixture('hmmer3-queries/commands.json')))) {
  test(`${line} gives HMMER's report`, async (t) => {
    t.is(withoutWriter(await output(t, line.split(' '))), recordedQueries(name));
  });
}

test('jackhmmer takes its database from a pipe, and writes its side files and checkpoints', async (t) => {
  const folder = scratchFolder(t);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const files = { '-A': 'all.sto', '--tblout': 'table', '--chkhmm': 'r', '--chkali': 'r' };
  const flags = Object.entries(files).flatMap(([flag, name]) => [flag, join(folder, name)]);
  t.is(await output(t, [...JACKHMMER, '-o', '/dev/null', ...flags, FILES[0], '-'], gzipSync(fixture(FILES[1]))), '');
  t.is(withoutAuthor(read('all.sto')), recordedQueries('jackhmmer', 'sto'));
  t.is(withoutWriter(read('table')), recordedQueries('jackhmmer', 'tblout').replace(FILES[1], '-'));
  t.is(readdirSync(folder).filter((name) => name.startsWith('r-')).length, 6);
  // As in HMMER's r-3.hmm.
  t.deepEqual(read('r-3.hmm').match(/^(NAME|EFFN|CKSUM) .*/gm), [
    'NAME  tr|Q8WPB1|Q8WPB1_TOXCA-i2', 'EFFN  1.268066', 'CKSUM 3407541904',
    'NAME  HBB_HUMAN-i2', 'EFFN  2.307373', 'CKSUM 4035004845',
  ]);
  t.deepEqual(read('r-2.sto').match(/^#=GF ID .*/gm), queries.map(({ name }) => `#=GF ID ${name}-i2`));
});

test('jackhmmer\'s other formats have the last round of each query', async (t) => {
  const [stockholm, tsv] = await Promise.all(['stockholm', 'tsv'].map((format) =>
    output(t, [...JACKHMMER, '--format', format, ...FILES])));
  const [header, ...ours] = tsv.trimEnd().split('\n').map((line) => line.split('\t'));
  const theirs = recordedQueries('jackhmmer', 'tblout').match(/^[^#\n].*/gm).map((line) => line.split(/ +/));
  const pairs = (rows, query, target) => [...new Set(rows.map((cells) => `${cells[query]} ${cells[target]}`))];
  t.is(withoutAuthor(stockholm), recordedQueries('jackhmmer', 'sto'));
  t.deepEqual(pairs(ours, header.indexOf('model'), header.indexOf('sequence')), pairs(theirs, 2, 0));
});

for (const [program, rowCount] of [['phmmer', 11], ['jackhmmer', 13]]) {
  test(`${program}'s a3m starts with the query, and has a column for each of its residues`, async (t) => {
    const { name, residues } = queries[2];
    const words = [program, '--incE', '1e-3', '--format', 'a3m', '-', FILES[1]];
    const a3m = await output(t, words, `>${name}\n${residues}\n`);
    const rows = a3m.split(/^>.*\n/m).slice(1).map((row) => row.replaceAll('\n', ''));
    t.true(a3m.startsWith(`>${name}\n`));
    t.is(rows[0], residues);
    t.regex(rows.join(''), /[a-z]/);
    t.deepEqual(rows.map((row) => row.replace(/[a-z]/g, '').length), Array(rowCount).fill(residues.length));
  });

  test(`${program}'s a3m parts its queries with a NUL, and makes no gaps of their stops`, async (t) => {
    const [first, second] = [queries[2].residues, queries[0].residues];
    const input = `>first\n${first.slice(0, -5)}*\n>second\n${second.slice(0, 20)}*${second.slice(21)}\n`;
    const a3m = await output(t, [program, '--incE', '1e-3', '--format', 'a3m', '-', FILES[1]], input);
    const alignments = a3m.split('\0').map((text) => text.split(/^>.*\n/m).slice(1).map((row) => row.trim()));
    t.deepEqual(alignments.map(([query]) => query), [first.slice(0, -5), `${second.slice(0, 20)}X${second.slice(21)}`]);
    for (const [query, ...rows] of alignments) {
      t.deepEqual(new Set(rows.map((row) => row.replace(/[a-z]/g, '').length)), new Set([query.length]));
    }
  });
}

test('the merged parts of phmmer give its report', async (t) => {
  const folder = scratchFolder(t);
  const parts = [1, 2].map((index) => join(folder, `${index}.part`));
  const search = ['phmmer', '-E', '1e-3', '--incE', '1e-6', '--mx', 'BLOSUM45', '--popen', '0.03', '--EvN', '100'];
  await Promise.all(parts.map((part, at) => output(t, [...search, '--shard', `${at + 1}/2`, '-o', part, ...FILES])));
  const merged = await output(t, ['merge', '--noali', ...parts]);
  const fromQuery = (report) => report.slice(report.indexOf('\nQuery:'));
  t.regex(merged, /^# phmmer ::/);
  t.is(fromQuery(merged), fromQuery(recordedQueries('phmmer')));
});

const FAILURES = [
  [['phmmer', '-', FILES[1]], '>empty\n', /no query with residues/],
  [['jackhmmer', '-', FILES[1]], '>q\nAC1\n', /standard input, line 2/],
  [['jackhmmer', FILES[0], '-'], '>t\nAC-\n', /standard input, line 2/],
  [['jackhmmer', FILES[0], 'absent.fa'], '', /absent\.fa: cannot read/],
  [['jackhmmer', '--chkhmm', 'absent/r', ...FILES], '', /absent\/r-1\.hmm: cannot write/],
  [['phmmer', '--mxfile', FILES[0], ...FILES], '', /queries\.fa, line 1: expected a line that names/],
];

for (const [[program, ...words], input, reason] of FAILURES) {
  test(`${program} ${words.join(' ')} fails, and leaves no table`, async (t) => {
    const folder = scratchFolder(t);
    const result = await hmmstream([program, '--tblout', join(folder, 'table'), ...words], { cwd, input });
    t.is(result.status, 1);
    t.regex(result.stderr, reason);
    t.notRegex(result.stdout, /\[ok\]/);
    t.deepEqual(readdirSync(folder), []);
  });
}

function cluster(t) {
  const mocks = new URL('../../helpers/mock-slurm/', import.meta.url);
  const files = Object.fromEntries(FILES.map((name) => [name, fixture(name)]));
  const { folder, run } = workspace(t, { ...files, calls: '', now: '0\n' });
  const PATH = fileURLToPath(mocks) + delimiter + process.env.PATH;
  const env = { PATH, NODE_OPTIONS: `--import=${new URL('virtual-clock.js', mocks)}`, MOCK: folder };
  const lines = JSON.parse(fixture('hmmer3-queries/commands.json'));
  return { folder, run: (program, flags) => run(lines[program].replace(' ', ` ${flags} `), { env }) };
}

for (const program of ['phmmer', 'jackhmmer']) {
  test(`${program} on a mock of Slurm gives the report of one machine`, async (t) => {
    t.is(withoutWriter((await cluster(t).run(program, '--slurm 2')).stdout), recordedQueries(program));
  });
}

test('jackhmmer keeps each round in a work folder, and goes on from those that are there', async (t) => {
  const { folder, run } = cluster(t);
  const jobs = () => readdirSync(join(folder, 'work')).map((job) => join(folder, 'work', job));
  const parts = (job) => readdirSync(job).map((name) => statSync(join(job, name)).mtimeMs);
  t.is(withoutWriter((await run('jackhmmer', '--work-dir work')).stdout), recordedQueries('jackhmmer'));
  const [lost, ...kept] = jobs();
  const before = kept.map(parts);
  rmSync(lost, { recursive: true });
  t.is(withoutWriter((await run('jackhmmer', '--work-dir work')).stdout), recordedQueries('jackhmmer'));
  t.deepEqual([jobs().length, kept.map(parts)], [3, before]);
});

/** Changes the database once jackhmmer has opened it, and while it waits for its queries. */
async function withChangedDatabase(t, change) {
  const path = join(scratchFolder(t), FILES[1]);
  writeFileSync(path, fixture(FILES[1]));
  const { child, finished } = start([...JACKHMMER, '-', path]);
  await once(child.stdout, 'readable');
  change(path);
  child.stdin.end(fixture(FILES[0]));
  return finished;
}

test('jackhmmer goes on with its database if another file takes the name', async (t) => {
  const { stdout } = await withChangedDatabase(t, (path) => {
    writeFileSync(`${path}.new`, '>other\nMKV\n');
    renameSync(`${path}.new`, path);
  });
  const body = (report) => report.slice(report.indexOf('Query:')).match(/^(@@|Target sequences).*/gm);
  t.deepEqual(body(stdout), body(recordedQueries('jackhmmer')));
});

test('jackhmmer fails if its database is changed in place', async (t) => {
  const { status, stdout, stderr } = await withChangedDatabase(t, (path) => writeFileSync(path, '>other\nMKV\n'));
  t.is(status, 1);
  t.regex(stderr, /proteins\.fa: the file was changed while it was being searched/);
  t.notRegex(stdout, /Scores for/);
});

for (const [program, flags] of [['phmmer', ['-A', '--tblout']], ['jackhmmer', ['-A', '--tblout', '--chkali']]]) {
  test(`{query} gives ${program} the files that each query would give alone`, async (t) => {
    const [split, alone] = [scratchFolder(t), scratchFolder(t)];
    const words = (folder, name) => [program, '-E', '1e-3', '--noali', ...(program === 'jackhmmer' ? ['-N', '2'] : []),
      ...['-o', ...flags].flatMap((flag) => [flag, join(folder, name + flag)])];
    const { name, residues } = queries[2];
    await Promise.all([
      output(t, [...words(split, '{query}'), '-', FILES[1]], `>a/b\n${queries[0].residues}\n>${name}\n${residues}\n`),
      output(t, [...words(alone, name), '-', FILES[1]], `>${name}\n${residues}\n`),
    ]);
    const files = readdirSync(alone);
    const read = (folder, file) => withoutWriter(readFileSync(join(folder, file), 'utf8'))
      .replaceAll(join(folder, '{query}'), '').replaceAll(join(folder, name), '');
    t.deepEqual(readdirSync(split).sort(), [...files, ...files.map((file) => file.replace(name, 'a%2Fb'))].sort());
    for (const file of files) t.is(read(split, file), read(alone, file), file);
  });
}
