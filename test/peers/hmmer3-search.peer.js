// The hmmer3 engine beside Debian's hmmsearch, on real models and 20,000 proteins.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { debianLibrary } from '../helpers/debian-models.js';
import { scratchFolder } from '../helpers/files.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const PROTEINS = gunzipSync(readFileSync('/usr/share/doc/mmseqs2/example-data/DB.fasta.gz'));
const TUTORIAL = '/usr/share/doc/hmmer/examples/tutorial';

function outcome(cwd, [program, ...words]) {
  execFileSync(program, [...words, '--cpu', '2', '-o', 'report', '--domtblout', 'table', 'models', 'targets'], { cwd });
  const rows = readFileSync(join(cwd, 'table'), 'utf8').match(/^[^#\n].*/gm).map((row) => row.split(/ +/, 22));
  return {
    passCounts: readFileSync(join(cwd, 'report'), 'utf8').match(/^Passed .*/gm),
    hits: [...new Set(rows.map((row) => `${row[3]} ${row[0]}`))].sort(),
    domains: new Map(rows.map((row) => [`${row[3]} ${row[0]} ${row[9]}`, row])),
  };
}

/** HMMER 3's own sums have another order, so a last digit may differ, and very rarely a threshold falls otherwise. */
function compare(t, models, targets, flags, fewestDomains) {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, 'models'), models);
  writeFileSync(join(folder, 'targets'), targets);
  const theirs = outcome(folder, ['hmmsearch', ...flags]);
  const ours = outcome(folder, [process.execPath, MAIN, 'search', '--engine', 'hmmer3', ...flags]);
  t.deepEqual(ours.passCounts, theirs.passCounts);
  t.deepEqual(ours.hits, theirs.hits);
  const keys = [...new Set([...theirs.domains.keys(), ...ours.domains.keys()])];
  const cells = ({ domains }, key, range) => String(domains.get(key)?.slice(...range));
  const shareDiffering = (...range) =>
    keys.filter((key) => cells(ours, key, range) !== cells(theirs, key, range)).length / keys.length;
  t.true(keys.length >= fewestDomains);
  t.true(shareDiffering(0, 22) <= 0.01, `${shareDiffering(0, 22)} of the rows differ`);
  t.true(shareDiffering(15, 21) <= 0.001, `${shareDiffering(15, 21)} of the rows have other coordinates`);
}

test.serial('default thresholds', (t) => compare(t, debianLibrary(), PROTEINS, [], 3000));

test.serial('--cut_ga', (t) => compare(t, debianLibrary({ withCutoffs: true }), PROTEINS, ['--cut_ga'], 500));

test.serial('a tandem repeat whose one region is sampled in blocks', (t) => {
  const model = `${TUTORIAL}/fn3.hmm`;
  const units = execFileSync('hmmemit', ['-N', '400', '--seed', '1', model], { encoding: 'utf8' });
  compare(t, readFileSync(model), `>repeat\n${units.replace(/^>.*\n/gm, '')}`, [], 390);
});
