// Runs the tasks of a job on Slurm, until each has left its part or failed too often.
// The job's name, not its number, finds its tasks, so a second run adopts those that a killed run left in the queue.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HmmstreamError } from '../../lib/base/errors.js';
import { openPart } from '../../transforms/search/sharding/part-set.js';
import { note, showStatus, warn } from '../process/messages.js';
import { onInterrupt } from '../process/signals.js';
import { cancel, type Entry, listTasks, NoAnswer, submit } from './slurm-commands.js';
import { logName, partName, Task } from './task.js';

export interface ArrayJob {
  name: string;
  folder: string;
  count: number;
  script: string;
  sbatchOptions: string[];
}

const MOST_ATTEMPTS = 3;
/** The pause between looks at the queue is this share of the time since the last submission, within the two limits. */
const PAUSE = { share: 0.1, leastMs: 500, mostMs: 30_000 };
/** How long the controller may stay out of reach, as while it restarts. */
const LONGEST_OUTAGE_MS = 10 * 60_000;
/** The states and reasons of a task that waits for a person, not for its turn. */
const HELD = /held|hold|SPECIAL_EXIT|DependencyNeverSatisfied|BadConstraints|Partition(Config|\w+Limit)/i;

/** Ascending tasks as Slurm takes them: `1-3,7`. */
function asRanges(tasks: Task[]): string {
  return tasks.map(({ number }, at) => {
    if (tasks[at - 1]?.number !== number - 1) return `,${number}`;
    return tasks[at + 1]?.number === number + 1 ? '' : `-${number}`;
  }).join('').slice(1);
}

const describe = (tasks: Task[]): string => `${tasks.length === 1 ? 'task' : 'tasks'} ${asRanges(tasks)}`;

/**
 * Slurm's own messages, such as that of a time limit, go to the log that the script writes.
 * In Slurm's patterns % is special, and a backslash turns every replacement off.
 */
function logPattern(folder: string): string {
  return folder.includes('\\') ? '/dev/null' : join(folder.replaceAll('%', '%%'), logName('%a'));
}

function failure({ count }: ArrayJob, [task, ...others]: Task[]): HmmstreamError {
  const log = task.readLog();
  const lastWords = log === undefined
    ? 'it was never written; can the nodes reach that folder?'
    : `it ends with "${log.trim().split('\n').at(-1)}"`;
  const also = others.length > 0 ? `, and so did ${asRanges(others)}` : '';
  const reason = `task ${task.number} of ${count} failed ${MOST_ATTEMPTS} times${also}`;
  return new HmmstreamError('worker', `${reason}. Its log is ${task.logPath}; ${lastWords}`);
}

class Supervisor {
  readonly #job: ArrayJob;
  /** Those that have left no part yet. */
  #tasks: Task[];
  #hasSeenQueue = false;
  #submittedAt = Date.now();
  readonly #failingSince = new Map<'squeue' | 'sbatch', number>();

  constructor(job: ArrayJob) {
    this.#job = job;
    this.#tasks = Array.from({ length: job.count }, (_, at) => new Task(job.folder, at + 1));
  }

  async run(): Promise<void> {
    const { count, folder } = this.#job;
    for (let isFirstLook = true; ; isFirstLook = false) {
      // The queue is read before the folder, so a task that ends between the two is not taken for lost.
      const now = Date.now();
      const entries = this.#readQueue();
      await this.#collectParts();
      const done = count - this.#tasks.length;
      if (isFirstLook && done > 0) note(`Reusing ${done} of ${count} parts in ${folder}`);
      if (done === count) return;
      if (entries) this.#actOn(entries, now);
      const nextDeadline = this.#tasks.reduce((first, { deadline }) => Math.min(first, deadline), Infinity);
      const waited = now - this.#submittedAt;
      const pause = Math.min(PAUSE.share * waited, PAUSE.mostMs, entries ? nextDeadline - now : Infinity);
      await sleep(Math.max(pause, PAUSE.leastMs));
    }
  }

  /** Warns of a call that is to be made again, unless it has failed for too long. */
  #endure(program: 'squeue' | 'sbatch', { message }: Error): void {
    const since = this.#failingSince.get(program) ?? Date.now();
    this.#failingSince.set(program, since);
    if (Date.now() - since > LONGEST_OUTAGE_MS) {
      throw new HmmstreamError('worker', `${message}. No task was cancelled; run the command again to go on with them`);
    }
    warn(`${message}; trying again`);
  }

  #readQueue(): Entry[] | undefined {
    try {
      const entries = listTasks(this.#job.name);
      this.#hasSeenQueue = true;
      this.#failingSince.delete('squeue');
      return entries;
    } catch (error) {
      if (!this.#hasSeenQueue && !(error instanceof NoAnswer)) throw error;
      this.#endure('squeue', error as Error);
      return undefined;
    }
  }

  async #collectParts(): Promise<void> {
    const files = new Set(readdirSync(this.#job.folder));
    const unfinished = [];
    for (const task of this.#tasks) {
      if (!files.has(partName(task.number)) || !await this.#hasWholePart(task)) unfinished.push(task);
    }
    this.#tasks = unfinished;
  }

  /** A damaged part is removed. */
  async #hasWholePart(task: Task): Promise<boolean> {
    const path = join(this.#job.folder, partName(task.number));
    try {
      await openPart(path);
      return true;
    } catch (error) {
      const { kind, cause = error } = error as HmmstreamError;
      // NFS may list a file before it can open it.
      if (['ENOENT', 'ESTALE'].includes((cause as NodeJS.ErrnoException).code ?? '')) return false;
      if (kind !== 'format') throw error;
      warn(`${path} is damaged, and will be made again`);
      rmSync(path);
      if (!task.queued) task.giveUpAttempt();
      return false;
    }
  }

  #actOn(entries: Entry[], now: number): void {
    const entriesOf = new Map(this.#tasks.map(({ number }) => [number, [] as Entry[]]));
    for (const entry of entries) entriesOf.get(entry.task)?.push(entry);
    for (const task of this.#tasks) task.observe(entriesOf.get(task.number) ?? [], now);

    const failed = this.#tasks.filter(({ isIdle, attempts }) => isIdle && attempts >= MOST_ATTEMPTS);
    if (failed.length === this.#tasks.length) throw failure(this.#job, failed);
    const due = this.#tasks.filter(({ isIdle, attempts }) => isIdle && attempts < MOST_ATTEMPTS);
    if (due.length > 0) this.#submit(due);
    else if (!this.#tasks.some(({ isUnconfirmed }) => isUnconfirmed)) this.#failingSince.delete('sbatch');
    this.#warnOfHeld();
    const { count } = this.#job;
    const running = this.#tasks.filter(({ queued }) => queued?.state === 'RUNNING').length;
    const failures = failed.length > 0 ? `, ${failed.length} failed` : '';
    showStatus(`${count - this.#tasks.length} of ${count} tasks done, ${running} running${failures}`);
  }

  #submit(tasks: Task[]): void {
    const { name, folder, script, sbatchOptions } = this.#job;
    const retried = tasks.filter(({ attempts }) => attempts > 0);
    if (retried.length > 0) warn(`no part came from task ${asRanges(retried)}; trying again (logs: ${folder})`);
    for (const task of tasks) task.prepare();
    try {
      const array = submit(name, [
        ...sbatchOptions, `--array=${asRanges(tasks)}`, `--chdir=${folder}`, `--output=${logPattern(folder)}`,
        '--open-mode=append',
      ], script);
      for (const task of tasks) task.submitted(true);
      this.#submittedAt = Date.now();
      this.#failingSince.delete('sbatch');
      note(`Submitted Slurm job ${array} for ${describe(tasks)}`);
    } catch (error) {
      // Other tasks are given all the time to finish, which also cures a refusal for having too many.
      const hasOthers = this.#tasks.some(({ isIdle }) => !isIdle);
      if (hasOthers) this.#failingSince.delete('sbatch');
      if (error instanceof NoAnswer) {
        for (const task of tasks) task.submitted(false);
        this.#submittedAt = Date.now();
      } else if (!hasOthers) {
        throw error;
      }
      this.#endure('sbatch', error as Error);
    }
  }

  #warnOfHeld(): void {
    const held = this.#tasks.filter(({ queued }) => queued && HELD.test(`${queued.state} ${queued.reason}`));
    if (held.length === 0) return;
    const { state, reason, array } = held[0].queued as Entry;
    const why = HELD.test(reason) ? reason : state;
    warn(`${describe(held)} will not start while held (${why}); see scontrol show job ${array}, and scontrol release`);
  }
}

/** Returns when every part is in the folder. Only a signal cancels tasks: after a failure, a rerun adopts them. */
export async function runArray(job: ArrayJob): Promise<void> {
  const cancelAll = (): void => {
    try {
      cancel(job.name);
    } catch (error) {
      warn(`${(error as Error).message}; scancel --name=${job.name} ends the tasks`);
    }
  };
  const release = onInterrupt(cancelAll);
  try {
    await new Supervisor(job).run();
  } finally {
    release();
    showStatus('');
  }
  // A task that was killed outright leaves the draft of its part.
  const drafts = readdirSync(job.folder).filter((file) => /^\.\d+\.part\..*\.tmp$/.test(file));
  for (const draft of drafts) rmSync(join(job.folder, draft), { force: true });
}
