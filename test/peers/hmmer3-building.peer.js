// Needs Debian's hmmer, hmmer-examples and mmseqs2-examples packages, and util-linux's `script`.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { hmmstream, MAIN } from '../helpers/cli.js';
import { fixturePath, scratchFolder } from '../helpers/files.js';

const EXAMPLES = '/usr/share/doc/hmmer/examples';
const DATABASE = '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';

async function run(program, words, options) {
  return (await promisify(execFile)(program, words, { maxBuffer: 2 ** 28, ...options })).stdout;
}

const unzipped = (path) => (path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path));

test('default builds of HMMER\'s examples are hmmbuild\'s, and hmmsearch takes them', async (t) => {
  t.timeout(300_000);
  const cwd = scratchFolder(t);
  const found = await run('find', [`${EXAMPLES}/tutorial`, `${EXAMPLES}/testsuite`, '-name', '*.sto*']);
  const paths = [...found.trim().split('\n'), `${EXAMPLES}/testsuite/minifam.gz`];
  const undated = (name) => readFileSync(join(cwd, name), 'utf8').replace(/^(HMMER3|DATE).*/gm, '');
  t.true(paths.length > 15);
  for (const path of paths) {
    const name = basename(path, '.gz');
    // One column is too few for either program to tell the alphabet.
    const flags = name === 'M1.sto' ? ['--amino'] : [];
    writeFileSync(join(cwd, name), unzipped(path));
    await Promise.all([
      run('hmmbuild', [...flags, `${name}.theirs`, name], { cwd }),
      hmmstream(['hmmbuild3', ...flags, `${name}.ours`, name], { cwd }),
    ]);
    t.is(undated(`${name}.ours`), undated(`${name}.theirs`), name);
  }
  const search = async (model) => (await run('hmmsearch', ['--cpu', '0', model, fixturePath('proteins.fa')], { cwd }))
    .replace(/^#.*/gm, '');
  const report = await search('globins4.sto.ours');
  t.regex(report, />> HBB_HUMAN/);
  t.is(report, await search('globins4.sto.theirs'));
});

/** Each round's included targets, and the lines between the rounds. */
const inclusions = (report) => report.split(/^Scores for complete.*\n.*\n.*\n.*\n/m).slice(1).map((round) => ({
  included: round.split(/^(?: {2}-+ inclusion|$)/m, 1)[0].match(/.+/g)?.map((row) => row.slice(1).trim().split(/ +/)[8]).sort(),
  changes: round.match(/^@@.*/gm),
}));

test('three rounds over 20,000 proteins include the targets that jackhmmer includes', async (t) => {
  t.timeout(300_000);
  const cwd = scratchFolder(t);
  const proteins = String(unzipped(DATABASE));
  const chosen = ['|A4CRF2|', '|G6XLQ4|', '|M8CB54|', '|A0A0D6AIZ6|'];
  const records = proteins.split(/^(?=>)/m).filter((record) => chosen.some((name) => record.includes(name)));
  writeFileSync(join(cwd, 'db.fa'), proteins);
  writeFileSync(join(cwd, 'queries.fa'), records.join(''));
  const [theirs, { stdout: ours }] = await Promise.all([
    run('jackhmmer', ['--cpu', '0', '-N', '3', '--noali', 'queries.fa', 'db.fa'], { cwd }),
    hmmstream(['jackhmmer', '-N', '3', '--noali', 'queries.fa', '-'], { cwd, input: proteins }),
  ]);
  t.is(inclusions(theirs).length, 10);
  t.deepEqual(inclusions(ours), inclusions(theirs));
});

test('on a terminal, jackhmmer shows the round and its progress', async (t) => {
  const input = 'for _ in 1 2 3 4 5 6; do cat "$PROTEINS"; sleep 0.5; done';
  const line = `${input} | "$NODE" "$MAIN" jackhmmer -N 2 -o /dev/null "$QUERIES" -`;
  const [QUERIES, PROTEINS] = ['queries.fa', 'proteins.fa'].map(fixturePath);
  const env = { ...process.env, NODE: process.execPath, MAIN, QUERIES, PROTEINS };
  const shown = await run('script', ['-qec', line, '/dev/null'], { env });
  t.regex(shown, /round 1 of 2 {2}\d+ sequences/);
  t.regex(shown, /round 2 of 2 {2}\+\d+ targets/);
});
