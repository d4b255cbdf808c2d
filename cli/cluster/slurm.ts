// Runs the tasks of a job through Slurm's own commands, until each has left its part or failed too often.
// The job's name, not its number, finds its tasks, so a second run adopts those that a killed run left in the queue.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HmmstreamError } from '../../lib/base/errors.js';
import { openPart } from '../../transforms/sharding/part-set.js';
import { note, showStatus, warn } from '../shell/messages.js';
import { onInterrupt } from '../shell/signals.js';

export interface ArrayJob {
  name: string;
  folder: string;
  count: number;
  script: string;
  sbatchOptions: string[];
}

const MOST_ATTEMPTS = 3;
/** The pause between looks at the queue is this share of the time waited so far, within the two limits. */
const PAUSE = { share: 0.1, leastMs: 500, mostMs: 30_000 };
/** How long the controller may stay out of reach, as while it restarts. */
const LONGEST_OUTAGE_MS = 10 * 60_000;

export const partName = (task: number | string): string => `${task}.part`;
export const logName = (task: number | string): string => `${task}.log`;

function slurm(program: string, words: string[]): string {
  // Variables such as SQUEUE_STATES would hide tasks, and SBATCH_WAIT would block.
  const env = Object.fromEntries(Object.entries(process.env)
    .filter(([variable]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(variable)));
  const { error, status, stdout, stderr } = spawnSync(program, words, { env, encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw new HmmstreamError('usage', `--slurm cannot run ${program}; is this a Slurm login node?`, {}, error);
  if (status !== 0) throw new HmmstreamError('worker', `${program} failed: ${stderr.trim().replaceAll('\n', '; ')}`);
  return stdout;
}

const ownTasks = ({ name }: ArrayJob): string[] => [`--name=${name}`, `--user=${process.getuid?.()}`];

/** The state of each task that is in the queue. */
function readQueue(job: ArrayJob): Map<number, string> {
  const lines = slurm('squeue', [...ownTasks(job), '--all', '--array', '--noheader', '--format=%K %T']);
  return new Map(Array.from(lines.matchAll(/^(\d+) (\w+)/gm), ([, task, state]) => [Number(task), state]));
}

async function awaitQueue(job: ArrayJob): Promise<Map<number, string>> {
  for (const deadline = Date.now() + LONGEST_OUTAGE_MS; ; await sleep(PAUSE.mostMs)) {
    try {
      return readQueue(job);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      warn(`${(error as Error).message}; trying again`);
    }
  }
}

/** Ascending numbers as Slurm takes them: `1-3,7`. */
function asRanges(tasks: number[]): string {
  return tasks.map((task, at) => {
    if (tasks[at - 1] !== task - 1) return `,${task}`;
    return tasks[at + 1] === task + 1 ? '' : `-${task}`;
  }).join('').slice(1);
}

/**
 * Slurm's own messages, such as that of a time limit, go to the log that the script writes.
 * In Slurm's patterns % is special, and a backslash turns every replacement off.
 */
function logPattern(folder: string): string {
  return folder.includes('\\') ? '/dev/null' : join(folder.replaceAll('%', '%%'), logName('%a'));
}

function submit({ name, folder, script, sbatchOptions }: ArrayJob, tasks: number[]): void {
  const array = asRanges(tasks);
  const id = slurm('sbatch', [
    ...sbatchOptions, '--parsable', `--job-name=${name}`, `--array=${array}`,
    `--chdir=${folder}`, `--output=${logPattern(folder)}`, '--open-mode=append', script,
  ]);
  note(`Submitted Slurm job ${Number.parseInt(id, 10)} for ${tasks.length === 1 ? 'task' : 'tasks'} ${array}`);
}

/** Whether the task has left a whole part. A damaged one is removed. */
function hasFinished({ folder }: ArrayJob, task: number): Promise<boolean> {
  const path = join(folder, partName(task));
  return openPart(path).then(() => true, (error: HmmstreamError) => {
    if (error.kind !== 'format') throw error;
    warn(`${path} is damaged, and will be made again`);
    rmSync(path);
    return false;
  });
}

function failure({ folder, count }: ArrayJob, [task, ...others]: number[]): HmmstreamError {
  const log = join(folder, logName(task));
  const lastWords = existsSync(log)
    ? `it ends with "${readFileSync(log, 'utf8').trim().split('\n').at(-1)}"`
    : 'it was never written; can the nodes reach that folder?';
  const also = others.length > 0 ? `, and so did ${asRanges(others)}` : '';
  const reason = `task ${task} of ${count} failed ${MOST_ATTEMPTS} times${also}. Its log is ${log}; ${lastWords}`;
  return new HmmstreamError('worker', reason);
}

/** Submits each task that has no part and is not in the queue, and returns when none is left to wait for. */
async function supervise(job: ArrayJob): Promise<void> {
  const { folder, count } = job;
  const attempts = new Map(Array.from({ length: count }, (_, at) => [at + 1, 0]));
  const started = Date.now();
  for (let queue = readQueue(job), isFirstLook = true; ; queue = await awaitQueue(job), isFirstLook = false) {
    // The queue is read before the folder, so a task that ends between the two is not taken for lost.
    const files = new Set(readdirSync(folder));
    for (const task of attempts.keys()) {
      if (files.has(partName(task)) && await hasFinished(job, task)) attempts.delete(task);
    }
    const done = count - attempts.size;
    if (isFirstLook && done > 0) note(`Reusing ${done} of ${count} parts in ${folder}`);
    const lost = [...attempts].filter(([task]) => !queue.has(task));
    const due = lost.filter(([, tries]) => tries < MOST_ATTEMPTS);
    if (due.length === 0 && lost.length === attempts.size) break;

    for (const [task, tries] of due) attempts.set(task, tries + 1);
    const retried = due.filter(([, tries]) => tries > 0).map(([task]) => task);
    if (retried.length > 0) warn(`no part came from task ${asRanges(retried)}; trying again (logs: ${folder})`);
    if (due.length > 0) submit(job, due.map(([task]) => task));
    const running = [...queue].filter(([task, state]) => state === 'RUNNING' && attempts.has(task)).length;
    const failed = lost.length - due.length;
    showStatus(`${done} of ${count} tasks done, ${running} running${failed > 0 ? `, ${failed} failed` : ''}`);
    await sleep(Math.min(Math.max(PAUSE.share * (Date.now() - started), PAUSE.leastMs), PAUSE.mostMs));
  }
  if (attempts.size > 0) throw failure(job, [...attempts.keys()]);
}

/** Returns when every part is in the folder. If it fails or is interrupted, it cancels the tasks. */
export async function runArray(job: ArrayJob): Promise<void> {
  const cancel = (): unknown => spawnSync('scancel', ownTasks(job));
  const release = onInterrupt(cancel);
  try {
    await supervise(job);
  } catch (error) {
    cancel();
    throw error;
  } finally {
    release();
    showStatus('');
  }
  // A task that was killed outright leaves the draft of its part.
  const drafts = readdirSync(job.folder).filter((file) => /^\.\d+\.part\..*\.tmp$/.test(file));
  for (const draft of drafts) rmSync(join(job.folder, draft), { force: true });
}
