// The life of the command's process: what it needs of the system, and when its exit status may be 0.
import { asIoError } from '../../lib/base/errors.js';
import { dieWithParent, needsRestart, restart } from './address-space.js';
import { surviveHangUpIfDetached } from './signals.js';
import { isBrokenPipe, NoReaderLeft } from '../files/sinks.js';
import { expectedThreadCount } from '../flags/threads.js';
import { tuneV8OnceWorkersRun } from './v8-flags.js';

/** Runs `work` as the whole of the process. Any failure goes to `report`, and ends the process with status 1. */
export function runProcess(work: () => Promise<void>, report: (error: Error) => void): void {
  const fail = (error: unknown): never => {
    // A reader that has seen enough, such as head, is no failure.
    if (error instanceof NoReaderLeft) process.exit(0);
    report(asIoError(error, 'read or write', (error as NodeJS.ErrnoException).path));
    process.exit(1);
  };
  if (needsRestart()) {
    restart(expectedThreadCount(process.argv)).catch(fail);
    return;
  }
  let isDone = false;
  // Text that only tells of the work may fail to print; the work is finished before that is reported.
  let screenError: Error | undefined;
  process.stdout.on('error', (error: Error) => {
    if (!isBrokenPipe(error)) screenError ??= asIoError(error, 'write', 'standard output');
  });
  process.on('uncaughtException', fail).once('beforeExit', () => {
    if (screenError || !isDone) fail(screenError ?? new Error('the work stopped before its end'));
  });
  dieWithParent();
  surviveHangUpIfDetached();
  tuneV8OnceWorkersRun();
  work().then(() => isDone = true, fail);
}
