// search and pfam beside HMMER 2, on real data. The models are built here, since Debian's hmm2build is miscompiled.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { translate, unpackBatch } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { MAIN } from '../helpers/cli.js';
import { comparable, domainRows } from '../helpers/searches.js';

const DATABASE = '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';
const HMMER2 = '/usr/share/doc/hmmer2/examples/tutorial';
const HMMER3 = '/usr/share/doc/hmmer/examples';

const cwd = mkdtempSync(join(tmpdir(), 'hmmstream-test-'));
test.after.always(() => rmSync(cwd, { recursive: true }));

const run = async (program, ...words) =>
  (await promisify(execFile)(program, words, { cwd, maxBuffer: 2 ** 28 })).stdout;
const ours = (line) => run(process.execPath, MAIN, ...line.split(' '));
const theirs = (line) => run(...`hmm2${line}`.replace(' ', ' --cpu 0 ').replace(' --histogram', '').split(' '));

const MODELS = {
  globin: `${HMMER2}/globins50.msf`,
  rrm: `${HMMER2}/rrm.sto`,
  fn3: `${HMMER2}/fn3.sto`,
  pkinase: `${HMMER2}/pkinase.sto`,
  'fn3-fs': `-f ${HMMER2}/fn3.sto`,
  'rrm-sw': `-s ${HMMER2}/rrm.sto`,
  'fn3-g': `-g ${HMMER2}/fn3.sto`,
  made1: `--fast ${HMMER3}/tutorial/MADE1.sto`,
  long: `--fast --gapmax 0.9 ${HMMER3}/testsuite/SMC_N.sto.gz`,
};

test.before(async () => {
  const database = String(gunzipSync(readFileSync(DATABASE)));
  writeFileSync(join(cwd, 'db.fa'), database);
  // HMMER 2's --xnu misreads its matrix for the degenerate letters.
  const records = database.split(/^(?=>)/m).filter((record) => !/\n.*[BUXZ]/.test(record));
  writeFileSync(join(cwd, 'few.fa'), records.slice(0, 600).join(''));
  const joined = records.slice(0, 100).map((record) => record.split('\n')[1]).join('').slice(0, 36_000);
  writeFileSync(join(cwd, 'giant.fa'), `>giant\n${joined}\n`);
  for (const [name, source] of Object.entries(MODELS)) {
    await ours(`build -n ${name} ${name}.hmm ${source}`);
    await ours(`calibrate --seed 1 --num 1000 ${name}.hmm`);
  }
  const library = ['rrm', 'fn3-fs', 'globin', 'rrm-sw'].map((name) => readFileSync(join(cwd, `${name}.hmm`)));
  writeFileSync(join(cwd, 'library.hmm'), Buffer.concat(library));
});

for (const name of ['globin', 'rrm', 'fn3', 'pkinase']) {
  test.serial(`${name} on 20,000 proteins gives hmm2search's report, with 0, 1 and 2 threads`, async (t) => {
    const [expected, ...reports] = await Promise.all([
      theirs(`search ${name}.hmm db.fa`),
      ...[0, 1, 2].map((cpu) => ours(`search --cpu ${cpu} ${name}.hmm db.fa`)),
    ]);
    t.is(comparable(reports[0]), comparable(expected));
    t.true(reports.every((report) => report === reports[0]));
  });
}

const COMMANDS = [
  'search -E 1000 --domE 0.5 fn3-fs.hmm few.fa',
  'search --histogram --xnu -T -3 --domT 1 rrm-sw.hmm few.fa',
  'search --histogram --forward -A 4 fn3-g.hmm few.fa',
  'search --forward --null2 -Z 50 --compat fn3-fs.hmm few.fa',
  `search -E 100 made1.hmm ${HMMER3}/tutorial/dna_target.fa`,
  'search -E 1e9 -A 0 long.hmm giant.fa',
  'pfam -E 0.5 --domE 0.2 library.hmm few.fa',
  'pfam --forward --xnu -T 0 -Z 1000 -A 1 --acc library.hmm few.fa',
];
for (const command of COMMANDS) {
  test.serial(`${command} gives HMMER 2's report`, async (t) => {
    const [expected, report] = await Promise.all([theirs(command), ours(command)]);
    const options = { histogram: command.includes('--histogram') };
    // HMMER 2.3.2 ignores -Z in this count.
    const view = (text) => comparable(text, options).replace(command.includes('-Z') ? /^ +Satisfying.*/gm : /$^/, '');
    t.true(domainRows(expected).length > 0);
    t.is(view(report), view(expected));
  });
}

test.serial('hmm2build --hand and HMMER 3\'s hmmbuild read the Stockholm output', async (t) => {
  await ours('search -E 1e-3 --format stockholm -o hits.sto rrm.hmm db.fa');
  const rows = domainRows(await ours('search -E 1e-3 rrm.hmm db.fa')).length;
  await run('hmm2build', '--hand', 'two.hmm', 'hits.sto');
  await run('hmmbuild', '--hand', 'three.hmm', 'hits.sto');
  for (const file of ['two.hmm', 'three.hmm']) {
    t.regex(readFileSync(join(cwd, file), 'utf8'), new RegExp(`^LENG +77$[^]*^NSEQ +${rows}$`, 'm'));
  }
});

test('every genetic code translates as Biopython\'s tables do', async (t) => {
  const tables = JSON.parse(await run('/usr/bin/python3', '-c', `
import json
from Bio.Data.CodonTable import unambiguous_dna_by_id as tables
print(json.dumps({number: table.forward_table for number, table in tables.items()}))`));
  const codons = [...'ACGT'].flatMap((a) => [...'ACGT'].flatMap((b) => [...'ACGT'].map((c) => a + b + c)));
  for (const [code, table] of Object.entries(tables)) {
    const stage = translate({ geneticCode: Number(code), minLength: 1 });
    const batches = await collect(codons.map((codon) => ({ name: codon, residues: codon })), stage);
    const forward = batches.flatMap((batch) => unpackBatch(batch).filter((_, at) => batch.origins[at].strand === '+'));
    t.deepEqual(Object.fromEntries(forward.map(({ name, residues }) => [name, residues])), table, `code ${code}`);
  }
});
