// barrnap, Prokka and MacSyFinder must write the same files through our links as with Debian's HMMER 3. Debian ships
// no protein models for them, so HMMER builds a few from the packages' example data.
import { execFile } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { hmmstream } from '../helpers/cli.js';
import { scratchFolder } from '../helpers/files.js';

const EMBOSS = '/usr/share/EMBOSS/test';
const COLI = '/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz';
const VIBRIO = '/usr/share/doc/macsyfinder/examples/VICH001.B.00001.C001.prt';

function shell(script, cwd, PATH = process.env.PATH) {
  return promisify(execFile)('bash', ['-ec', script], { cwd, env: { ...process.env, PATH }, maxBuffer: Infinity });
}

/** The system's programs, but none of HMMER's. Prokka adds its own folder to the PATH, so it is a copy. */
async function systemWithoutHmmer(t) {
  const folder = scratchFolder(t);
  const hmmer = (await shell('dpkg -L hmmer')).stdout.split('\n');
  for (const name of readdirSync('/usr/bin')) {
    const program = join('/usr/bin', name);
    if (!hmmer.includes(program)) (name === 'prokka' ? copyFileSync : symlinkSync)(program, join(folder, name));
  }
  await t.throwsAsync(shell('command -v nhmmer || command -v hmmscan', folder, folder), { code: 1 });
  return folder;
}

/** Runs `prepare` with HMMER, then `run` with each side alone on the PATH. Gives what `read` finds in each `out`. */
async function bothWays(t, { prepare, run, read }) {
  const links = scratchFolder(t);
  t.is((await hmmstream(['link', '--hmmer3', links])).status, 0);
  const results = {};
  const paths = { theirs: process.env.PATH, ours: links + delimiter + await systemWithoutHmmer(t) };
  for (const [side, PATH] of Object.entries(paths)) {
    const folder = scratchFolder(t);
    await shell(prepare, folder);
    await shell(run, folder, PATH);
    results[side] = read(join(folder, 'out'));
  }
  return results;
}

function filesIn(folder, pattern) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name)).sort();
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

test.serial('barrnap finds the same rRNA genes', async (t) => {
  const { ours, theirs } = await bothWays(t, {
    prepare: `mkdir out; zcat ${COLI} > genome.fna`,
    run: 'barrnap --quiet --threads 2 --outseq out/genes.fna genome.fna > out/genes.gff',
    read: (out) => filesIn(out, /^genes/),
  });
  t.deepEqual(ours, theirs);
  // Seven operons, one of them with a second 5S gene. Debian's barrnap has no model of the 23S gene.
  t.is(theirs['genes.gff'].match(/\trRNA\t/g).length, 15);
});

test.serial('Prokka annotates a genome alike, rRNA included', async (t) => {
  const { ours, theirs } = await bothWays(t, {
    prepare: String.raw`
      mkdir -p db/hmm db/kingdom/Bacteria
      printf '>x\nWWWWW\n' | makeblastdb -dbtype prot -title x -out db/kingdom/Bacteria/sprot
      sed -En '/^ID   (LAC[IY]|BGAL|AMI[CR])_/,/^\/\//p' ${EMBOSS}/swiss/seq.dat > queries.dat
      phmmer -A families.sto queries.dat ${EMBOSS}/swiss/seq.dat
      hmmbuild db/hmm/operons.hmm families.sto
      seqret -auto ${EMBOSS}/embl/pro.dat genome.fna
      (echo '>operon'; zcat ${COLI} | sed -n 3250,3340p) >> genome.fna`,
    run: `
      hmmpress db/hmm/operons.hmm
      prokka --dbdir db --cpus 1 --notrna --locustag T --prefix p --outdir out genome.fna`,
    read: (out) => ({ files: filesIn(out, /\.(gff|tsv|tbl|faa)$/), log: filesIn(out, /\.log$/)['p.log'] }),
  });
  t.deepEqual(ours.files, theirs.files);
  t.true(theirs.files['p.gff'].split('protein motif:operons').length > 5);
  t.deepEqual(theirs.files['p.gff'].match(/\d+S(?= ribosomal RNA$)/gm), ['16S', '5S']);
  t.regex(ours.log, /'hmmscan' - found .*hmmstream-test-/);
});

test.serial('MacSyFinder finds the same systems', async (t) => {
  const { ours, theirs } = await bothWays(t, {
    prepare: String.raw`
      mkdir -p models/T/definitions models/T/profiles
      for gene in 02598 02599 02600; do
        awk -v RS='>' "/^[^ ]*_$gene /{printf \">%s\",\$0}" ${VIBRIO} > query.fa
        phmmer -A family.sto query.fa ${VIBRIO}
        hmmbuild -n g$gene models/T/profiles/g$gene.hmm family.sto
        genes+="<gene name='g$gene' presence='mandatory'/>"
      done
      echo "<model inter_gene_max_space='5' vers='2.0'>$genes</model>" > models/T/definitions/S.xml`,
    // It writes its own path into its files.
    run: `/usr/bin/macsyfinder --db-type ordered_replicon --sequence-db ${VIBRIO} --index-dir . --models-dir models \
      --models T S -o out`,
    read: (out) => ({ files: filesIn(out, /\.(tsv|res_hmm_extract)$/), reports: filesIn(out, /\.search_hmm\.out$/) }),
  });
  t.deepEqual(ours.files, theirs.files);
  t.is(theirs.files['best_solution.tsv'].match(/\tVICH001/g).length, 13);
  t.deepEqual(Object.values(ours.reports).map((report) => report.includes('hmmstream')), [true, true, true]);
});
