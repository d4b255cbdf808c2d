// Build step: replaces dist/cli by one CommonJS file for the command and one for its workers. Loading them takes a
// small part of the time that some 150 ES modules take, and pipelines start a process for every query.
// The modules that tsc made stay, as dist/cli-modules, for the tests.
import { cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist/cli-modules', { recursive: true, force: true });
renameSync('dist/cli', 'dist/cli-modules');
await build({
  entryPoints: { main: 'cli/main.ts', worker: 'transforms/workers/worker.ts' },
  outdir: 'dist/cli',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'BUNDLE_URL' },
  banner: { js: '"use strict"; const BUNDLE_URL = require("node:url").pathToFileURL(__filename);' },
  logLevel: 'warning',
});
cpSync('dist/lib/kernels', 'dist/cli', { recursive: true, filter: (path) => !/\.[jt]s$/.test(path) });
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
