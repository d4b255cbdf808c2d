// Compiles each `NAME.entry.ts` under lib to `dist/lib/simd/NAME.wasm`, unless that is up to date.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const SUFFIX = '.entry.ts';
const SHARED = 'lib/simd/assembly';
const SCRIPT = 'lib/simd/compile-wasm.js';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) => Math.max(...readdirSync(folder).map((name) => changed(join(folder, name))));

for (const name of readdirSync('lib', { recursive: true }).filter((path) => path.endsWith(SUFFIX))) {
  const entry = join('lib', name);
  const output = `dist/lib/simd/${basename(name, SUFFIX)}.wasm`;
  if (changed(output) > Math.max(newestIn(dirname(entry)), newestIn(SHARED), changed(SCRIPT))) continue;
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main([
    entry, '--outFile', output,
    '--enable', 'simd', '--runtime', 'stub', '--optimizeLevel', '3', '--noAssert', '--use', 'abort=',
  ], { stderr: process.stderr });
  if (error) process.exit(1);
}
