// The ways to load the package that docs/library.md gives: from CommonJS, and through a bundler.
import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { build } from 'esbuild';
import { fixture } from '../helpers/files.js';
import { workspace } from '../helpers/library.js';

// hmm2search -T 215 finds only HBB_HUMAN among the proteins. A pool makes even this search start a worker.
const program = (load) => `(async () => {
  const { createWorkerPool, hits, loadModels } = ${load};
  const options = { thresholds: { score: 215 }, pool: createWorkerPool({ threads: 1 }) };
  hits('proteins.fa', await loadModels('globin.hmm'), options).each((hit) => console.log(hit.sequence.name));
})().catch((error) => console.log(error.message));`;

function project(t, files) {
  const { folder } = workspace(t, {
    ...files, 'globin.hmm': fixture('globin-hmmer.hmm'), 'proteins.fa': fixture('proteins.fa'),
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(fileURLToPath(new URL('../..', import.meta.url)), join(folder, 'node_modules/hmmstream'), 'junction');
  return { folder, run: async (name) => (await promisify(execFile)(process.execPath, [name], { cwd: folder })).stdout };
}

test('CommonJS can import() it', async (t) => {
  t.is(await project(t, { 'a.cjs': program('await import("hmmstream")') }).run('a.cjs'), 'HBB_HUMAN\n');
});

(process.features.require_module ? test : test.skip)('CommonJS can require() it, from Node 20.19', async (t) => {
  t.is(await project(t, { 'a.cjs': program('require("hmmstream")') }).run('a.cjs'), 'HBB_HUMAN\n');
});

async function runBundled(t, outfile, options) {
  const { folder, run } = project(t, { 'a.js': program('await import("hmmstream")') });
  await build({
    absWorkingDir: folder, entryPoints: ['a.js'], outfile, bundle: true, platform: 'node', logLevel: 'error',
    ...options,
  });
  return run(outfile);
}

for (const [format, outfile] of [['esm', 'out.mjs'], ['cjs', 'out.cjs']]) {
  test(`a bundle in ${format} works if the package is external`, async (t) => {
    t.is(await runBundled(t, outfile, { format, external: ['hmmstream'] }), 'HBB_HUMAN\n');
  });
}

test('a bundle that takes the package in is told what to do', async (t) => {
  t.regex(await runBundled(t, 'out.cjs', { format: 'cjs' }), /a bundler must leave hmmstream external/);
});
