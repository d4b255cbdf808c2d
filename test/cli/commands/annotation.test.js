// Curated rules, --cds and --format gff3, as search, pfam and merge take them.
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { assertFatal } from '../../helpers/cli.js';
import { backTranslate, reverseComplement } from '../../helpers/dna.js';
import { fixture } from '../../helpers/files.js';
import { cutOut, embl, genbank, globinGenome, parseGff3, parseTsv, PROTEINS } from '../../helpers/genomes.js';
import { workspace } from '../../helpers/library.js';

const GENOME = globinGenome();
const HBB = PROTEINS.HBB_HUMAN;
const FILES = {
  'hmmer2.hmm': fixture('globin-parts.hmm'),
  'hmmer3.hmm': fixture('globin-parts-hmmer3.hmm'),
  'a.fa': fixture('proteins.fa'),
  'twice.fa': `>twice\n${HBB}${HBB}\n`,
  'a.gbk': genbank(GENOME),
  'a.embl.gz': gzipSync(embl(GENOME)),
  'dna.fa': `>circle\n${GENOME.dna}\n`,
  clans: 'XX00001\tCL1\nXX00002\tCL1\nXX00003\t\n',
  table: 'XX00001 30 25\nglobin_middle 20\n',
};

const SHARDED = [
  ['pfam', '--cds a.gbk a.embl.gz', 'gff3'], ['search', '--cds a.gbk', 'tsv'], ['pfam', '--translate dna.fa', 'text'],
];

const basesOf = (row, proteins) => backTranslate(proteins[row.sequence].slice(row.seq_from - 1, row.seq_to));

for (const engine of ['hmmer2', 'hmmer3']) {
  const open = (t, files) => {
    const space = workspace(t, { ...FILES, ...files });
    const run = (command, rest, options) =>
      space.run(`${command} --engine ${engine} --cpu 0 ${engine}.hmm ${rest}`, options);
    const rows = async (...call) => {
      const { status, stdout, stderr } = await run(call[0], `--format tsv ${call[1]}`);
      t.is(status, 0, stderr);
      return parseTsv(stdout);
    };
    return { ...space, merge: space.run, run, rows };
  };

  test.serial(`${engine}: a table acts as the models' own cutoffs do, and comes before them`, async (t) => {
    const { rows } = open(t, { ga: 'XX00001 20 15\nXX00002.1 20 15\nglobin_back 20 15\n', high: 'XX00002 999 999' });
    const gathered = await rows('search', '--cut_ga a.fa');
    t.true(gathered.some(({ model }) => model === 'globin_middle'));
    t.deepEqual(await rows('search', '--cutoffs ga a.fa'), gathered);
    t.deepEqual(
      await rows('search', '--cutoffs high --cut_ga a.fa'), gathered.filter(({ model }) => model !== 'globin_middle'),
    );
  });

  test.serial(`${engine}: a ko_list holds the whole sequence, or its best domain, to the threshold`, async (t) => {
    const { rows, run, write } = open(t);
    const [{ score, seq_score: total }] = (await rows('search', 'twice.fa'));
    const between = (Number(score) + Number(total)) / 2;
    const found = async (threshold, type) => {
      write('ko', `knum\tthreshold\tscore_type\nglobin_front\t${threshold}\t${type}\nglobin_middle\t-\t-\n`);
      const { stdout } = await run('pfam', '--cutoffs ko --cutoff-fallback --format ndjson twice.fa');
      return stdout.includes('globin_front');
    };
    t.deepEqual(
      [await found(between, 'full'), await found(between, 'domain'), await found(score - 5, 'domain')],
      [true, false, true],
    );
  });

  test.serial(`${engine}: a model without a cutoff is an error, or is counted and goes by E-values`, async (t) => {
    const { run, rows } = open(t, { bare: FILES[`${engine}.hmm`].toString().replace(/^GA .*\n/m, '') });
    assertFatal(t, await run('pfam', '--cutoffs table a.fa'), /globin_back: .* --cutoff-fallback/);
    const { stdout, stderr } = await run('search', '--cutoffs table --cutoff-fallback -E 1e-12 --format tsv a.fa');
    const ofBack = (all) => all.filter(({ model }) => model === 'globin_back');
    t.regex(stderr, /NOTE: 1 of 3 models has no cutoff/);
    t.not(ofBack(parseTsv(stdout)).length, 0);
    t.deepEqual(ofBack(parseTsv(stdout)), ofBack(await rows('search', '-E 1e-12 a.fa')));
    t.regex((await run('search', 'bare --cut_ga --cutoff-fallback -E 1 a.fa')).stderr, /NOTE: 1 of 6 models/);
  });

  test.serial(`${engine}: search and pfam resolve clans alike, and add the column`, async (t) => {
    const { rows } = open(t);
    const places = async (command, flags) => (await rows(command, `-Z 10 --cut_ga ${flags}a.fa`))
      .map(({ sequence, model, clan }) => `${sequence} ${model} ${clan}`).sort();
    const resolved = await places('pfam', '--clans clans ');
    t.deepEqual(await places('search', '--clans clans '), resolved);
    const ofBeta = (all) => all.filter((place) => place.startsWith('HBB_HUMAN')).map((place) => place.split(' ')[2]);
    t.deepEqual([ofBeta(await places('pfam', '')).length, ofBeta(resolved)], [3, ['', 'CL1']]);
  });

  test.serial(`${engine}: the bases of a feature code for its domain, wherever the CDS lies`, async (t) => {
    const { run, rows } = open(t);
    const domains = await rows('pfam', '--cds -E 0.1 a.gbk');
    const { stdout } = await run('pfam', '--cds -E 0.1 --format gff3 -', { input: FILES['a.embl.gz'] });
    const features = parseGff3(stdout);
    t.deepEqual([...new Set(domains.map(({ sequence }) => sequence))].sort(), Object.keys(GENOME.proteins).sort());
    t.deepEqual(
      features.map(({ spans }) => cutOut(GENOME.dna, spans)), domains.map((row) => basesOf(row, GENOME.proteins)),
    );
    t.like(features[0], { seqid: 'circle.1', type: 'protein_match', locus_tag: 'plain', product: 'beta; 5%, a=b' });
    t.deepEqual(
      domains.map((row) => [row.dna_name, row.strand, Number(row.dna_from), Number(row.dna_to)]),
      features.map(({ spans, spans: [{ strand }] }) =>
        ['circle', strand, spans.at(strand === '+' ? 0 : -1).from, spans.at(strand === '+' ? -1 : 0).to]),
    );
    t.true(domains.some((row) => row.sequence === 'wrap' && Number(row.dna_from) > Number(row.dna_to)));
  });

  test.serial(`${engine}: --translate finds a protein's domains, with its scores, on either strand`, async (t) => {
    const gene = `TAA${backTranslate(HBB)}TAA`;
    const dna = `C${gene}CC${reverseComplement(gene)}`;
    const { run, rows } = open(t, { 'two.fa': `>two\n${dna}\n`, 'one.fa': `>HBB_HUMAN\n${HBB}\n` });
    const expected = (await rows('search', '--cut_ga one.fa')).flatMap((row) =>
      ['+', '-'].map((strand) => [row.model, strand, row.score, basesOf(row, PROTEINS)]));
    const features = parseGff3((await run('search', '--cut_ga --translate --format gff3 two.fa')).stdout);
    t.is(expected.length, 6);
    t.deepEqual(
      features.map(({ Name, spans, bit_score: score }) => [Name, spans[0].strand, score, cutOut(dna, spans)]).sort(),
      expected.sort(),
    );
  });

  for (const [command, input, format] of SHARDED) {
    test.serial(`${engine}: shards of ${command} ${input} merge into the same bytes`, async (t) => {
      const { run, merge } = open(t);
      const scoring = `--cutoffs table --cutoff-fallback ${input}`;
      await Promise.all([1, 2].map((shard) => run(command, `${scoring} --shard ${shard}/2 -o ${shard}`)));
      const report = `--clans clans --min-coverage 0.6 --format ${format}`;
      const [whole, merged] = await Promise.all([run(command, `${scoring} ${report}`), merge(`merge ${report} 1 2`)]);
      t.regex(whole.stdout, /globin_back/);
      t.is(merged.stdout, whole.stdout);
    });
  }

  test.serial(`${engine}: a library that is taken in groups gives the same`, async (t) => {
    const { rows } = open(t);
    const flags = '--cds --cutoffs table --cutoff-fallback --clans clans a.gbk a.gbk';
    const expected = await rows('pfam', flags);
    t.true(expected.length > 8 && expected.every((row) => row.dna_name === 'circle'));
    t.deepEqual(await rows('pfam', `--memory 1k ${flags}`), expected);
  });
}

test.serial('gff3 on proteins escapes what it must, and has its header without any hit', async (t) => {
  const { run } = workspace(t, { ...FILES, 'odd.fa': `>#a;b=é% x\ty, z&\n${HBB}\n` });
  const [header, line] = (await run('search --cut_ga --format gff3 hmmer2.hmm odd.fa')).stdout.split('\n');
  t.is(header, '##gff-version 3');
  t.regex(line, /^%23a%3Bb%3D%C3%A9%25\thmmstream\tprotein_match\t\d+\t\d+\t\S+\t\.\t\.\tID=match1;Target=globin_front 1 51;/);
  t.regex(line, /;description=x%09y%2C z%26$/);
  t.is((await run('search -T 999 --format gff3 hmmer2.hmm odd.fa')).stdout, '##gff-version 3\n');
});

test.serial('mistakes are errors before any output', async (t) => {
  const { run } = workspace(t, { ...FILES, bad: 'XX00001\t1\nXX00002\n' });
  const mistakes = [
    ['--cutoffs bad', /bad, line 2/], ['--clans bad', /bad, line 2/], ['--clans none', /none: cannot read/],
    ['--cutoff-fallback', /needs --cutoffs/], ['--min-coverage 35', /from 0 to 1/],
    ['--cds', /a\.fa: --cds needs GenBank or EMBL/], ['--cds --translate', /cannot be given with/],
    ['--clans clans --shard 1/2', /give --clans to hmmstream merge/],
  ];
  for (const [flags, message] of mistakes) {
    const result = await run(`pfam ${flags} hmmer2.hmm a.fa`);
    assertFatal(t, result, message);
    t.is(result.stdout, '');
  }
});
