// Which signals end the process, and the clean-up that must happen first.
import { isTerminal, showStatus } from './messages.js';

const endingSignals = new Set<NodeJS.Signals>(['SIGINT', 'SIGTERM', 'SIGHUP']);
const cleanups = new Set<() => void>();

/**
 * nohup has its command ignore SIGHUP, but Node undoes that as it starts, and leaves no trace of it. What remains is
 * that nohup takes both outputs off the terminal; and a command that prints to no terminal loses nothing with one.
 */
export function surviveHangUpIfDetached(): void {
  if (isTerminal('stdout') || isTerminal('stderr')) return;
  endingSignals.delete('SIGHUP');
  process.on('SIGHUP', () => {});
}

function cleanUp(): void {
  showStatus('');
  for (const cleanup of cleanups) cleanup();
}

function listen(method: 'on' | 'off'): void {
  for (const signal of endingSignals) process[method](signal, interrupted);
  process[method]('exit', cleanUp);
}

function interrupted(signal: NodeJS.Signals): void {
  cleanUp();
  listen('off');
  process.kill(process.pid, signal);
}

/**
 * Runs `cleanup` before a signal or a crash ends the process, until the returned function is called.
 * With no clean-up waiting there is no handler, so a signal ends even a long computation at once.
 */
export function onInterrupt(cleanup: () => void): () => void {
  if (cleanups.size === 0) listen('on');
  cleanups.add(cleanup);
  return () => {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) listen('off');
  };
}
