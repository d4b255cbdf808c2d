// The choice of kernels, as a user of the command meets it.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { loadModels, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { packBatch } from '#lib/sequences/batch';
import { availablePaths } from '#lib/simd/native';
import { assertFatal, hmmstream, MAIN } from '../../helpers/cli.js';
import { fixturePath, scratchFolder } from '../../helpers/files.js';
import { withKernels } from '../../helpers/kernel-paths.js';
import { randomSequences } from '../../helpers/random-models.js';

const ADDON = 'kernels-linux-x64.node';
const SEARCH = ['search', fixturePath('globin.hmm'), fixturePath('proteins.fa')];

const choosing = (path, program = MAIN) => ({ env: { HMMSTREAM_SIMD: path }, program });
const kernelsOf = async (options) =>
  /^kernels: (.*)$/m.exec((await hmmstream(['--version', '--verbose'], options)).stdout)[1];

test('the fastest kernels are used, unless the environment names others', async (t) => {
  t.is(await kernelsOf(choosing('')), availablePaths().at(-1));
  for (const path of availablePaths()) t.is(await kernelsOf(choosing(path)), path);
  if (availablePaths().includes('avx512')) t.is(await kernelsOf(choosing('avx512bw')), 'avx512');
});

(availablePaths().length > 1 ? test : test.skip)('the add-on finds what Linux says of the processor', (t) => {
  const flags = /^flags\s*: (.*)$/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))[1].split(' ');
  const needs = { avx2: 'avx2', avx512: 'avx512bw' };
  t.deepEqual(availablePaths(), ['wasm', ...Object.keys(needs).filter((path) => flags.includes(needs[path]))]);
});

test('an unknown choice is refused', async (t) => {
  assertFatal(t, await hmmstream(SEARCH, choosing('neon')), /HMMSTREAM_SIMD is neon, but there are no such kernels/);
});

const DAMAGE = { missing: (path) => rmSync(path, { force: true }), unloadable: (path) => writeFileSync(path, 'junk') };

for (const [state, damage] of Object.entries(DAMAGE)) {
  test(`with the add-on ${state}, WebAssembly takes over in silence, unless the add-on was asked for`, async (t) => {
    const folder = scratchFolder(t);
    cpSync(dirname(MAIN), folder, { recursive: true });
    damage(join(folder, ADDON));
    const program = join(folder, 'main.js');
    t.is(await kernelsOf(choosing('', program)), 'wasm');
    t.deepEqual(await hmmstream(SEARCH, choosing('', program)), await hmmstream(SEARCH));
    assertFatal(t, await hmmstream(SEARCH, choosing('avx2', program)), /add-on for it is missing.*choose from wasm$/m);
  });
}

test.serial('every record of a search, with the counts that pass each filter, is alike on every path', async (t) => {
  const models = await loadModels(fixturePath('globin-parts.hmm'));
  const sequences = randomSequences(models[0], 1, 300, 400);
  for (const options of [{}, { prefilter: true }, { histogram: true }]) {
    const search = () => collect([packBatch(sequences)], score(models, { ...options, threads: 0 }));
    const expected = await withKernels('wasm', search);
    t.true(expected.length > 50);
    for (const path of availablePaths().slice(1)) t.deepEqual(await withKernels(path, search), expected);
  }
});
