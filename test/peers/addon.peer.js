// The add-on beyond this processor and this build. Needs x86-64 Linux, with Debian's gcc, binutils and qemu-user.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { fixture, fixturePath } from '../helpers/files.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ADDON = 'dist/lib/simd/kernels-linux-x64.node';
const KERNEL_TESTS = 'test/lib/*/kernels/*.test.js';

const scratch = mkdtempSync(join(tmpdir(), 'hmmstream-addon-'));
test.after.always(() => rmSync(scratch, { recursive: true, force: true }));

const run = ([program, ...words], { cwd = ROOT, ...env } = {}) =>
  promisify(execFile)(program, words, { cwd, env: { ...process.env, HMMSTREAM_SIMD: '', ...env } });
const output = async (...call) => (await run(...call)).stdout;

/** Other tests are running the files of this checkout, so each build has a copy. */
function copyOf(name, paths) {
  const folder = join(scratch, name);
  for (const path of ['package.json', ...paths]) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

const proteins = join(scratch, 'proteins.fa');
writeFileSync(proteins, fixture('proteins.fa').toString().repeat(20));
const SEARCHES = [
  ['--prefilter', fixturePath('globin.hmm')], ['--engine', 'hmmer3', fixturePath('globin-parts-hmmer3.hmm')],
].map((words) => ['search', '--cpu', '0', '--format', 'ndjson', ...words, proteins]);

/** Asserts that a command uses these kernels, and gives what WebAssembly gives on this processor. */
async function assertAlike(t, command, kernels) {
  t.regex(await output([...command, '--version', '--verbose']), new RegExp(`^kernels: ${kernels}$`, 'm'));
  for (const words of SEARCHES) {
    const expected = await output([process.execPath, MAIN, ...words], { HMMSTREAM_SIMD: 'wasm' });
    t.regex(expected, /HBB_HUMAN/);
    t.is(await output([...command, ...words]), expected);
  }
}

test.serial('it compiles without a warning, needs nothing but Node-API, and fuses no product with a sum', async (t) => {
  const cwd = copyOf('strict', ['lib']);
  t.is((await run([process.execPath, 'lib/simd/compile-addon.js'], { cwd, CFLAGS: '-Werror' })).stderr, '');
  const addon = join(cwd, ADDON);
  t.notRegex(await output(['readelf', '--dynamic', addon]), /NEEDED/);
  const needs = await output(['nm', '--dynamic', '--undefined-only', '--just-symbols', addon]);
  t.deepEqual(needs.trim().split('\n').filter((name) => !name.startsWith('napi_')), []);
  t.is(await output(['sh', '-c', 'objdump -d "$0" | grep -cE "vfn?m(add|sub)" || true', addon]), '0\n');
});

test.serial('the kernels\' tests pass under AddressSanitizer', async (t) => {
  t.timeout(15 * 60_000);
  const cwd = copyOf('sanitized', ['lib', 'dist', 'test', 'fixtures', 'ava.config.js']);
  await run([process.execPath, 'lib/simd/compile-addon.js'], { cwd, CFLAGS: '-fsanitize=address -g' });
  t.true(readFileSync(join(cwd, ADDON)).includes('__asan_report_load'));
  const LD_PRELOAD = (await output(['cc', '-print-file-name=libasan.so'])).trim();
  const report = await output([process.execPath, 'node_modules/.bin/ava', '--timeout=10m', KERNEL_TESTS], {
    cwd, LD_PRELOAD, ASAN_OPTIONS: 'detect_leaks=0',
  });
  t.regex(report, /\(avx2\)/);
});

let unpacked;

async function unpackTarball() {
  const cwd = copyOf('packing', ['dist']);
  // It is built already.
  await run(['npm', 'pkg', 'delete', 'scripts.prepare'], { cwd });
  await run(['tar', 'xf', (await output(['npm', 'pack', '--silent'], { cwd })).trim()], { cwd });
  return join(cwd, 'package/dist/cli/main.js');
}

for (const [processor, kernels] of [['Nehalem', 'wasm'], ['SandyBridge', 'wasm'], ['Haswell', 'avx2']]) {
  test.serial(`on an emulated ${processor}, the tarball uses ${kernels} and gives the same results`, async (t) => {
    const command = ['qemu-x86_64', '-cpu', processor, process.execPath, await (unpacked ??= unpackTarball())];
    await assertAlike(t, command, kernels);
    const { stderr } = await t.throwsAsync(run([...command, ...SEARCHES[0]], { HMMSTREAM_SIMD: 'avx512' }));
    t.regex(stderr, /HMMSTREAM_SIMD is avx512, but this processor lacks it/);
  });
}

test.serial('with no compiler on the PATH, the build goes on without the add-on', async (t) => {
  const cwd = copyOf('plain', ['lib', 'transforms', 'cli', 'fixtures', 'tsconfig.json']);
  const PATH = join(scratch, 'bin');
  mkdirSync(PATH);
  for (const name of ['sh', 'node', 'npm']) {
    symlinkSync((await output(['sh', '-c', `command -v ${name}`])).trim(), join(PATH, name));
  }
  t.regex((await run(['npm', 'run', 'build'], { cwd, PATH, CC: '' })).stderr, /Building without the add-on/);
  t.false(existsSync(join(cwd, ADDON)));
  await assertAlike(t, [process.execPath, join(cwd, 'dist/cli/main.js')], 'wasm');
});
