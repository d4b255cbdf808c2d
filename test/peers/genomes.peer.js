// GFF3 against GenomeTools' validator, and places on real genomes against EMBOSS's translation of their bases.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import test from 'ava';
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { prodigalOrigin } from '#lib/sequences/prodigal';
import { fixture } from '../helpers/files.js';
import { cutOut, genbank, globinGenome, parseGff3, PROTEINS, readCds } from '../helpers/genomes.js';
import { workspace } from '../helpers/library.js';

const DATA = '/usr/share/EMBOSS/test';
const GENOMES = ['genbank/gbpri1.seq', 'genbank/gbbct1.seq', 'genbank/gbinv1.seq', 'embl/hum1.dat', 'embl/pro.dat'];

function assertValid(t, input) {
  const { status, stderr } = spawnSync('gt', ['gff3validator', '-typecheck', 'so'], { input, encoding: 'utf8' });
  t.is(status, 0, stderr);
}

const emboss = (program, input, ...words) =>
  execFileSync(program, ['-filter', ...words], { input, encoding: 'utf8', maxBuffer: 2 ** 26 })
    .split(/^>/m).slice(1).map((record) => [/\S+/.exec(record)[0], record.split('\n').slice(1).join('').toUpperCase()]);

for (const engine of ['hmmer2', 'hmmer3']) {
  test(`${engine}: GenomeTools accepts features on proteins, CDS, reading frames and strands`, async (t) => {
    const genome = globinGenome();
    const { run } = workspace(t, {
      'a.hmm': fixture('globin-parts.hmm').toString().replace('globin_front', 'a;b=c,%'),
      'a.fa': `>#a;b=é% x\ty, z&\n${PROTEINS.HBB_HUMAN}\n`.repeat(2),
      'a.gbk': genbank(genome),
      'dna.afa': `>a\n${genome.dna.slice(800, 900)}\n>b\n${genome.dna.slice(800, 900)}\n`,
      clans: 'XX00001\tCL1\nXX00002\tCL1\n',
    });
    await run(`build --engine ${engine} dna.hmm dna.afa`);
    const searches = ['a.hmm a.fa', '--cds --clans clans a.hmm a.gbk', '--translate a.hmm a.gbk'];
    if (engine === 'hmmer3') searches.push('--cds --whole-domains a.hmm a.gbk');
    for (const search of [...searches, '--both-strands dna.hmm a.gbk']) {
      const { stdout, stderr } = await run(`search --engine ${engine} --format gff3 ${search}`);
      t.regex(stdout, search.includes('strands') ? /\tnucleotide_match\t801\t900\t/ : /\tprotein_match\t/, stderr);
      assertValid(t, stdout);
    }
  });
}

const proteinsOf = async (text) => (await collect(feed(text), readSequences({ cds: true }))).flatMap(unpackBatch);

for (const name of GENOMES) {
  test(`${name}: translating the bases gives the database's own proteins`, async (t) => {
    const text = readFileSync(`${DATA}/${name}`, 'latin1');
    const given = new Map((await proteinsOf(text)).map((protein) => [protein.accession, protein.residues]));
    const translated = (await proteinsOf(text.replaceAll('/translation=', '/hidden='))).filter((one) => one.accession);
    t.true(translated.length > 10);
    // A database translates a last codon of two bases where it can.
    const differs = ({ accession, residues }) =>
      residues !== given.get(accession) && residues !== given.get(accession).slice(0, -1);
    t.deepEqual(translated.filter(differs), []);
  });
}

for (const name of ['genbank/gbpri1.seq', 'embl/hum1.dat']) {
  test(`${name}: the bases of each feature code for its domain`, async (t) => {
    const { run } = workspace(t, { 'a.hmm': fixture('globin-parts-hmmer3.hmm') });
    const search = async (format) =>
      (await run(`pfam --engine hmmer3 --max -E 1 --cds --format ${format} a.hmm ${DATA}/${name}`)).stdout;
    const gff3 = await search('gff3');
    assertValid(t, gff3);
    const aligned = (await search('ndjson')).trim().split('\n').flatMap((line) => JSON.parse(line).domains)
      .map(({ alignment }) => alignment.sequence.replaceAll('-', '').toUpperCase());
    const placed = parseGff3(gff3).map((feature, at) => ({ ...feature, residues: aligned[at] }))
      .filter((feature) => feature.locus_tag);
    // Every record of these files has a version.
    const text = readFileSync(`${DATA}/${name}`);
    const versioned = [...text.toString().matchAll(/^VERSION +(\S+)|^ID +(\w+); SV (\d+)/gm)]
      .map((words) => words.slice(1).filter(Boolean).join('.'));
    const dna = new Map(emboss('seqret', text).map(([, bases], at) => [versioned[at], bases]));
    const bases = placed.map(({ seqid, spans }) => `>x\n${cutOut(dna.get(seqid), spans)}\n`).join('');
    t.true(placed.some(({ spans }) => spans.length > 1 && spans[0].strand === '-'));
    t.deepEqual(emboss('transeq', bases).map(([, residues]) => residues), placed.map(({ residues }) => residues));
  });
}

test('Prodigal\'s GFF3 gives Prodigal\'s proteins, at the places in their headers', async (t) => {
  const contigs = emboss('seqret', readFileSync(`${DATA}/embl/pro.dat`)).map(([name, bases]) => `>${name}\n${bases}\n`);
  const prodigal = (...words) =>
    execFileSync('prodigal', ['-q', '-p', 'meta', ...words], { input: contigs.join(''), encoding: 'utf8' });
  const { folder } = workspace(t, {});
  const features = prodigal('-f', 'gff', '-a', `${folder}/a.faa`);
  const expected = (await collect(feed(readFileSync(`${folder}/a.faa`)), readSequences({ engine: 'hmmer3' })))
    .flatMap(unpackBatch);
  const { proteins, origins, warnings } = await readCds(features + contigs.join(''));
  const plain = ({ name, residues }) => [name, residues.replace(/\*$/, '')];
  t.true(expected.length > 10);
  t.deepEqual([proteins.map(plain), warnings], [expected.map(plain), []]);
  t.deepEqual(
    expected.map((protein) => prodigalOrigin({ ...protein, length: protein.residues.length }).cds),
    origins.map(({ cds }) => cds),
  );
});
