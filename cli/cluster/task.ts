// One task of a job until its part is there: when it must be given time, and when it is lost.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from './slurm-commands.js';

export const partName = (task: number | string): string => `${task}.part`;
export const logName = (task: number | string): string => `${task}.log`;

/** An NFS client trusts its listing of a folder for up to 60 s (`acdirmax` in nfs(5)). */
const PART_DELAY_MS = 65_000;
/** How long a controller that answers again may still have an earlier submission in its backlog. */
const SUBMISSION_DELAY_MS = 15_000;

/** From JOB STATE CODES in squeue(1). */
const FAILED = /^(BOOT_FAIL|CANCELLED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;
const OVER = /^(COMPLETED|REVOKED)$/;

const isQueued = ({ state }: Entry): boolean => !FAILED.test(state) && !OVER.test(state);

export class Task {
  readonly number: number;
  readonly logPath: string;
  attempts = 0;
  /** Its entry, if it is in the queue. */
  queued?: Entry;
  /** It is `unconfirmed` from an sbatch that gave no answer until Slurm shows it. */
  #stage: 'idle' | 'unconfirmed' | 'submitted' = 'idle';
  /** When to stop waiting for a task that the queue does not show. */
  #deadline?: number;
  /** What was there before this attempt, and so tells nothing of it. */
  #earlier: { arrays: Set<string>; log?: string } = { arrays: new Set() };
  #entries: Entry[] = [];

  constructor(folder: string, number: number) {
    this.number = number;
    this.logPath = join(folder, logName(number));
  }

  /** Nothing more will come of it, unless it is submitted. */
  get isIdle(): boolean {
    return this.#stage === 'idle';
  }

  get isUnconfirmed(): boolean {
    return this.#stage === 'unconfirmed';
  }

  get deadline(): number {
    return this.#deadline ?? Infinity;
  }

  /** Undefined if it has none. */
  readLog(): string | undefined {
    try {
      return readFileSync(this.logPath, 'utf8');
    } catch {
      return undefined;
    }
  }

  /** Call it before sbatch, which may start the task before it returns. */
  prepare(): void {
    const ended = this.#entries.filter((entry) => !isQueued(entry));
    this.#earlier = { arrays: new Set(ended.map(({ array }) => array)), log: this.readLog() };
  }

  submitted(isConfirmed: boolean): void {
    this.#stage = isConfirmed ? 'submitted' : 'unconfirmed';
    if (isConfirmed) this.attempts++;
  }

  giveUpAttempt(): void {
    this.#stage = 'idle';
    this.#deadline = undefined;
  }

  /** Takes what Slurm said of the task at the time `now`, after which no part was found. */
  observe(entries: Entry[], now: number): void {
    this.#entries = entries;
    this.queued = entries.find(isQueued);
    const current = entries.filter(({ array }) => !this.#earlier.arrays.has(array));
    if (this.queued || (this.isUnconfirmed && (current.length > 0 || this.#newLog() !== undefined))) {
      // An idle task that is in the queue was left there by an earlier run.
      if (this.isIdle) this.prepare();
      if (this.#stage !== 'submitted') this.submitted(true);
      this.#deadline = undefined;
    }
    if (this.queued || this.isIdle) return;
    this.#deadline ??= now + (this.isUnconfirmed ? SUBMISSION_DELAY_MS : PART_DELAY_MS);
    if (now >= this.#deadline || (!this.isUnconfirmed && this.#hasFailed(current))) this.giveUpAttempt();
  }

  #hasFailed(current: Entry[]): boolean {
    if (current.length > 0) return current.every(({ state }) => FAILED.test(state));
    return /^FATAL: /m.test(this.#newLog() ?? '');
  }

  /** What this attempt has logged; undefined if the log shows no trace of it. */
  #newLog(): string | undefined {
    const log = this.readLog();
    return log === this.#earlier.log ? undefined : log?.slice(this.#earlier.log?.length);
  }
}
