// The hidden files that a run keeps beside an output: drafts and locks. Each is named after its run, as
// .OUTPUT.MACHINE-PID-RANDOM.KIND, so that a later run can tell whether it is still in use, and remove it if not.
import { closeSync, futimesSync, lstatSync, openSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { readSystemFile } from '../../lib/base/system-file.js';
import { onInterrupt } from '../process/signals.js';

export interface RunFile {
  path: string;
  /** Open for reading and appending. */
  descriptor: number;
  /** Closes it, and removes it unless it has been renamed. */
  discard(): void;
}

type Kind = 'tmp' | 'lock';

/** A process on another machine cannot be asked after, so a run shows that it lives by touching its files. */
const HEARTBEAT_MS = 30_000;
const LONGEST_SILENCE_MS = 10 * 60_000;
const LOCK_PAUSE_MS = { first: 10, longest: 1000 };
/** Keeps the whole name within 255 bytes. */
const LONGEST_STEM = 50;

const stemOf = (output: string): string => `.${Array.from(basename(output)).slice(0, LONGEST_STEM).join('')}.`;

function ignoringFailure<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Names the set of processes whose numbers mean the same as ours: a container on this host has its own. */
function machine(): string {
  const namespace = ignoringFailure(() => readlinkSync('/proc/self/ns/pid')) ?? '';
  const fold = (hash: number, byte: number): number => (hash * 257 + byte) % (2 ** 44 - 17);
  return Buffer.from(hostname() + namespace).reduce(fold, 0).toString(16);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
  const isZombie = /^State:\s+Z/m.test(readSystemFile(`/proc/${pid}/status`));
  return !isZombie;
}

function isAbandoned(path: string, run: string): boolean {
  const [place, pid] = run.split('-');
  if (place === machine() && !isRunning(Number(pid))) return true;
  return Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > LONGEST_SILENCE_MS;
}

/** Removes the files of one kind that dead runs left beside `output`, and gives the paths of those in use. */
function sweep(output: string, kind: Kind): string[] {
  const stem = stemOf(output);
  return readdirSync(dirname(output)).filter((name) => name.startsWith(stem)).flatMap((name) => {
    const [, run, suffix] = /^([\da-f]+(?:-[\da-f]+){2,4})\.(\w+)$/.exec(name.slice(stem.length)) ?? [];
    const path = join(dirname(output), name);
    if (suffix !== kind) return [];
    if (!isAbandoned(path, run)) return [path];
    ignoringFailure(() => rmSync(path));
    return [];
  });
}

export function clearDeadDrafts(output: string): void {
  ignoringFailure(() => sweep(output, 'tmp'));
}

export function createRunFile(output: string, kind: Kind, mode: number): RunFile {
  const run = [machine(), process.pid, Math.floor(Math.random() * 2 ** 32).toString(16)].join('-');
  const path = join(dirname(output), `${stemOf(output)}${run}.${kind}`);
  const remove = (): void => ignoringFailure(() => rmSync(path));
  const release = onInterrupt(remove);
  try {
    const descriptor = openSync(path, 'ax+', mode);
    const touch = (): void => ignoringFailure(() => futimesSync(descriptor, new Date(), new Date()));
    const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
    const discard = (): void => {
      clearInterval(heartbeat);
      closeSync(descriptor);
      remove();
      release();
    };
    return { path, descriptor, discard };
  } catch (error) {
    release();
    throw error;
  }
}

/**
 * Waits until no other run holds `output`. Node has no flock(2), so each contender puts down a file of its own, and
 * has the lock if it then sees no other. No name is used twice, so removing a dead run's file can never free a live
 * run's lock. Gives nothing if the folder allows no lock.
 */
export async function lock(output: string): Promise<RunFile | undefined> {
  for (let pause = LOCK_PAUSE_MS.first; ; pause = Math.min(2 * pause, LOCK_PAUSE_MS.longest)) {
    const own = ignoringFailure(() => createRunFile(output, 'lock', 0o600));
    const contenders = own && ignoringFailure(() => sweep(output, 'lock'));
    if (contenders?.every((path) => path === own?.path)) return own;
    own?.discard();
    if (!contenders) return undefined;
    await new Promise((resume) => setTimeout(resume, Math.random() * pause));
  }
}
