// Libraries as they are handed out: folders of models, with tables and lists that cite them in their own ways.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { loadModels } from 'hmmstream';
import { fixture } from '../../helpers/files.js';
import { parseTsv, PROTEINS } from '../../helpers/genomes.js';
import { workspace } from '../../helpers/library.js';

const HBB = PROTEINS.HBB_HUMAN;
const SOURCES = { hmmer2: 'globin-parts.hmm', hmmer3: 'globin-parts-hmmer3.hmm' };
const SEQUENCES = `>whole\n${HBB}\n>cut\n${HBB.slice(25)}\n>long\n${HBB}${'G'.repeat(400)}\n`;
const LENGTHS = { whole: HBB.length, cut: HBB.length - 25, long: HBB.length + 400 };

/** The model of a globin's front, under other labels. */
function model(name, accession, engine = 'hmmer3') {
  const [first] = fixture(SOURCES[engine]).toString().split(/(?<=^\/\/\n)/m);
  return first.replace(/^NAME.*/m, `NAME  ${name}`).replace(/^ACC .*\n/m, accession ? `ACC   ${accession}\n` : '');
}

function open(t, files, engine = 'hmmer3') {
  const space = workspace(t, { 'a.fa': SEQUENCES, 'one.fa': `>whole\n${HBB}\n` });
  mkdirSync(join(space.folder, 'db'));
  for (const [name, content] of Object.entries(files)) space.write(name, content);
  const search = async (rest) => {
    const { status, stdout, stderr } = await space.run(`search --engine ${engine} --cpu 0 --format tsv ${rest}`);
    t.is(status, 0, stderr);
    return { rows: parseTsv(stdout), stderr };
  };
  return { ...space, search };
}

const modelsIn = ({ rows }) => rows.filter(({ score }) => score > 20).map((row) => row.model);

for (const engine of Object.keys(SOURCES)) {
  test.serial(`${engine}: a table's limits on E-values and coverage act as the flags for them do`, async (t) => {
    const { search, write } = open(t, { 'm.hmm': model('m', 'X1', engine) }, engine);
    const { rows: all } = await search('m.hmm a.fa');
    const [whole, cut] = ['whole', 'cut'].map((name) => all.find(({ sequence }) => sequence === name));
    const between = Math.sqrt(whole.seq_evalue * cut.seq_evalue);
    const limited = async (titles, values) => {
      write('t', `model,${titles}\nX1,${values}\n`);
      return (await search('--cutoffs t m.hmm a.fa')).rows;
    };
    const strong = (await search(`-E ${between} m.hmm a.fa`)).rows;
    t.true(strong.length > 0 && strong.length < all.length);
    t.deepEqual(await limited('evalue', between), strong);
    t.deepEqual(await limited('domain_evalue', between), all.filter(({ evalue }) => evalue <= between));
    t.deepEqual(await limited('evalue,score', '10,9999'), []);
    const covering = (await search('--min-coverage 0.9 m.hmm a.fa')).rows;
    // HMMER 2's domains span the whole model.
    t.is(covering.some(({ sequence }) => sequence === 'cut'), engine === 'hmmer2');
    t.deepEqual(await limited('evalue,hmm_coverage', '10,0.9'), covering);
    t.deepEqual(await limited('hmm_coverage,target_coverage', '0.9,0.2'), covering.filter(
      (row) => (row.seq_to - row.seq_from + 1) / LENGTHS[row.sequence] >= 0.2,
    ));
  });
}

test.serial('a table may name models by their files, even those of one name, and shards keep that', async (t) => {
  const { search, run } = open(t, {
    'db/first.hmm': model('aligned', 'X1'), 'db/second.hmm': model('aligned', 'X2'), 'db/third.hmm': model('first'),
    t: 'HMM\tsoft_bitscore_cutoff\nfirst\t9999\nsecond\t20\nhmms/third.hmm\t20\n',
  });
  const found = await search('--cutoffs t db one.fa');
  t.deepEqual(modelsIn(found), ['aligned', 'first']);
  await run('search --engine hmmer3 --cpu 0 --cutoffs t --shard 1/1 -o part db one.fa');
  t.deepEqual(parseTsv((await run('merge --format tsv part')).stdout), found.rows);
});

const LISTS = [
  'b.hmm\n', 'profiles/b.hmm.gz\n', 'b\n', 'famB,the second\n', '"famB";"x"\n', 'famB family\n', 'famB\tname\n',
  'description,accession\nthe second,3.40.50.300\n', '"","x"\n"1","famB"\n', '"x"\n"1" "famB"\n', ',0\n0,famB\n',
  '#note\tmodel\nthe second\tfamB\n', 'name\nfamB\n',
];

test.serial('--only takes lists of files and tables, and a CATH number has no version', async (t) => {
  const { search, write } = open(t, {
    'db/a.hmm': model('2,3-DHB', '3.40.50.150'), 'db/b.hmm': model('famB', '3.40.50.300'),
  });
  for (const list of LISTS) {
    write('list', list);
    const found = await search('--only list db one.fa');
    t.deepEqual([modelsIn(found), found.stderr], [['famB'], ''], list);
  }
  write('list', '2,3-DHB\nabsent,famB\n');
  const found = await search('--only list db one.fa');
  t.deepEqual(modelsIn(found), ['2,3-DHB']);
  t.regex(found.stderr, /famB is not searched/);
});

test.serial('a download beside its unpacked copy is read once; other repeats get a warning', async (t) => {
  const both = model('a') + model('b');
  const { search, write, folder } = open(t, { 'db/lib.hmm': both, 'db/lib.hmm.gz': gzipSync(both) });
  const found = await search('db one.fa');
  t.deepEqual(modelsIn(found), ['a', 'b']);
  t.regex(found.stderr, /skipped .*lib\.hmm\.gz/);
  write('c.hmm', model('c'));
  const loaded = await loadModels(['db', 'c.hmm'].map((name) => join(folder, name)));
  t.deepEqual(loaded.map(({ name }) => name), ['a', 'b', 'c']);
  write('db/b.hmm', model('b'));
  t.regex((await search('db one.fa')).stderr, /\(b\): this model is also in .*b\.hmm/);
});

test.serial('spaces and control characters in names leave the columns of HMMER 3\'s tables in place', async (t) => {
  const { run, read } = open(t, { 'm.hmm': model('ABC transporter', 'X1 old'), 'odd.fa': `>a\x01b\n${HBB}\n` });
  await run('hmmsearch3 --cpu 0 --tblout table m.hmm odd.fa');
  // hmmsearch 3.3.2 gives the model's labels as ABC and X1.
  t.regex(read('table').toString(), /^a_b +- +ABC +X1 +\d/m);
});
