// Compiles the `native/*.c` files under lib into the add-on, on x86-64 Linux with a C compiler. Elsewhere, or if the
// compiler fails, the build goes on without it. CC names the compiler, and CFLAGS adds to its flags.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import headers from 'node-api-headers';

const OUTPUT = 'dist/lib/simd/kernels-linux-x64.node';
const FRAME = 'lib/simd/native';
/** Holds each product under a digest of all that went into it. */
const CACHE = 'node_modules/.cache/hmmstream';

const words = (text = '') => text.split(/\s+/).filter(Boolean);
const [COMPILER, ...COMPILER_FLAGS] = words(process.env.CC || 'cc');
const FLAGS = [
  ...words('-std=gnu11 -O2 -Wall -Wextra -fPIC -fvisibility=hidden -fno-strict-aliasing -fno-stack-protector'),
  ...words(process.env.CFLAGS),
  // A fused multiply-add would round differently from WebAssembly.
  '-ffp-contract=off', '-march=x86-64', '-U_FORTIFY_SOURCE', `-I${FRAME}`,
];
/** With no C library, one binary suits any glibc and musl. */
const LINK_FLAGS = ['-shared', '-nostdlib', '-Wl,--hash-style=both', '-Wl,-z,noexecstack'];

const AVX2 = words('-mavx2 -mbmi -mbmi2 -mpopcnt');
const AVX512 = [...AVX2, ...words('-mavx512f -mavx512bw -mavx512dq -mavx512vl')];

/** The flags of each compilation of a file. */
function variantsOf(source) {
  if (source === join(FRAME, 'addon.c')) return [[`-I${headers.include_dir}`]];
  const wide = [...AVX512, '-DLEVEL=AVX512'];
  return source.endsWith('.avx512.c') ? [wide] : [[...AVX2, '-DLEVEL=AVX2'], wide];
}

const compiler = (flags) => promisify(execFile)(COMPILER, [...COMPILER_FLAGS, ...flags]);

/** Runs the compiler unless its product is in the cache, and returns the product's path. */
async function make(flags, ingredients) {
  const digest = createHash('sha256').update([...COMPILER_FLAGS, ...flags, ...ingredients].join('\0')).digest('hex');
  const product = join(CACHE, `${digest}.o`);
  if (existsSync(product)) return product;
  const partial = `${product}.${process.pid}`;
  process.stderr.write((await compiler([...flags, '-o', partial])).stderr);
  renameSync(partial, product);
  return product;
}

async function build(version) {
  const files = readdirSync('lib', { recursive: true }).map((name) => join('lib', name)).sort();
  const headersFor = (source) =>
    files.filter((file) => file.endsWith('.h') && [FRAME, dirname(source)].includes(dirname(file)));
  const jobs = files.filter((file) => /\/native\/[^/]+\.c$/.test(file)).flatMap((source) => {
    const texts = [source, ...headersFor(source)].map((file) => readFileSync(file, 'utf8'));
    return variantsOf(source).map((flags) => () => make([...FLAGS, ...flags, '-c', source], [version, ...texts]));
  });
  mkdirSync(CACHE, { recursive: true });
  const objects = [];
  const queue = jobs.entries();
  await Promise.all(Array.from({ length: availableParallelism() }, async () => {
    for (const [at, job] of queue) objects[at] = await job();
  }));
  return make([...LINK_FLAGS, ...objects], [version]);
}

// Removed and not overwritten, since a running process may have it mapped.
rmSync(OUTPUT, { force: true });
try {
  if (process.platform === 'linux' && process.arch === 'x64') {
    const addon = await build((await compiler(['--version'])).stdout);
    mkdirSync(dirname(OUTPUT), { recursive: true });
    copyFileSync(addon, OUTPUT);
  }
} catch (error) {
  const reason = error.code === 'ENOENT' ? `there is no ${COMPILER}` : `it did not compile:\n${error.message}`;
  console.error(`Building without the add-on for AVX2 and AVX-512, since ${reason}`);
}
