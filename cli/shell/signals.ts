// Clean-up that must happen when a signal ends the process.
import { showStatus } from './messages.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanups = new Set<() => void>();

function interrupted(signal: NodeJS.Signals): void {
  showStatus('');
  for (const cleanup of cleanups) cleanup();
  for (const name of SIGNALS) process.off(name, interrupted);
  process.kill(process.pid, signal);
}

/**
 * Runs `cleanup` before a signal ends the process, until the returned function is called.
 * With no clean-up waiting there is no handler, so a signal ends even a long computation at once.
 */
export function onInterrupt(cleanup: () => void): () => void {
  if (cleanups.size === 0) for (const name of SIGNALS) process.on(name, interrupted);
  cleanups.add(cleanup);
  return () => {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) for (const name of SIGNALS) process.off(name, interrupted);
  };
}
