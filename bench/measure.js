// Runs whole processes and records their wall time and peak memory.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { availablePaths } from '#lib/simd/native';

export const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** The kernels that this machine has, fastest first. */
export const PATHS = availablePaths().reverse();

/** A job for each path, under the names `NAME PATH`. */
export const onEachPath = (name, job) =>
  Object.fromEntries(PATHS.map((path) => [`${name} ${path}`, { ...job, before: `HMMSTREAM_SIMD=${path}` }]));

const quote = (word) => `'${String(word).replaceAll('\'', '\'\\\'\'')}'`;

export const hmmstream = (...words) => [process.execPath, MAIN, ...words];

export function environmentIn(folder) {
  const env = { ...process.env, HMMSTREAM_CACHE: join(folder, 'cache') };
  // With this set, every Node process starts by parsing certificates, which would flatter the start-up ratio.
  delete env.NODE_EXTRA_CA_CERTS;
  return env;
}

/** Shell text that runs the words under GNU time, for `usageOfLast`. */
export const commandLine = (words) => `/usr/bin/time -f %M -o memory.txt ${words.map(quote).join(' ')}`;

export const usageOfLast = (folder) =>
  ({ megabytes: Number(readFileSync(join(folder, 'memory.txt'), 'utf8')) * 1024 / 1e6 });

/** Runs a command, given as words, in `folder` and returns its standard output. */
export function run(folder, [program, ...words], options = {}) {
  const env = environmentIn(folder);
  const result = spawnSync(program, words.map(String), { cwd: folder, env, maxBuffer: 2 ** 30, ...options });
  if (result.status !== 0) throw new Error(`${program} ${words.join(' ')} failed: ${result.error ?? result.stderr}`);
  return String(result.stdout ?? '');
}

/**
 * A job is `{ words, before, after }`: the command, and shell text for the pipeline around it. Memory is the
 * command's alone. A job marked `bare` runs without the shell and GNU time, whose own start would count.
 */
export function measure(folder, { words, before = '', after = '> /dev/null', bare }) {
  const line = `${before} ${commandLine(words)} ${after}`;
  const started = performance.now();
  run(folder, bare ? words : ['bash', '-o', 'pipefail', '-c', line], { stdio: ['ignore', 'ignore', 'pipe'] });
  const seconds = (performance.now() - started) / 1000;
  return { seconds, ...(bare ? { megabytes: NaN } : usageOfLast(folder)) };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[sorted.length - 1 >> 1]) / 2;
}

/** Runs the jobs in turn, `runs` times over, and gives each one's median time and highest peak memory. */
export function race(folder, jobs, runs) {
  const rounds = Array.from({ length: runs }, () => Object.values(jobs).map((job) => measure(folder, job)));
  return Object.fromEntries(Object.keys(jobs).map((name, index) => [name, {
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[index].megabytes)),
  }]));
}

export const geometricMean = (values) => Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);
