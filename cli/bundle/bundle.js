// Build step: replaces dist/cli by one CommonJS file for the command and one for its workers. Loading them takes a
// small part of the time that some 200 ES modules take, and pipelines start a process for every query.
// The modules that tsc made stay, as dist/cli-modules, for the tests.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';

const MAIN = 'dist/cli/main.js';
/** A link to this file acts as the HMMER 3 program of its name. */
const HMMER3_MAIN = 'dist/cli/hmmer3.js';

for (const stale of ['dist/cli-modules', 'dist/cli/package.json', 'dist/cli/command.cache', 'dist/cli/tasks.cache']) {
  rmSync(stale, { recursive: true, force: true });
}
renameSync('dist/cli', 'dist/cli-modules');
/** A bundle is one function, which the launcher calls. */
const OPENING = '(function (require, __filename, module) {';
const bundle = (entry, outfile) => build({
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
  banner: { js: `${OPENING}"use strict"; const BUNDLE_URL = require("node:url").pathToFileURL(__filename);` },
  footer: { js: '})' },
  metafile: true,
  logLevel: 'warning',
});
const bundles = await Promise.all([
  bundle('transforms/threads/worker.ts', 'dist/cli/tasks.js'), bundle('cli/main.ts', 'dist/cli/command.js'),
]);
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/cli/NOTICES.txt', thirdPartyNotices(inputs));
cpSync('dist/lib/simd', 'dist/cli', { recursive: true, filter: (path) => !/\.[jt]s$/.test(path) });
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
for (const launcher of [MAIN, HMMER3_MAIN]) {
  cpSync('cli/bundle/launcher.cjs', launcher);
  chmodSync(launcher, 0o755);
}
cpSync('cli/bundle/launcher.cjs', 'dist/cli/worker.js');

const saveBytecode = (name, ...words) =>
  execFileSync(process.execPath, words, { env: { ...process.env, HMMSTREAM_SAVE_BYTECODE: name } });
saveBytecode('tasks', 'dist/cli/worker.js');

// Each search adds the functions that it calls to the command's cache. With a megabyte of input, it starts a worker.
const DATABASE = 'dist/cli/database.fa';
const [HITS, DOMAINS] = ['dist/cli/hits.txt', 'dist/cli/domains.txt'];
const TABLES = ['--tblout', HITS, '--domtblout', DOMAINS];
const filler = `>filler\n${'ACDEFGHIKLMNPQRSTVWY'.repeat(20)}\n`.repeat(1500);
writeFileSync(DATABASE, `${readFileSync('fixtures/proteins.fa')}${filler}`.repeat(2));
for (const words of [
  ['pfam', 'fixtures/globin-parts.hmm', 'fixtures/proteins.fa'],
  ['search', '--cpu', '1', 'fixtures/globin.hmm', DATABASE],
  ['search', '--cpu', '1', '--engine', 'hmmer3', 'fixtures/globin-parts-hmmer3.hmm', DATABASE],
  // Twice, since the second run has files to replace.
  ...Array(2).fill(['hmmsearch3', '--cpu', '1', '-T', '0', ...TABLES, 'fixtures/globin-parts-hmmer3.hmm', DATABASE]),
]) saveBytecode('command', MAIN, ...words);
for (const path of [DATABASE, HITS, DOMAINS]) rmSync(path);
