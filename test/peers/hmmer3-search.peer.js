// The hmmer3 engine beside Debian's hmmsearch, on real models and 20,000 proteins.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { debianLibrary } from '../helpers/debian-models.js';
import { scratchFolder } from '../helpers/files.js';
import { agreement } from '../helpers/hmmer3-agreement.js';

const PROTEINS = gunzipSync(readFileSync('/usr/share/doc/mmseqs2/example-data/DB.fasta.gz'));
const TUTORIAL = '/usr/share/doc/hmmer/examples/tutorial';

/** The columns of --domtblout that have E-values, bits and the mean posterior. All others must be the same. */
const EVALUES = [6, 11, 12], BITS = [7, 8, 13, 14], ACCURACY = 21;

/** What the last printed digit stands for. An E-value has two digits. */
function lastDigit(column, larger) {
  if (EVALUES.includes(column)) return 10 ** (Math.floor(Math.log10(larger) + 1e-9) - 1);
  return BITS.includes(column) ? 0.1 : column === ACCURACY ? 0.01 : 0;
}

const agrees = (theirs, ours, column) =>
  theirs === ours || Math.abs(theirs - ours) <= 1.001 * lastDigit(column, Math.max(theirs, ours));

/** HMMER 3's own sums have another order, so a few numbers may round the other way. Nothing else may differ. */
function compare(t, models, targets, flags, fewestDomains) {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, 'models'), models);
  writeFileSync(join(folder, 'targets'), targets);
  const { theirs, ours, pairs, rows, otherRows } = agreement(folder, flags, ['models', 'targets']);
  t.deepEqual(ours.passCounts, theirs.passCounts);
  t.deepEqual(ours.hits, theirs.hits);
  t.true(rows >= fewestDomains, `only ${rows} rows`);
  t.true(otherRows <= 0.01 * rows, `${otherRows} of ${rows} rows differ`);
  t.deepEqual(pairs.filter(([a, b]) => !a || !b || !a.every((cell, column) => agrees(cell, b[column], column))), []);
}

test.serial('default thresholds', (t) => compare(t, debianLibrary(), PROTEINS, [], 3000));

test.serial('--cut_ga', (t) => compare(t, debianLibrary({ withCutoffs: true }), PROTEINS, ['--cut_ga'], 500));

test.serial('a tandem repeat whose one region is sampled in blocks', (t) => {
  const model = `${TUTORIAL}/fn3.hmm`;
  const units = execFileSync('hmmemit', ['-N', '400', '--seed', '1', model], { encoding: 'utf8' });
  compare(t, readFileSync(model), `>repeat\n${units.replace(/^>.*\n/gm, '')}`, [], 390);
});
