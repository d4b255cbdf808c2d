// Everything that goes to standard error.
import { fstatSync } from 'node:fs';
import { printable } from '../../lib/base/text.js';

const shown = new Set<string>();
let silent = false;
let statusShown = false;
/** Results have left the terminal's last line unfinished, and a status would erase it. */
let isMidLine = false;

/** With --progress: the status that is not yet written, and when the next line is due. */
let log: { waiting: string; due: number } | undefined;

const LOG_PAUSE_MS = 10_000;

const ignore = (): void => {};

export function silenceNotices(): void {
  silent = true;
}

/** Writes to standard error. If that is full, or has lost its reader, the text is dropped and the work goes on. */
export function printDiagnostic(text: string): void {
  try {
    process.stderr.off('error', ignore).on('error', ignore).write(text);
  } catch {
    // Early releases of Node 20 throw if it is a file.
  }
}

/** For a pipe, `process.stdout` or `process.stderr` would first load all of Node's networking. */
export function isTerminal(stream: 'stdout' | 'stderr'): boolean {
  return fstatSync(stream === 'stdout' ? 1 : 2).isCharacterDevice() && process[stream].isTTY;
}

/** Whether standard error is a terminal. */
export function isWatched(): boolean {
  return isTerminal('stderr');
}

/** From now on the status is written as plain lines: the first, one every few seconds, and the last. */
export function logStatus(): void {
  log ??= { waiting: '', due: 0 };
}

export const isLoggingStatus = (): boolean => log !== undefined;

function addToLog(text: string, state: NonNullable<typeof log>): void {
  state.waiting = text || state.waiting;
  if (!state.waiting || (text && performance.now() < state.due)) return;
  printDiagnostic(`progress: ${printable(state.waiting)}\n`);
  Object.assign(state, { waiting: '', due: performance.now() + LOG_PAUSE_MS });
}

/** Replaces the one-line status at the foot of a terminal; an empty text clears it. Elsewhere only a log has it. */
export function showStatus(text: string): void {
  if (log) return addToLog(text, log);
  if ((!text && !statusShown) || silent || isMidLine || !isWatched()) return;
  printDiagnostic(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  statusShown = text !== '';
}

/** To be called before results are written to standard output, which may be the terminal that shows the status. */
export function makeWayFor(results: Buffer): void {
  if (log || !process.stdout.isTTY) return;
  showStatus('');
  isMidLine = results.at(-1) !== '\n'.charCodeAt(0);
}

/** Prints a line, once however often it is given. */
export function note(message: string): void {
  if (silent || shown.has(message)) return;
  shown.add(message);
  showStatus('');
  printDiagnostic(`${printable(message)}\n`);
}

export function warn(message: string): void {
  note(`WARNING: ${message}`);
}

export function fatal(message: string): void {
  showStatus('');
  printDiagnostic(`\nFATAL: ${printable(message)}\n`);
}
