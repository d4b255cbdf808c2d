// Running under `ulimit -v`. The flags that make V8 fit can only be given to a new process, so the command starts
// itself again, and stands in for that child until it ends.
import { existsSync } from 'node:fs';
import { addressSpaceLimit, SMALL_MEMORIES_FLAG } from '../../lib/base/address-space.js';
import { PAGE_BYTES } from '../../lib/simd/wasm.js';

const MIB = 2 ** 20;
/** What Node reserves before it runs anything: from 0.7 GB (Node 20) to 1.3 GB. */
const NODE_BYTES = 1400 * MIB;
const LEAST_BYTES_PER_THREAD = 384 * MIB;
/**
 * A WebAssembly memory reserves at once all that it may ever grow to, so the first few would leave nothing for others.
 * A thread has about four, and they get half of its share; the other half is for its heap and buffers.
 */
const MEMORY = { partsOfShare: 8, leastBytes: 32 * MIB, mostBytes: 4096 * MIB };
const MEMORY_FLAG = '--wasm-max-mem-pages';

const FORWARDED_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR2', 'SIGALRM'] as const;
const PARENT_CHECK_MS = 50;

/** How many workers the limit has room for, beside the main thread. */
export function threadsThatFit(): number {
  return Math.max(Math.floor((addressSpaceLimit() - NODE_BYTES) / LEAST_BYTES_PER_THREAD) - 1, 0);
}

const isRestarted = (): boolean =>
  process.execArgv.includes(SMALL_MEMORIES_FLAG) && process.execArgv.some((flag) => flag.startsWith(MEMORY_FLAG));

export function needsRestart(): boolean {
  return addressSpaceLimit() < Infinity && !isRestarted()
    && process.allowedNodeEnvironmentFlags.has(SMALL_MEMORIES_FLAG);
}

/** A child gets only the descriptors that it is given, and operands such as /dev/fd/63 name more than three. */
function namedDescriptors(words: readonly string[]): (number | 'ignore')[] {
  const named = words.map((word) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1])
    .filter((number) => existsSync(`/dev/fd/${number}`)).map(Number);
  const passed = [0, 1, 2, ...named];
  return Array.from({ length: Math.max(...passed) + 1 }, (_, at) => (passed.includes(at) ? at : 'ignore'));
}

/** Runs the command again, with room for so many workers, and ends as that process ends. */
export async function restart(threads: number): Promise<void> {
  const { spawn } = await import('node:child_process');
  const share = (addressSpaceLimit() - NODE_BYTES) / (threads + 1);
  const memoryBytes = Math.min(Math.max(share / MEMORY.partsOfShare, MEMORY.leastBytes), MEMORY.mostBytes);
  const flags = [...process.execArgv, SMALL_MEMORIES_FLAG, `${MEMORY_FLAG}=${Math.floor(memoryBytes / PAGE_BYTES)}`];
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], {
    stdio: namedDescriptors(process.argv),
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env, HMMSTREAM_PARENT: String(process.pid) },
  });
  await new Promise((_, fail) => child.on('error', fail).on('exit', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(status ?? 1);
  }));
}

/** SIGKILL cannot be forwarded, so a restarted command watches for the end of the process that stands in for it. */
export function dieWithParent(): void {
  const parent = Number(process.env.HMMSTREAM_PARENT);
  if (!parent) return;
  delete process.env.HMMSTREAM_PARENT;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), PARENT_CHECK_MS).unref();
}
