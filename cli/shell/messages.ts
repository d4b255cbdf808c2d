// Everything that goes to standard error.
import { fstatSync } from 'node:fs';
import { printable } from '../../lib/base/text.js';

const shown = new Set<string>();
let silent = false;
let statusShown = false;
/** Results have left the terminal's last line unfinished, and a status would erase it. */
let isMidLine = false;

export function silenceNotices(): void {
  silent = true;
}

/** Whether standard error is a terminal. For a pipe, `process.stderr` would first load all of Node's networking. */
export function isWatched(): boolean {
  return fstatSync(2).isCharacterDevice() && process.stderr.isTTY;
}

/** Replaces the one-line status at the foot of a terminal; an empty text clears it. Elsewhere it does nothing. */
export function showStatus(text: string): void {
  if ((!text && !statusShown) || silent || isMidLine || !isWatched()) return;
  process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  statusShown = text !== '';
}

/** To be called before results are written to standard output, which may be the terminal that shows the status. */
export function makeWayFor(results: Buffer): void {
  if (!process.stdout.isTTY) return;
  showStatus('');
  isMidLine = results.at(-1) !== '\n'.charCodeAt(0);
}

/** Prints a line, once however often it is given. */
export function note(message: string): void {
  if (silent || shown.has(message)) return;
  shown.add(message);
  showStatus('');
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  note(`WARNING: ${message}`);
}

export function fatal(message: string): void {
  showStatus('');
  process.stderr.write(`\nFATAL: ${printable(message)}\n`);
}
