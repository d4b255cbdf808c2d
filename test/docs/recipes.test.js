// Runs the commands of docs/recipes.md on small files of the same names and formats.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { fixture } from '../helpers/files.js';
import { genbank, globinGenome, parseGff3 } from '../helpers/genomes.js';
import { workspace } from '../helpers/library.js';

const page = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');
const [, pfam, kegg, metagenome] = page.split(/^## /m);
const MOCKS = new URL('../helpers/mock-slurm/', import.meta.url);
const recipe = process.platform === 'win32' ? test.skip : test;

const GENOME = globinGenome();
const LIBRARY = fixture('globin-parts-hmmer3.hmm').toString();
const PFAM = {
  'Pfam-A.hmm.gz': gzipSync(LIBRARY),
  'Pfam-A.hmm.dat.gz': gzipSync([1, 2].map((family) => `#=GF AC   XX0000${family}.1\n#=GF CL   CL0090\n//\n`).join('')),
};

/** Gives a function that reads the files that the section's commands made. */
function follow(t, section, files) {
  const { folder, read, write } = workspace(t, { calls: '', now: '0\n' });
  mkdirSync(join(folder, 'profiles'));
  for (const [name, content] of Object.entries(files)) write(name, content);
  symlinkSync(MAIN, join(folder, 'hmmstream'));
  const PATH = [folder, fileURLToPath(MOCKS), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, MOCK: folder, NODE_OPTIONS: `--import=${new URL('virtual-clock.js', MOCKS)}` };
  for (const [, script] of section.matchAll(/^```sh\n(.*?)^```/gms)) {
    execFileSync('bash', ['-e', '-o', 'pipefail', '-c', script], { cwd: folder, env, stdio: 'pipe' });
  }
  return (name) => read(name).toString();
}

recipe('a genome against Pfam, with clans', (t) => {
  const read = follow(t, pfam, { ...PFAM, 'genome.gbff.gz': gzipSync(genbank(GENOME)) });
  const ofBeta = parseGff3(read('domains.gff3')).filter((feature) => feature.locus_tag === 'plain');
  t.deepEqual(ofBeta.map(({ seqid, clan }) => [seqid, clan]).sort(), [['circle', undefined], ['circle', 'CL0090']]);
});

recipe('KEGG orthologs', (t) => {
  const profiles = LIBRARY.split(/(?<=^\/\/\n)/m).map((model, at) =>
    [`profiles/K0000${at + 1}.hmm`, model.replace(/NAME .*\nACC .*/, `NAME  K0000${at + 1}`)]);
  const read = follow(t, kegg, {
    ...Object.fromEntries(profiles),
    'ko_list.gz': gzipSync('knum\tthreshold\tscore_type\nK00001\t20.00\tdomain\nK00002\t900.00\tfull\nK00003\t-\t-\n'),
    'proteins.faa': `>beta\n${GENOME.proteins.plain}\n`,
  });
  t.is(read('genes-to-ko.tsv'), 'beta\tK00001\nbeta\tK00003\n');
});

recipe('a metagenome\'s contigs on a cluster', (t) => {
  const contigs = GENOME.dna.match(/.{1,900}/g).map((bases, at) => `>contig${at + 1}\n${bases}\n`);
  const read = follow(t, metagenome, { ...PFAM, 'contigs.fa': contigs.join('') });
  t.true(new Set(parseGff3(read('contigs.gff3')).map(({ seqid }) => seqid)).size > 2);
  t.is(read('merged.gff3'), read('contigs.gff3'));
});
