// The recipes, on small files of the same names and formats. test/peers/annotate.peer.js runs them on real data.
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { fixture } from '../helpers/files.js';
import { genbank, globinGenome, parseGff3, parseTsv, PROTEINS } from '../helpers/genomes.js';
import { fastaRows, follow } from '../helpers/recipes.js';

const recipe = process.platform === 'win32' ? test.skip : test;

const GENOME = globinGenome();
const LIBRARY = fixture('globin-parts-hmmer3.hmm').toString();
const PFAM = {
  'Pfam-A.hmm.gz': gzipSync(LIBRARY),
  'Pfam-A.hmm.dat.gz': gzipSync([1, 2].map((family) => `#=GF AC   XX0000${family}.1\n#=GF CL   CL0090\n//\n`).join('')),
};
const fasta = (...names) => names.map((name) => `>${name}\n${PROTEINS[name]}\n`).join('');

recipe('genomes against Pfam', (t) => {
  const genomes = { 'genomes/a.gbff.gz': gzipSync(genbank(GENOME)), 'genomes/b.faa': fasta('HBB_HUMAN') };
  const read = follow(t, 'Genomes against Pfam', { ...PFAM, ...genomes });
  const ofBeta = parseGff3(read('gff/a.gff3')).filter((feature) => feature.locus_tag === 'plain');
  t.deepEqual(ofBeta.map(({ seqid, clan }) => [seqid, clan]).sort(), [['circle', undefined], ['circle', 'CL0090']]);
  t.is(parseTsv(read('domains.tsv.gz')).filter(({ sample }) => sample === 'b').length, 2);
  t.regex(read('families.tsv'), /\nb\t0\t1\t1\n$/);
  t.regex(read('report.html'), /^<!doctype html>/i);
});

recipe('KEGG orthologs', (t) => {
  const profiles = LIBRARY.split(/(?<=^\/\/\n)/m).map((model, at) =>
    [`profiles/K0000${at + 1}.hmm`, model.replace(/NAME .*\nACC .*/, `NAME  K0000${at + 1}`)]);
  const rows = ['K00001\t20.00\tdomain\tfirst', 'K00002\t900.00\tfull\tsecond', 'K00003\t-\t-\tthird'];
  const read = follow(t, 'KEGG orthologs', {
    ...Object.fromEntries(profiles),
    'ko_list.gz': gzipSync(`knum\tthreshold\tscore_type\tdefinition\n${rows.join('\n')}\n`),
    'proteins.faa': `>front\n${PROTEINS.HBB_HUMAN.slice(0, 100)}\n>back\n${PROTEINS.HBB_HUMAN.slice(60)}\n`,
  });
  t.is(read('genes-to-ko.tsv'), 'back\tK00003\nfront\tK00001\n');
  t.deepEqual(parseTsv(read('orthologs.tsv')).map((row) => [row.model_description, row.cutoff_source]), [
    ['first', 'table'], ['third', 'evalue'],
  ]);
});

recipe('marker genes, as far as the supermatrix', (t) => {
  const genomes = { 'genomes/horse.faa': fasta('HBB_HORSE'), 'genomes/human.faa': fasta('HBB_HUMAN', 'MYG_PHYCA') };
  const read = follow(t, 'From marker genes', { 'markers.hmm': LIBRARY, ...genomes }, 1);
  t.deepEqual(fastaRows(read('all.afa')).map(([name, row]) => [name, row.length]), [['horse', 150], ['human', 150]]);
  t.is(fastaRows(read('markers/globin_back.afa')).length, 2);
  t.regex(read('copies.tsv'), /\nhuman\t2\t2\t2\n/);
});

recipe('alignments for structure prediction', (t) => {
  const files = { 'targets.fa': fasta('HBB_HUMAN', 'MYG_PHYCA'), 'uniref90.fa.gz': gzipSync(fixture('globins.fa')) };
  const read = follow(t, 'Alignments for structure', files);
  for (const name of ['HBB_HUMAN', 'MYG_PHYCA']) {
    const [query, ...relatives] = fastaRows(read(`msas/${name}.a3m`));
    t.deepEqual(query, [name, PROTEINS[name]]);
    t.true(relatives.length > 1 && relatives.every(([, row]) => row.replace(/[a-z]/g, '').length === query[1].length));
  }
});

recipe('a metagenome\'s contigs on a cluster', (t) => {
  const contigs = GENOME.dna.match(/.{1,900}/g).map((bases, at) => `>contig${at + 1}\n${bases}\n`);
  const read = follow(t, 'A metagenome', { ...PFAM, 'contigs.fa': contigs.join('') });
  t.true(new Set(parseGff3(read('contigs.gff3')).map(({ seqid }) => seqid)).size > 2);
  t.is(read('merged.gff3'), read('contigs.gff3'));
});
