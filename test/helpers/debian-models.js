// The protein models in Debian's spades and hmmer-examples, as one library for the peer tests and the benchmark.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export const MODEL_FOLDERS = [
  '/usr/share/spades/coronaspades_hmms',
  '/usr/share/spades/biosynthetic_spades_hmms',
  '/usr/share/doc/hmmer/examples/tutorial',
  '/usr/share/doc/hmmer/examples/testsuite',
];

function modelsIn(path) {
  const text = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
  // HMMER 3 reads only one version in a file, so each is rewritten in the latest.
  return execFileSync('hmmconvert', ['-'], { input: text, encoding: 'latin1', maxBuffer: 2 ** 28 }).split(/(?<=^\/\/\n)/m);
}

/** The text of the library, with each name and accession once. `withCutoffs` keeps only models that have GA. */
export function debianLibrary({ withCutoffs = false } = {}) {
  const seen = new Set();
  return MODEL_FOLDERS
    .flatMap((folder) => readdirSync(folder).sort().filter((name) => /\.hmm(\.gz)?$/.test(name)).map((name) =>
      join(folder, name)))
    .flatMap(modelsIn)
    .filter((model) => /^ALPH +amino/m.test(model) && (!withCutoffs || /^GA /m.test(model)))
    .filter((model) => model.match(/^(NAME|ACC) .*/gm).every((key) => !seen.has(key) && seen.add(key)))
    .join('');
}
