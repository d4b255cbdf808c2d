// Tunes V8 for a command that keeps every core busy.

/** V8's default is 920. */
const INLINING_FLAG = '--max-inlined-bytecode-size-cumulative=150';

/**
 * The optimising compiler shares the cores with the workers, and with full inlining it takes a fifth of a search of
 * a few seconds, for JavaScript that is never the hot path. A changed flag makes Node compile its own modules afresh
 * in each new thread, so the change waits until the workers have started.
 */
export function limitCompilerOnceWorkersRun(): void {
  process.once('worker', (worker) => worker.once('message', () => {
    void import('node:v8').then(({ setFlagsFromString }) => setFlagsFromString(INLINING_FLAG));
  }));
}
