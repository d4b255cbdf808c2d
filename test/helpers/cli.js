import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Starts the command; `finished` gives its status, signal and text. */
export function start(words, { env, program = MAIN, ...options } = {}) {
  const child = spawn(process.execPath, [program, ...words], { env: { ...process.env, ...env }, ...options });
  child.stdin?.on('error', () => {});
  const finished = Promise.all([once(child, 'close'), child.stdout && text(child.stdout), text(child.stderr)])
    .then(([[status, signal], stdout, stderr]) => ({ status, signal, stdout, stderr }));
  return { child, finished };
}

/** Runs the command to its end, with `input` on standard input. */
export function hmmstream(words, { input, ...options } = {}) {
  const { child, finished } = start(words, options);
  child.stdin?.end(input);
  return finished;
}

/** Asserts a failure that says one thing, matching `pattern`, with no stack trace. */
export function assertFatal(t, { status, stderr }, pattern) {
  t.is(status, 1);
  t.regex(stderr, /^(WARNING: .*\n)*\nFATAL: .*\n$/);
  t.regex(stderr, pattern);
}
