// nhmmer and nhmmscan beside Debian's, on a bacterial genome and on human DNA that is full of repeats.
import { execFileSync } from 'node:child_process';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { scratchFolder } from '../helpers/files.js';

/** The repeat is modelled from the copies that HMMER finds of 300 bases, which hold an Alu element. */
const PREPARE = String.raw`
  zcat /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz | sed -n '1p;56000,64000p' > coli.fa
  awk '/^ID/ { print ">" $2 } /^     / { gsub(/[ 0-9]/, ""); print }' /usr/share/EMBOSS/test/embl/hum1.dat > human.fa
  awk -v RS='>' '/^(Z69719|U01317|AF129756)/ { printf ">%s", $0 }' human.fa > clones.fa
  awk -v RS='>' '/^Z69719/ { sub(/^[^\n]*/, ""); gsub(/\n/, ""); print ">alu\n" substr($0, 11225, 300) }' \
    human.fa > alu.fa
  nhmmer -o /dev/null -A alu.sto --incT 150 alu.fa clones.fa
  hmmbuild alu.hmm alu.sto
  hmmconvert /usr/share/barrnap/db/bac.hmm > rrna.hmm
  hmmpress alu.hmm; hmmpress rrna.hmm`;

function outcome(cwd, [program, ...first], words) {
  const report = execFileSync(program, [...first, '--noali', ...words], { cwd, encoding: 'utf8', maxBuffer: Infinity });
  const rows = report.match(/^ [!?] .*/gm).map((row) => row.trim().split(/ +/));
  return {
    counts: report.match(/^(Residues passing|Total number) .*/gm),
    places: rows.map((row) => row.slice(4, -1).join(' ')).sort(),
    rows: new Set(rows.map(String)),
  };
}

/** HMMER's sums have another order, so a last digit may differ. Only without threads are its blocks always the same. */
for (const [command, fewestHits] of [
  ['nhmmer rrna.hmm coli.fa', 8],
  ['nhmmscan rrna.hmm coli.fa', 8],
  ['nhmmer alu.hmm clones.fa', 200],
  ['nhmmer --block_length 50000 --w_beta 1e-3 --nonull2 --crick alu.sto clones.fa', 100],
  ['nhmmer --F1 0.1 --F2 0.01 --B1 50 --B2 100 --B3 200 -Z 3000 alu.fa clones.fa', 200],
  ['nhmmscan --max --watson alu.hmm clones.fa', 100],
  ['nhmmscan --F1 0.6 rrna.hmm coli.fa', 8],
]) {
  test.serial(command, (t) => {
    const cwd = scratchFolder(t);
    execFileSync('bash', ['-ec', PREPARE], { cwd });
    const [program, ...words] = command.split(' ');
    const theirs = outcome(cwd, [program, '--cpu', '0'], words);
    const ours = outcome(cwd, [process.execPath, MAIN, program], words);
    t.deepEqual(ours.counts, theirs.counts);
    t.deepEqual(ours.places, theirs.places);
    t.true(theirs.places.length >= fewestHits, `only ${theirs.places.length} hits`);
    t.true([...ours.rows].filter((row) => !theirs.rows.has(row)).length <= 0.01 * theirs.rows.size);
  });
}
