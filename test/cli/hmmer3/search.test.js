// HMMER 3's searches, under their own names and as `--engine hmmer3`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { recorded, TABLES, withoutWriter } from '../../helpers/hmmer3-reports.js';

const cwd = fixturePath('');
const FILES = ['globin-parts-hmmer3.hmm', 'proteins.fa'];
const ENGINE = ['--engine', 'hmmer3'];
const COMMANDS = { hmmsearch: ['hmmsearch3', 'search'], hmmscan: ['hmmscan', 'pfam'] };

async function output(t, words, input) {
  const { status, stdout, stderr } = await hmmstream(words, { cwd, input });
  t.deepEqual([status, stderr], [0, '']);
  return stdout;
}

const tableFlags = (folder) => TABLES.flatMap((table) => [`--${table}`, join(folder, table)]);
const tablesIn = (folder) => TABLES.map((table) => readFileSync(join(folder, table), 'utf8'));
const fromQuery = (report) => report.slice(report.indexOf('\nQuery:'));

for (const [name, line] of Object.entries(JSON.parse(fixture('hmmer3-reports/commands.json')))) {
  const [program, ...words] = line.split(' ');
  const [dropIn, own] = COMMANDS[program];

  test(`${line} gives HMMER's report`, async (t) => {
    t.is(withoutWriter(await output(t, [dropIn, ...words])), recorded(name));
    t.is(fromQuery(await output(t, [own, ...ENGINE, ...words])), fromQuery(recorded(name)));
  });

  test(`${line} gives HMMER's tables, beside any format`, async (t) => {
    for (const command of [[dropIn], [own, ...ENGINE, '--format', 'tsv', '--unsorted']]) {
      const folder = scratchFolder(t);
      await output(t, [...command, ...tableFlags(folder), ...words]);
      t.deepEqual(tablesIn(folder).map(withoutWriter), TABLES.map((table) => recorded(name, table)));
    }
  });
}

test('a table can be the output', async (t) => {
  const words = ['pfam', ...ENGINE, '--cut_ga', '--format', 'domtblout', FILES[0], 'swissprot.dat'];
  t.is(withoutWriter(await output(t, words)), recorded('scan', 'domtblout'));
});

test('-A writes the included domains, and the report counts them', async (t) => {
  const path = join(scratchFolder(t), 'hits.sto');
  const report = await output(t, ['hmmsearch3', '-E', '1e-12', '--incE', '1e-16', '-A', path, ...FILES]);
  const included = recorded('search').split('//\n').slice(0, -1).map((query) => query.split(' ! ').length - 1);
  const alignments = readFileSync(path, 'utf8').split('//\n').slice(0, -1);
  t.deepEqual(Array.from(report.matchAll(/^# Alignment of (\d+) hits/gm), ([, count]) => Number(count)), included);
  t.deepEqual(alignments.map((text) => text.match(/^#=GS \S+ +DE /gm).length), included);
});

test('-A also writes included domains that are not reported', async (t) => {
  const path = join(scratchFolder(t), 'hits.sto');
  const words = ['-E', '1e-12', '--incE', '1e-16', '--domT', '1000', '-A', path];
  const report = await output(t, ['hmmsearch3', ...words, ...FILES]);
  t.notRegex(report, / ! /);
  t.is(readFileSync(path, 'utf8').match(/^#=GS \S+ +DE /gm).length, recorded('search').split(' ! ').length - 1);
});

test('after --no-overlap, the table counts the domains that are left', async (t) => {
  const words = ['pfam', ...ENGINE, '--no-overlap', '--incdomE', '10', '--format', 'tblout', ...FILES];
  const rows = (await output(t, words)).split('\n').filter((row) => /^globin/.test(row)).map((row) => row.split(/ +/));
  const [found, reported, included] = [15, 16, 17].map((column) => rows.map((row) => Number(row[column])));
  t.true(reported.some((count, at) => count < found[at]));
  t.true(included.every((count, at) => count <= reported[at]));
});

for (const command of ['search', 'pfam']) {
  test(`the merged parts of ${command} give the same bytes, tables included`, async (t) => {
    const [whole, merged] = [scratchFolder(t), scratchFolder(t)];
    const parts = [1, 2, 3].map((index) => join(merged, `${index}.part`));
    const search = [command, ...ENGINE, '--incE', '1e-16', '--F1', '0.1', ...FILES];
    await Promise.all(parts.map((part, at) => output(t, [...search, '--shard', `${at + 1}/3`, '-o', part])));
    const layout = ['--acc', '--textw', '125'];
    const expected = await output(t, [...search, ...layout, ...tableFlags(whole)]);
    t.is(await output(t, ['merge', ...layout, ...tableFlags(merged), ...parts]), expected);
    t.deepEqual(tablesIn(merged), tablesIn(whole));
    assertFatal(t, await hmmstream(['merge', '--compat', ...parts]), /--compat is for the hmmer2 engine/);
  });
}

test('a failed search leaves no table', async (t) => {
  const folder = scratchFolder(t);
  const input = `${fixture('proteins.fa')}>bad\nMK-V\n`;
  const { status, stderr } = await hmmstream(['hmmsearch3', ...tableFlags(folder), FILES[0], '-'], { cwd, input });
  t.is(status, 1);
  t.regex(stderr, /^\nError: standard input, line \d+/);
  t.deepEqual(readdirSync(folder), []);
});

test('a flag of the other engine is an error that says so', async (t) => {
  const refuses = async (line, reason) =>
    assertFatal(t, await hmmstream([...line.split(' '), ...FILES], { cwd }), reason);
  await refuses('search --max', /--max is a flag of the hmmer3 engine; add --engine hmmer3/);
  await refuses('search --acc', /--acc is a flag of the hmmer3 engine/);
  await refuses('pfam --engine hmmer3 --forward', /--forward is a flag of the hmmer2 engine/);
  await refuses('pfam --format tblout', /--format tblout needs --engine hmmer3/);
  await refuses('search --engine hmmer3 -E 1 -T 5', /-E cannot be given with -T/);
  await refuses('search --engine hmmer3 --shard 1/2 --tblout t', /give --tblout to hmmstream merge/);
});

test('without the flag, the note and the warning on a file of HMMER 3 name it', async (t) => {
  const words = ['search', '--cut_ga', '--format', 'tsv', ...FILES];
  const { stderr } = await hmmstream(words, { cwd, env: { HMMSTREAM_CACHE: scratchFolder(t) } });
  t.regex(stderr, /^NOTE: .*--engine hmmer3.*\nWARNING: .*--engine hmmer3.*\n$/);
});
