// Pressed libraries and their indexes, against HMMER 3 (Debian: hmmer, hmmer-examples).
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { fixture } from '../helpers/files.js';
import { workspace } from '../helpers/library.js';

const TUTORIAL = '/usr/share/doc/hmmer/examples/tutorial';
const example = (name) => readFileSync(join(TUTORIAL, name));
const LIBRARY = ['globins4', 'fn3', 'Pkinase'].map((name) => example(`${name}.hmm`)).join('')
  + fixture('globin-parts-hmmer3.hmm') + fixture('helix-hmmer3.hmm');
const QUERIES = fixture('proteins.fa');

const results = (report) => report.replace(/^#.*\n/gm, '');

function withPeers(t, files) {
  const space = workspace(t, files);
  return { ...space, peer: (line) => execFileSync('sh', ['-c', line], { cwd: space.folder, encoding: 'utf8' }) };
}

test('HMMER\'s hmmscan and hmmfetch give the same results from what we press', async (t) => {
  const { run, peer, folder } = withPeers(t, { ours: LIBRARY, theirs: LIBRARY, in: QUERIES });
  await run('hmmpress ours');
  peer('hmmpress theirs');
  rmSync(join(folder, 'ours'));
  const scan = (library) => results(peer(`hmmscan --cpu 0 --domtblout table ${library} in && cat table`));
  t.regex(scan('ours'), />> globins4/);
  t.is(scan('ours'), scan('theirs'));
  t.is(peer('hmmfetch ours PF00069.17'), peer('hmmfetch theirs Pkinase'));
});

test('our hmmscan gives its results for a few queries from what HMMER presses', async (t) => {
  const { run, peer } = withPeers(t, { lib: LIBRARY, in: String(QUERIES).split(/^(?=>)/m).slice(0, 6).join('') });
  peer('hmmpress lib && rm lib');
  t.is(results((await run('hmmscan lib in')).stdout), results(peer('hmmscan --cpu 0 lib in')));
});

test('from the same probabilities we press the same bytes, for DNA too', async (t) => {
  for (const text of [LIBRARY, example('MADE1.hmm')]) {
    const { run, peer, read } = withPeers(t, { text });
    peer('hmmconvert -b text > lib && mkdir theirs && cp lib theirs && cd theirs && hmmpress lib');
    await run('hmmpress lib');
    for (const letter of 'mifp') t.true(read(`lib.h3${letter}`).equals(read(`theirs/lib.h3${letter}`)), letter);
  }
});

for (const version of 'abcdef') {
  test(`we read format 3/${version}, text and binary, as HMMER does`, async (t) => {
    const { run, peer } = withPeers(t, { in: example('fn3.hmm') });
    peer(`hmmconvert --outfmt 3/${version} in > text && hmmconvert -b --outfmt 3/${version} in > binary`);
    for (const file of ['text', 'binary']) {
      const [ours, theirs] = [(await run(`hmmfetch3 ${file} fn3`)).stdout, peer(`hmmfetch ${file} fn3`)];
      t.is(ours.replace(/.*/, ''), theirs.replace(/.*/, ''));
    }
  });
}

test('hmmstat prints HMMER\'s figures', async (t) => {
  const { run, peer } = withPeers(t, { lib: LIBRARY });
  t.is(results((await run('hmmstat lib')).stdout), results(peer('hmmstat lib')));
});
