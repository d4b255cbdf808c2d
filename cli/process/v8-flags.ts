// Tunes V8 for a command that keeps every core busy, for as long as its input lasts.
import type { Worker } from 'node:worker_threads';

const FLAGS = [
  // The optimising compiler shares the cores with the workers, and with full inlining (920) it takes a fifth of a
  // search of a few seconds, for JavaScript that is never the hot path.
  '--max-inlined-bytecode-size-cumulative=150',
  // Left to itself, the nursery doubles until it takes 30 MB more in a long search than in a short one.
  '--semi-space-growth-factor=1',
  // By default garbage may grow to three times what is live, which is much beside a large library.
  '--heap-growing-percent=40',
  // Nurseries are small, and waking other threads to sweep one costs more than it saves.
  '--no-parallel-scavenge',
  // Every thread optimises a function for itself, which pays only after some milliseconds of running it. Later
  // releases of V8 lack this flag.
  ...(process.versions.v8.startsWith('11.3.') ? ['--interrupt-budget=1000000'] : []),
];

/**
 * A changed flag makes Node recompile its own modules in each new thread, so this waits until none is starting. It is
 * done again after later threads, since making one lets the nursery double again.
 */
export function tuneV8OnceWorkersRun(): void {
  // Bytecode that is saved under changed flags would be refused at the next start.
  if (process.env.HMMSTREAM_SAVE_BYTECODE) return;
  let starting = 0;
  function watch(worker: Worker): void {
    starting++;
    worker.once('message', () => {
      if (--starting > 0) return;
      void import('node:v8').then(({ setFlagsFromString }) => setFlagsFromString(FLAGS.join(' ')));
    });
  }
  process.on('worker', watch);
}
