import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import * as hmmstream from 'hmmstream';
import { start } from '../../helpers/cli.js';
import { fixture } from '../../helpers/files.js';
import { genbank, globinGenome, parseGff3, parseTsv, PROTEINS } from '../../helpers/genomes.js';
import { workspace } from '../../helpers/library.js';
import { fastaRows } from '../../helpers/recipes.js';

const GENOME = globinGenome();
const LIBRARY = fixture('globin-parts-hmmer3.hmm').toString();
const BETA = PROTEINS.HBB_HUMAN;
const fasta = (...names) => names.map((name) => `>${name}\n${PROTEINS[name]}\n`).join('');
const UNRELATED = `>none\n${'MKTEEFLQPSDIRNWEQLYEKF'.repeat(5)}\n`;
const PLAIN_GENE = { ...GENOME, features: GENOME.features.slice(0, 1) };
const [GENE_FROM, GENE_TO] = GENOME.features[0][0].split('..').map(Number);

function setUp(t, files) {
  const space = workspace(t, { 'lib.hmm': LIBRARY });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(space.folder, name)), { recursive: true });
    space.write(name, content);
  }
  const table = async (line, options) => {
    const { status, stdout, stderr } = await space.run(line, options);
    t.is(status, 0, stderr);
    return parseTsv(stdout);
  };
  return { ...space, table, text: (name) => space.read(name).toString() };
}

const pick = (rows, ...names) => rows.map((row) => names.map((name) => row[name]));

test('a sample\'s rows are those of pfam with the gathering cutoffs, or else E <= 1e-5', async (t) => {
  const { table, run } = setUp(t, {
    'lib.hmm': LIBRARY.replace(/^GA .*\n/m, ''), 'g/strain.2.faa.gz': gzipSync(fixture('proteins.fa')),
    'g/a.faa': fasta('HBA_HUMAN'),
  });
  const expected = await table(
    'pfam --engine hmmer3 --cut_ga --cutoff-fallback -E 1e-5 --format tsv lib.hmm g/strain.2.faa.gz',
  );
  const { stdout, stderr } = await run('annotate lib.hmm g');
  const rows = parseTsv(stdout).filter(({ sample }) => sample === 'strain.2');
  t.deepEqual(pick(rows, ...Object.keys(expected[0])), expected.map(Object.values));
  t.is(stderr, 'NOTE: 2 samples; the hmmer3 engine; E <= 1e-5 for 1 model, gathering cutoffs (GA) for 2 models\n');
  const columns = ['model_accession', 'cutoff_source', 'cutoff', 'domain_cutoff'];
  t.deepEqual(pick(parseTsv(stdout).slice(0, 3), ...columns).sort(), [
    ['XX00001.1', 'evalue', '1e-05', ''], ['XX00002.3', 'ga', '20', '15'], ['XX00003.1', 'ga', '20', '15'],
  ]);
  t.deepEqual(
    [...new Set(pick(await table('annotate -T 90 lib.hmm g'), 'cutoff_source', 'cutoff').map(String))], ['score,90'],
  );
});

test('the content decides how a sample is read, and every kind has the same place on the DNA', async (t) => {
  const features = [`circle\t.\tCDS\t${GENE_FROM}\t${GENE_TO}\t.\t+\t0\tID=g;locus_tag=tag;protein_id=P1`];
  const { table } = setUp(t, {
    'g/bare.fna': `>circle\n${GENOME.dna.slice(0, GENE_TO + 10)}\n`,
    'g/flat.gbk': genbank(PLAIN_GENE),
    'g/joined.gff': `##gff-version 3\n${features}\n##FASTA\n>circle\n${GENOME.dna}\n`,
    'g/pair.fna': `>circle\n${GENOME.dna}\n`,
    'g/pair.gff3': `##gff-version 3\n${features}\n`,
    'g/prodigal.txt': `>circle_1 # ${GENE_FROM} # ${GENE_TO} # 1 # ID=1_1\nM${BETA}\n`,
    'g/README': 'Genomes of the globin project\n',
  });
  const rows = (await table('annotate lib.hmm g')).filter((row) =>
    row.model === 'globin_middle' && row.orf_from === String(GENE_FROM));
  t.deepEqual(pick(rows, 'sample', 'locus_tag', 'protein_id', 'orf'), [
    ['bare', '', '', `circle/${GENE_FROM}-${GENE_TO - 3}`],
    ['flat', 'plain', '', 'plain'], ['joined', 'tag', 'P1', 'tag'],
    ['pair', 'tag', 'P1', 'tag'], ['prodigal', '', '', 'circle_1'],
  ]);
  for (const row of rows) {
    const [from, to] = [GENE_FROM + 3 * (row.seq_from - 1), GENE_FROM + 3 * row.seq_to - 1].map(String);
    t.like(row, { dna_name: 'circle', strand: '+', dna_from: from, dna_to: to });
  }
});

test('many samples, large and small, give the same bytes on any number of threads', async (t) => {
  const small = Array.from({ length: 30 }, (_, at) =>
    [`g/s${at}.fa`, at % 7 ? fasta('HBB_HORSE') : `>c\n${GENOME.dna}\n`]);
  const large = UNRELATED.repeat(5000) + fasta('MYG_PHYCA');
  const { run } = setUp(t, { ...Object.fromEntries(small), 'g/s1x.fa': large, 'g/s2x.fa.gz': gzipSync(large) });
  const [alone, shared] = await Promise.all([0, 2].map((threads) => run(`annotate --cpu ${threads} lib.hmm g`)));
  t.is(shared.stdout, alone.stdout);
  const of = (name) => parseTsv(alone.stdout).filter(({ sequence }) => sequence === name).map(({ sample }) => sample);
  t.deepEqual([...new Set(of('MYG_PHYCA'))], ['s1x', 's2x']);
  t.deepEqual([...new Set(of('c'))], ['s0', 's14', 's21', 's28', 's7']);
});

test('a sample may be piped', async (t) => {
  const { table } = setUp(t, { 'a.fa': fixture('proteins.fa') });
  const piped = await table('annotate lib.hmm -', { input: gzipSync(fixture('proteins.fa')) });
  t.deepEqual(piped, (await table('annotate lib.hmm a.fa')).map((row) => ({ ...row, sample: 'stdin' })));
});

test('what would need a guess is refused', async (t) => {
  const { run } = setUp(t, {
    'a.faa': fasta('HBB_HUMAN'), 'x/a.fa': fasta('HBB_HUMAN'), 'old.hmm': fixture('globin.hmm'),
    'rrna.hmm': fixture('rrna.hmm'),
    'both.hmm': LIBRARY + fixture('globin.hmm'), 'lone.gff': '##gff-version 3\nc\t.\tCDS\t1\t9\t.\t+\t0\tID=g\n',
  });
  for (const [line, reason] of [
    ['lib.hmm a.faa x', /a\.faa and x.a\.fa are both the sample a/],
    ['lib.hmm old.hmm a.faa', /mixes models of HMMER 2 and HMMER 3.*--engine/],
    ['old.hmm lib.hmm a.faa', /mixes models of HMMER 2 and HMMER 3.*--engine/],
    ['both.hmm a.faa', /mixes models of HMMER 2 and HMMER 3.*--engine/],
    ['lib.hmm lone.gff', /lone\.gff: this GFF3 has no sequences/],
    ['rrna.hmm a.faa', /a\.faa: these are proteins/],
    ['lib.hmm a.faa -o {query}.tsv', /has no \{query\}/],
    ['lib.hmm a.faa -o t.tsv --counts t.tsv', /two outputs/],
    ['lib.hmm a.faa -o x/../a.faa', /a\.faa is an input/],
    ['lib.hmm x -o x/{sample}.fa', /x.a\.fa is an input/],
    ['lib.hmm a.faa --counts lib.hmm', /lib\.hmm is an input/],
    ['lib.hmm a.faa --shard 1/2 --counts c.tsv', /give --counts to hmmstream merge/],
  ]) {
    const { status, stderr } = await run(`annotate ${line}`);
    t.is(status, 1, line);
    t.regex(stderr, reason);
  }
});

test('a sample that breaks off is an error; with --keep-going it leaves no trace in the results', async (t) => {
  const whole = gzipSync(fixture('proteins.fa').toString().repeat(4));
  const { run, folder, text: read } = setUp(t, {
    'g/a.faa': fasta('HBB_HUMAN'), 'g/b.faa.gz': whole.subarray(0, -200), 'g/c.faa': UNRELATED,
    'g/d.faa': '\0\x01\x02binary',
  });
  const stopped = await run('annotate lib.hmm g/a.faa g/b.faa.gz -o t.tsv');
  t.like(stopped, { status: 1 });
  t.regex(stopped.stderr, /FATAL: g.b\.faa\.gz/);
  t.false(existsSync(join(folder, 't.tsv')));
  const { status, stderr } = await run('annotate --keep-going --quiet lib.hmm g missing.fa -o t.tsv --counts c.tsv');
  t.is(status, 1);
  t.deepEqual(
    [...stderr.matchAll(/the sample (\w+) is left out/g)].map(([, name]) => name).sort(), ['b', 'd', 'missing'],
  );
  t.is(read('c.tsv'), 'sample\tglobin_front\tglobin_middle\tglobin_back\na\t1\t1\t1\nc\t0\t0\t0\n');
  t.deepEqual(pick(parseTsv(read('t.tsv')), 'sample').flat(), ['a', 'a', 'a']);
});

test('merge writes of the shards all that annotate writes, with the descriptions of a table', async (t) => {
  const { run, text: read } = setUp(t, {
    'g/a.faa': fasta('HBB_HUMAN', 'MYG_PHYCA'), 'g/b.faa': UNRELATED, 'g/c.faa': fasta('HBA_HUMAN'),
    table: 'model\tthreshold\tdefinition\nglobin_front\t15\tthe first helices\n',
  });
  const outputs = (to) =>
    `--best-per model -o ${to}.tsv -o ${to}-{model}.afa --counts ${to}.counts --supermatrix ${to}.all`;
  await Promise.all([outputs('whole'), '--shard 1/2 -o 1', '--shard 2/2 -o 2']
    .map((flags) => run(`annotate --cutoffs table ${flags} lib.hmm g`)));
  t.like(await run(`merge ${outputs('merged')} 2 1`), { status: 0 });
  t.regex(read('whole.tsv'), /the first helices/);
  for (const ending of ['.tsv', '-globin_back.afa', '.counts', '.all', '.all.partitions']) {
    t.is(read(`merged${ending}`), read(`whole${ending}`));
  }
  await run('pfam --engine auto --shard 1/1 -o other lib.hmm g/a.faa');
  t.regex((await run('merge --counts c other')).stderr, /--counts is for the parts of annotate/);
  t.regex((await run('merge -o x -o y other')).stderr, /-o is given twice/);
});

test('standard error tells of an empty sample, a limit for domains, and a field that is not filled', async (t) => {
  const { run, text: read } = setUp(t, { 'a.faa': fasta('HBB_HUMAN'), 'none.faa': '' });
  const { stderr } = await run('annotate --domE 1e-9 lib.hmm a.faa none.faa');
  t.regex(stderr, /none\.faa: the file holds no sequence.*E <= 10 and domain E <= 1e-9 for 3 models/s);
  t.regex((await run('search --engine auto -o {model}.txt lib.hmm a.faa')).stderr, /\{model\}\.txt is one file/);
  t.regex(read('{model}.txt'), /HBB_HUMAN/);
});

test('in GFF3, the place that Prodigal writes is no product', async (t) => {
  const { run } = setUp(t, { 'a.faa': `>c_1 # 4 # ${3 * BETA.length + 6} # 1 # ID=1_1\n${BETA}\n` });
  const { stdout } = await run('annotate --format gff3 lib.hmm a.faa');
  t.regex(stdout, /^c\t.*;locus_tag=c_1;description=# 4 # /m);
});

test('the name of each output chooses its format, and users\' text stays within its folder and its cell', async (t) => {
  const names = ['../up', 'Same', 'same'];
  let next = 0;
  const { run, read, folder } = setUp(t, {
    'lib.hmm': LIBRARY.replace(/^NAME .*/gm, () => `NAME  ${names[next++]}`),
    'a.faa': `>p 5" nuclease\n${BETA}\n`, 'b.faa': UNRELATED,
  });
  await run('annotate lib.hmm a.faa b.faa -o t.tsv.gz -o t.gff3 -o t.ndjson -o m/{model}.fa -o s/{sample}/hits.tsv');
  const table = gunzipSync(read('t.tsv.gz')).toString();
  t.is(parseTsv(table)[0].description, '"5"" nuclease"');
  t.deepEqual(parseGff3(read('t.gff3').toString()).map(({ sample }) => sample), ['a', 'a', 'a']);
  t.like(JSON.parse(read('t.ndjson').toString().split('\n')[0]), {
    sample: 'a', description: '5" nuclease', cutoff: 20,
  });
  t.deepEqual(readdirSync(join(folder, 'm')).sort(), ['%2E.%2Fup.fa', 'Same.fa', 'same~2.fa']);
  t.is(read('s/a/hits.tsv').toString(), table);
  t.is(read('s/b/hits.tsv').toString(), `${table.split('\n')[0]}\n`);
});

test('--best-per keeps the top score, and the supermatrix is made of those hits', async (t) => {
  const { table, text: read } = setUp(t, {
    'a.faa': fasta('LGB2_LUPLU', 'HBB_HUMAN', 'MYG_PHYCA'), 'b.faa': `>front\n${BETA.slice(0, 45)}\n`,
    'c.faa': UNRELATED,
  });
  const all = await table('annotate lib.hmm a.faa b.faa c.faa');
  const rivals = (row, unit) => all.filter((other) => other.sample === row.sample && other[unit] === row[unit]);
  const best = (unit) =>
    all.filter((row) => rivals(row, unit).every((other) => Number(other.seq_score) <= Number(row.seq_score)));
  t.deepEqual(await table('annotate --best-per sequence lib.hmm a.faa b.faa c.faa'), best('sequence'));
  const perModel = await table(
    'annotate --best-per model lib.hmm a.faa b.faa c.faa -o - -o {model}.afa --supermatrix all.afa',
  );
  t.deepEqual(
    pick(perModel, 'sample', 'model', 'sequence', 'copies').sort(),
    best('model').map((row) => [row.sample, row.model, row.sequence, String(rivals(row, 'model').length)]).sort(),
  );
  const markers = ['front', 'middle', 'back'].map((part) => fastaRows(read(`globin_${part}.afa`)));
  const joined = (sample) =>
    markers.map((rows) => rows.find(([name]) => name.startsWith(`${sample}|`))?.[1] ?? '-'.repeat(rows[0][1].length))
      .join('');
  t.deepEqual(fastaRows(read('all.afa')), ['a', 'b', 'c'].map((sample) => [sample, joined(sample)]));
  t.is(read('all.afa.partitions'), 'LG, globin_front = 1-51\nLG, globin_middle = 52-101\nLG, globin_back = 102-150\n');
});

for (const engine of ['hmmer2', 'hmmer3']) {
  test(`${engine}: fasta has the domains or their proteins, and afa the match columns of stockholm`, async (t) => {
    const { run, table } = setUp(t, {
      'g.hmm': fixture('globin.hmm'), 'p.fa': fixture('proteins.fa'), 'd.fa': `>c\n${GENOME.dna}\n`,
    });
    const search = `search --engine ${engine} -E 1e-9 --domE 1e-9`;
    const rowsOf = async (rest) => fastaRows((await run(`${search} ${rest}`)).stdout);
    const domains = await table(`${search} --format tsv g.hmm p.fa`);
    t.deepEqual(await rowsOf('--format fasta g.hmm p.fa'), domains.map(({ sequence, seq_from: from, seq_to: to }) =>
      [`${sequence}/${from}-${to}`, PROTEINS[sequence].slice(from - 1, to)]));
    t.deepEqual(await rowsOf('--format fasta --whole-sequences g.hmm p.fa'), domains.map(
      ({ sequence }) => [sequence, PROTEINS[sequence]],
    ));
    const frames = new Map(await rowsOf('--format fasta --whole-sequences --translate g.hmm d.fa'));
    t.is(frames.get(`c/${GENE_FROM}-${GENE_TO - 3}`), GENOME.proteins.plain);
    const stockholm = new Map();
    const { stdout } = await run(`${search} --format stockholm g.hmm p.fa`);
    for (const [, name, row] of stdout.matchAll(/^([^#/\s]\S*) +(\S+)$/gm)) {
      stockholm.set(name, (stockholm.get(name) ?? '') + row.replace(/[a-z.]/g, ''));
    }
    t.deepEqual(await rowsOf('--format afa g.hmm p.fa'), [...stockholm]);
  });
}

test('a protein with several domains is written whole once', async (t) => {
  const { run } = setUp(t, { 'a.faa': fasta('HBB_HUMAN') + UNRELATED });
  const { stdout } = await run('annotate --format fasta --whole-sequences lib.hmm a.faa');
  t.deepEqual(fastaRows(stdout), [['a|HBB_HUMAN', BETA]]);
});

test('models of RNA are searched as nhmmscan does, on both strands', async (t) => {
  const { table } = setUp(t, {
    'rrna.hmm': fixture('rrna.hmm'), 'a.fna': fixture('contigs.fa'), 'b.gbk': genbank(GENOME),
  });
  const expected = await table('nhmmscan -E 1e-5 --format tsv rrna.hmm a.fna');
  t.deepEqual(new Set(expected.map(({ strand }) => strand)), new Set('+-'));
  t.deepEqual(
    pick(await table('annotate rrna.hmm b.gbk a.fna'), ...Object.keys(expected[0])), expected.map(Object.values),
  );
});

test('the exported stages give the command\'s table and counts', async (t) => {
  const { folder, run, text: read } = setUp(t, {
    'g/a.faa': fasta('HBB_HUMAN', 'HBA_HUMAN'), 'g/b.gbk': genbank(GENOME),
  });
  const models = await hmmstream.loadModels(join(folder, 'lib.hmm'), { engine: 'hmmer3' });
  const samples = await hmmstream.findSamples(join(folder, 'g'));
  const options = {
    engine: 'hmmer3', groupBy: 'sequence', thresholds: { cutoffs: 'ga' }, samples: samples.map(({ name }) => name),
  };
  const through = (formatter) => pipeline(
    hmmstream.readSamples(samples, { engine: 'hmmer3' }), hmmstream.score(models, options), hmmstream.correctNull2(),
    hmmstream.annotateEValues(), hmmstream.describeHits(), hmmstream.bestPer('model'), formatter, text,
  );
  const { stdout } = await run('annotate --best-per model lib.hmm g --counts c.tsv');
  t.is(await through(hmmstream.formatTsv()), stdout);
  t.is(await through(hmmstream.formatCounts()), read('c.tsv'));
});

test('the models choose the engine by flag or variable; otherwise one sentence says what to type', async (t) => {
  const { run } = setUp(t, { 'a.fa': fasta('HBB_HUMAN'), 'old.hmm': fixture('globin.hmm') });
  const pfam = (rest, env) => run(`pfam --format tsv ${rest} a.fa`, { env });
  const [third, second] = await Promise.all([pfam('--engine hmmer3 lib.hmm'), pfam('old.hmm')]);
  t.deepEqual(await pfam('--engine auto lib.hmm'), third);
  t.deepEqual(await pfam('lib.hmm', { HMMSTREAM_ENGINE: 'auto' }), third);
  t.deepEqual(await pfam('--engine auto old.hmm', { HMMSTREAM_ENGINE: 'hmmer3' }), second);
  t.regex((await pfam('lib.hmm', { HMMSTREAM_ENGINE: '3' })).stderr, /HMMSTREAM_ENGINE must be one of/);
  t.regex((await pfam('lib.hmm')).stderr, /^NOTE: these are HMMER 3 models, so add --engine hmmer3[^\n]*\n$/);
});

test('--progress writes plain lines, and the last has the totals', async (t) => {
  const { stderr } = await setUp(t, { 'a.fa': fixture('proteins.fa') })
    .run('search --engine hmmer3 --progress lib.hmm a.fa');
  t.regex(stderr, /^(progress: [ -~]+\n)*progress: 42 sequences [ -~]+\n$/);
});

test('fetch finds an accession without its version, with an index or without', async (t) => {
  const { run } = setUp(t, {});
  for (const before of ['--version', 'index lib.hmm']) {
    await run(before);
    t.regex((await run('fetch --engine auto lib.hmm XX00002')).stdout, /^HMMER3.*\nNAME +globin_middle\n/);
    t.is((await run('fetch lib.hmm XX00002.1')).status, 1);
  }
});

// `hmm2search -E 0.001 globin.hmm proteins.fa` lists these twelve, and their descriptions say that they are globins.
test('npm start lists the globins and nothing else', async (t) => {
  const root = fileURLToPath(new URL('../../../', import.meta.url));
  const [, program, ...words] = JSON.parse(readFileSync(join(root, 'package.json'))).scripts.start.split(' ');
  const { stdout, stderr } = await start(words, { program, cwd: root }).finished;
  t.is(stderr, '');
  t.deepEqual([...stdout.matchAll(/^(?:\S+\|)?(\w+?)_\w+ +\d+-\d+/gm)].map(([, name]) => name), [
    'HBB', 'HBB', 'HBA', 'HBA', 'MYG', 'GLB5', 'HBB', 'K4G713', 'LGB2', 'P91600', 'P91593', 'Q8WPB1',
  ]);
});
