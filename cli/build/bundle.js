// Build step: replaces dist/cli by one CommonJS file for the command and one for its workers. Loading them takes a
// small part of the time that some 200 ES modules take, and pipelines start a process for every query.
// The modules that tsc made stay, as dist/cli-modules, for the tests.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const MAIN = 'dist/cli/main.js';
/** A link to this file acts as the HMMER 3 program of its name. */
const HMMER3_MAIN = 'dist/cli/hmmer3.js';

for (const stale of ['dist/cli-modules', 'dist/cli/package.json', 'dist/cli/command.cache']) {
  rmSync(stale, { recursive: true, force: true });
}
renameSync('dist/cli', 'dist/cli-modules');
const bundle = (entry, outfile, opening = '', closing = '') => build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'BUNDLE_URL' },
  banner: { js: `${opening}"use strict"; const BUNDLE_URL = require("node:url").pathToFileURL(__filename);` },
  footer: { js: closing },
  logLevel: 'warning',
});
await bundle('transforms/workers/worker.ts', 'dist/cli/worker.js');
// The launcher calls this function.
await bundle('cli/main.ts', 'dist/cli/command.js', '(function (require, __filename) {', '})');
cpSync('dist/lib/simd', 'dist/cli', { recursive: true, filter: (path) => !/\.[jt]s$/.test(path) });
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
for (const launcher of [MAIN, HMMER3_MAIN]) {
  cpSync('cli/build/launcher.cjs', launcher);
  chmodSync(launcher, 0o755);
}
execFileSync(process.execPath, [MAIN, 'pfam', 'fixtures/globin-parts.hmm', 'fixtures/proteins.fa'], {
  env: { ...process.env, HMMSTREAM_SAVE_BYTECODE: '1' },
});
