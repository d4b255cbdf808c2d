// annotate on eight real proteomes: against HMMER, in pandas and R, in a browser, and through IQ-TREE.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { BROWSERS, texts } from '../helpers/browser.js';
import { debianLibrary } from '../helpers/debian-models.js';
import { fixture } from '../helpers/files.js';
import { parseTsv, PROTEINS } from '../helpers/genomes.js';
import { workspace } from '../helpers/library.js';
import { fastaRows, follow } from '../helpers/recipes.js';

const SPECIES = {
  GCF_000005845: 'Escherichia', GCF_000006725: 'Xylella', GCF_000006745: 'Vibrio', GCF_000006765: 'Pseudomonas',
  GCF_000006845: 'Neisseria', GCF_000006905: 'Caulobacter', GCF_000006925: 'Shigella', GCF_000006945: 'Salmonella',
};
const RECORDS = readFileSync('/usr/share/doc/macsyfinder/examples/gembase.fasta', 'latin1').split(/^(?=>)/m);
const PROTEOMES = Object.entries(SPECIES).map(([assembly, genus]) =>
  [genus, RECORDS.filter((record) => record.startsWith(`>${assembly}`)).join('')]);
const GENOMES = Object.fromEntries(PROTEOMES.map(([genus, text]) => [`genomes/${genus}.faa`, text]));
const LIBRARY = debianLibrary({ withCutoffs: true });
const MODELS = new Map(LIBRARY.split(/(?<=^\/\/\n)/m).map((model) => [/^NAME +(\S+)/m.exec(model)[1], model]));
/** A stretch of each of these proteins of E. coli finds it among the others. */
const MARKERS = { RecA: 'GPESSGKTTLTLQ', GroEL: 'AAVEEGVVAGGG', Eno: 'IKFNQIGSLTET', Pgk: 'TILWNGPVGVFE' };

function markerModels(t) {
  const { folder, write, read } = workspace(t);
  return Object.entries(MARKERS).map(([name, stretch]) => {
    write('gene.fa', `>${name}\n${fastaRows(PROTEOMES[0][1]).find(([, residues]) => residues.includes(stretch))[1]}\n`);
    execFileSync('hmmbuild', ['-n', name, 'gene.hmm', 'gene.fa'], { cwd: folder });
    return read('gene.hmm');
  }).join('');
}

test.serial('the table and the counts are those of hmmsearch --cut_ga on each proteome', (t) => {
  const read = follow(t, 'Genomes against Pfam', {
    ...GENOMES, 'Pfam-A.hmm.gz': gzipSync(LIBRARY),
    'Pfam-A.hmm.dat.gz': gzipSync('#=GF AC   PF00069.1\n#=GF CL   CL0016\n//\n'),
  });
  const [rows, counts] = [parseTsv(read('domains.tsv.gz')), parseTsv(read('families.tsv'))];
  const { folder, write, read: readOwn } = workspace(t, { 'lib.hmm': LIBRARY });
  for (const [genus, proteins] of PROTEOMES) {
    write('proteins.faa', proteins);
    execFileSync(
      'hmmsearch', '--cut_ga --cpu 0 -o /dev/null --domtblout table lib.hmm proteins.faa'.split(' '), { cwd: folder },
    );
    const domains = readOwn('table').toString().split('\n').filter((line) => /^[^#]/.test(line))
      .map((line) => line.split(/ +/));
    const expected = new Map(domains.map((cells) => [[0, 3, 15, 16, 17, 18].map((at) => cells[at]).join(), cells[13]]));
    const found = new Map(rows.filter(({ sample }) => sample === genus).map((row) =>
      [[row.sequence, row.model, row.hmm_from, row.hmm_to, row.seq_from, row.seq_to].join(), row.score]));
    t.true(expected.size > 10);
    t.deepEqual([...found.keys()].sort(), [...expected.keys()].sort(), genus);
    // Sums in another order can round the last digit the other way.
    t.deepEqual([...found].filter(([key, score]) => Math.abs(score - expected.get(key)) > 0.11), []);
    const sequencesOf = (model) => new Set(domains.filter((cells) => cells[3] === model).map(([name]) => name)).size;
    t.deepEqual(counts.find(({ sample }) => sample === genus), {
      sample: genus, ...Object.fromEntries([...MODELS.keys()].map((model) => [model, String(sequencesOf(model))])),
    });
  }
});

test.serial('IQ-TREE takes the supermatrix and its partitions, and finds the known relatives', (t) => {
  const read = follow(t, 'From marker genes', { ...GENOMES, 'markers.hmm': markerModels(t) });
  t.deepEqual(fastaRows(read('all.afa')).map(([name]) => name), Object.values(SPECIES).sort());
  // Each pair of brackets splits the genera in two. The tree has no root, so either side may be the one inside.
  const sides = [];
  for (let tree = read('species.treefile').replace(/:[\d.e-]+/g, ''); tree.includes('(');) {
    tree = tree.replace(/\(([^()]*)\)/, (_, inside) => sides.push(inside.split(',')) && inside);
  }
  const clades = sides.flatMap((side) => [side, Object.values(SPECIES).filter((genus) => !side.includes(genus))])
    .map((side) => side.sort().join(' '));
  for (const clade of [
    'Escherichia Shigella', 'Escherichia Salmonella Shigella', 'Escherichia Salmonella Shigella Vibrio',
  ]) {
    t.true(clades.includes(clade), clade);
  }
});

test.serial('pandas and R read the table with no options', async (t) => {
  const descriptions = ['a 5" tail', '"quoted" first', '5\'-nucleotidase # 3', 'NA repeat, \\ and ""', 'plain'];
  const { folder, run } = workspace(t, {
    'lib.hmm': fixture('globin.hmm'),
    'a b.faa': descriptions.map((text, at) => `>p${at} ${text}\n${PROTEINS.HBB_HUMAN}\n`).join(''),
  });
  await run('annotate lib.hmm . -o t.tsv.gz');
  const python = 'import pandas; t = pandas.read_table("t.tsv.gz"); '
    + 'print(*t.description, t.seq_to.sum(), t.evalue.dtype, sep="\\n")';
  const r = 't <- read.delim("t.tsv.gz"); cat(t$description, sum(t$seq_to), class(t$evalue), sep="\\n")';
  // A cell that a spreadsheet might run starts with an apostrophe. hmm2search ends each domain at 146.
  const expected = [...descriptions.map((text) => text.replace(/^"/, '\'"')), String(5 * 146)];
  const linesOf = (...words) =>
    execFileSync(words[0], words.slice(1), { cwd: folder, encoding: 'utf8' }).trimEnd().split('\n');
  t.deepEqual(linesOf('/usr/bin/python3', '-c', python), [...expected, 'float64']);
  t.deepEqual(linesOf('Rscript', '-e', r), [...expected, 'numeric']);
});

test.serial('the page\'s heat map has the counts', async (t) => {
  const library = ['AAA_30', 'SMC_N', 'Pkinase'].map((name) => MODELS.get(name)).join('');
  const files = Object.fromEntries(PROTEOMES.slice(0, 3).map(([genus, text]) => [`${genus}.faa`, text]));
  const { folder, run } = workspace(t, { 'lib.hmm': library, ...files });
  const counts = parseTsv((await run(`annotate lib.hmm ${Object.keys(files).join(' ')} -o x.html --counts -`)).stdout);
  const browser = await BROWSERS.Chromium();
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(folder, 'x.html')).href);
  const families = (await texts(page, '.heat tr:first-child th')).filter((name) => MODELS.has(name));
  t.true(families.length >= 2);
  t.deepEqual(
    await texts(page, '.heat td'), counts.flatMap((row) => families.map((name) => row[name].replace(/^0$/, ''))),
  );
});
