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

/** HMMER 3's own sums have another order, so a last digit may differ, and very rarely a threshold falls otherwise. */
function compare(t, models, targets, flags, fewestDomains) {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, 'models'), models);
  writeFileSync(join(folder, 'targets'), targets);
  const { theirs, ours, rows, otherRows, otherCoordinates } = agreement(folder, flags, ['models', 'targets']);
  t.deepEqual(ours.passCounts, theirs.passCounts);
  t.deepEqual(ours.hits, theirs.hits);
  t.true(rows >= fewestDomains, `only ${rows} rows`);
  t.true(otherRows <= 0.01 * rows, `${otherRows} of ${rows} rows differ`);
  t.true(otherCoordinates <= 0.001 * rows, `${otherCoordinates} of ${rows} rows have other coordinates`);
}

test.serial('default thresholds', (t) => compare(t, debianLibrary(), PROTEINS, [], 3000));

test.serial('--cut_ga', (t) => compare(t, debianLibrary({ withCutoffs: true }), PROTEINS, ['--cut_ga'], 500));

test.serial('a tandem repeat whose one region is sampled in blocks', (t) => {
  const model = `${TUTORIAL}/fn3.hmm`;
  const units = execFileSync('hmmemit', ['-N', '400', '--seed', '1', model], { encoding: 'utf8' });
  compare(t, readFileSync(model), `>repeat\n${units.replace(/^>.*\n/gm, '')}`, [], 390);
});
