// Build step: compiles each `NAME.entry.ts` of this folder to `dist/lib/kernels/NAME.wasm`.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = fileURLToPath(new URL('.', import.meta.url));
const SUFFIX = '.entry.ts';

for (const entry of readdirSync(here).filter((name) => name.endsWith(SUFFIX))) {
  const { error } = await asc.main([
    entry, '--baseDir', here,
    '--outFile', `../../../dist/lib/kernels/${entry.slice(0, -SUFFIX.length)}.wasm`,
    '--enable', 'simd', '--runtime', 'stub', '--optimizeLevel', '3', '--noAssert', '--use', 'abort=',
  ], { stderr: process.stderr });
  if (error) process.exit(1);
}
