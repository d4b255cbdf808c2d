// Model files, indexes and sequence formats against HMMER 2 and HMMER 3 (Debian: hmmer2, hmmer, emboss-test).
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { loadModels } from 'hmmstream';
import { fixture, fixturePath } from '../helpers/files.js';
import { library, workspace } from '../helpers/library.js';

const GLOBIN = fixturePath('globin-hmmer.hmm');
const PROTEINS = fixturePath('proteins.fa');
const EMBOSS = '/usr/share/EMBOSS/test';

function withPeers(t, files) {
  const space = workspace(t, files);
  const peer = (program, ...words) => execFileSync(program, words, { cwd: space.folder, encoding: 'utf8' });
  return { ...space, peer, load: (name) => loadModels(join(space.folder, name)) };
}

const hits = (report) => report.slice(report.search(/^Query/m)).split(/^Histogram of all/m)[0].trimEnd();
const afterFirstLine = (text) => String(text).replace(/^HMMER2\.0.*\n/, '');

test('we read an ASCII model to the probabilities that HMMER 2 does, and write what it writes', async (t) => {
  const { run, peer, load, read } = withPeers(t, { in: fixture('globin-hmmer.hmm') });
  peer('hmm2convert', '-b', 'in', 'theirs.bin');
  t.deepEqual(await load('in'), await load('theirs.bin'));
  peer('hmm2convert', 'in', 'theirs');
  t.is(afterFirstLine((await run('convert in -')).stdout), afterFirstLine(read('theirs')));
});

test('hmm2search reads our ASCII and binary models, and scores as we do', async (t) => {
  const { run, peer } = withPeers(t, { in: fixture('globin-hmmer.hmm'), db: fixture('proteins.fa') });
  for (const flag of ['-a', '-b']) {
    await run(`convert -F ${flag} in ours`);
    const theirs = hits(peer('hmm2search', '--cpu', '0', 'ours', PROTEINS));
    t.regex(theirs, /^Alignments of top-scoring domains:\n\S+: domain 1/m);
    t.is(hits((await run('search --histogram ours db')).stdout), theirs);
  }
});

test('we read HMMER 3 models, protein and DNA, as HMMER 2 reads their conversions', async (t) => {
  const dna = '>a\nACGTTGCA-ACGT\n>b\nACGATGCATACGT\n>c\nAC-TTGGA-ACTT\n';
  const { peer, write, load } = withPeers(t, { amino: fixture('globins.afa'), dna });
  for (const alphabet of ['amino', 'dna']) {
    peer('hmmbuild', `--${alphabet}`, '--informat', 'afa', 'three', alphabet);
    write('two', peer('hmmconvert', '-2', 'three'));
    peer('hmm2convert', '-F', '-b', 'two', 'two.bin');
    const models = await load('three');
    t.deepEqual(models, [{ ...(await load('two.bin'))[0], origin: 'hmmer3', hmmer3: models[0].hmmer3 }]);
  }
});

for (const flag of ['-a', '-b']) {
  test(`each program fetches through the other's index of a file written with ${flag}`, async (t) => {
    const { run, peer, folder } = withPeers(t, { in: library('zinc X2.1', 'Abc', 'a_much_longer_name X1') });
    await run(`convert ${flag} in db`);
    const requests = [['db', 'Abc'], ['db', 'X2.1'], ['db', 'X1'], ['-n', 'db', '2']];
    await run('index db');
    const theirs = requests.map((words) => afterFirstLine(peer('hmm2fetch', ...words)));
    rmSync(join(folder, 'db.ssi'));
    peer('hmm2index', 'db');
    const ours = await Promise.all(requests.map((words) => run(`fetch ${words.join(' ')}`)));
    t.deepEqual(theirs.map((text) => text.split(/\s+/)[1]), ['Abc', 'zinc', 'a_much_longer_name', 'zinc']);
    t.deepEqual(ours.map(({ stdout, stderr }) => afterFirstLine(stdout) + stderr), theirs);
  });
}

const SEQUENCE_FILES = [
  ['data/prot.m-swiss', 'embl'], ['data/prot.m-codata', 'pir'], ['data/prot.gcg8', 'gcg'], ['data/prot.ig', 'ig'],
  ['data/dna.m-strider', 'strider'], ['data/globins.msf', 'msf'], ['genbank/gbvrt.seq', 'genbank'],
  ['embl/eem_ov.seq', 'gcgdata'], ['embl/eem_ro.seq', 'gcgdata'],
];

for (const [file, format] of SEQUENCE_FILES) {
  test(`EMBOSS's ${file}, found by content, scores as in hmm2search --informat ${format}`, async (t) => {
    const { run, peer } = withPeers(t, { model: fixture('globin-hmmer.hmm') });
    const path = join(EMBOSS, file);
    const theirs = peer('hmm2search', '--cpu', '0', '-E', '1e9', '--informat', format, GLOBIN, path);
    t.is(hits((await run(`search --histogram -E 1e9 model ${path}`)).stdout), hits(theirs));
  });
}
