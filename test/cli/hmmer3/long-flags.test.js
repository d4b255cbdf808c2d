// Our long flags on HMMER 3's command lines mean what they mean to search and pfam.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { hmmstream } from '../../helpers/cli.js';
import { fixturePath, scratchFolder } from '../../helpers/files.js';
import { withoutWriter } from '../../helpers/hmmer3-reports.js';

const LIBRARY = 'globin-parts-hmmer3.hmm';

async function output(t, ...words) {
  const { status, stdout, stderr } = await hmmstream(words, { cwd: fixturePath('') });
  t.deepEqual([status, stderr], [0, '']);
  return stdout;
}

const CASES = [
  ['hmmsearch3', 'search', `--format tsv --unsorted --min-coverage 0.9 --whole-domains ${LIBRARY} globins.fa`],
  ['hmmsearch3', 'search', `--format gff3 --translate --min-orf 10 --max -E 1000 ${LIBRARY} contigs.fa`],
  ['hmmscan', 'pfam', `--format ndjson --no-overlap --quiet --memory 20M ${LIBRARY} globins.fa`],
];

for (const [program, command, line] of CASES) {
  test(`${program} ${line} is ${command}'s`, async (t) => {
    const words = line.split(' ');
    const [ours, expected] = await Promise.all([
      output(t, program, ...words), output(t, command, '--engine', 'hmmer3', ...words),
    ]);
    t.true(expected.split('\n').length > 2);
    t.is(ours, expected);
  });
}

test('hmmscan takes a list of models, and a table of their cutoffs', async (t) => {
  const [list, table] = ['list', 'table'].map((name) => join(scratchFolder(t), name));
  const pairs = async (...flags) => (await output(t, 'hmmscan', '--format', 'ndjson', ...flags, LIBRARY, 'globins.fa'))
    .trimEnd().split('\n').map(JSON.parse).map(({ model, sequence, score }) => [model, sequence, score]);
  const all = await pairs();
  const [[name]] = all;
  const ofModel = all.filter(([model]) => model === name);
  const cutoff = Math.max(...ofModel.map(([, , score]) => score)) - 0.01;
  writeFileSync(list, `${name}\n`);
  writeFileSync(table, `knum\tthreshold\tscore_type\n${name}\t${cutoff}\tfull\n`);
  t.deepEqual(await pairs('--only', list, '--cutoffs', table), ofModel.filter(([, , score]) => score >= cutoff));
});

for (const program of ['hmmsearch3', 'hmmscan']) {
  test(`the merged parts of ${program} give its table`, async (t) => {
    const folder = scratchFolder(t);
    const parts = [1, 2].map((index) => join(folder, `${index}.part`));
    await Promise.all(parts.map((part, at) =>
      output(t, program, '--shard', `${at + 1}/2`, '-o', part, LIBRARY, 'globins.fa')));
    const rows = (text) => withoutWriter(text).match(/^[^#\n].*/gm);
    const whole = rows(await output(t, program, '--format', 'domtblout', LIBRARY, 'globins.fa'));
    t.truthy(whole);
    t.deepEqual(rows(await output(t, 'merge', '--format', 'domtblout', ...parts)), whole);
  });
}

/** As model:sequence, sorted. */
const pairsIn = (tsv) =>
  tsv.trimEnd().split('\n').slice(1).map((row) => row.split('\t', 2).reverse().join(':')).sort();

function fileWith(t, text) {
  const path = join(scratchFolder(t), 'file');
  writeFileSync(path, text);
  return path;
}

for (const program of ['nhmmer', 'nhmmscan']) {
  test(`${program} takes a list of models, a table of cutoffs, and a fallback`, async (t) => {
    // HMMER scores three of the five hits of 5S_rRNA at about 47 bits, and the others under 30.
    const strong = ['operon_end', ...Array(2).fill('two_copies_on_the_minus_strand')].map((name) => `5S_rRNA:${name}`);
    const words = ['--format', 'tsv', '--cutoffs', fileWith(t, '5S_rRNA\t30\t30\n'), 'rrna.hmm', 'contigs.fa'];
    t.deepEqual(pairsIn(await output(t, program, '--only', fileWith(t, 'RF00001\n'), ...words)), strong);
    const withFallback = await output(t, program, '--cutoff-fallback', ...words);
    t.deepEqual(pairsIn(withFallback), [...strong, '5_8S_rRNA:start_of_23S']);
    const { status, stderr } = await hmmstream([program, ...words], { cwd: fixturePath('') });
    t.is(status, 1);
    t.regex(stderr, /5_8S_rRNA: the table of cutoffs has none for this model/);
  });
}

test('nhmmer\'s --only chooses among queries that are sequences', async (t) => {
  const words = ['--format', 'tsv', 'contigs.fa', 'contigs.fa'];
  const expected = pairsIn(await output(t, 'nhmmer', ...words)).filter((pair) => pair.startsWith('cut_short:'));
  t.true(expected.includes('cut_short:cut_short'));
  t.deepEqual(pairsIn(await output(t, 'nhmmer', '--only', fileWith(t, 'cut_short\n'), ...words)), expected);
});
