// sbatch, squeue and scancel for the tasks of one job, which are known by the job's name.
// On a busy cluster any call may go unanswered, and may have taken effect all the same.
import { spawnSync } from 'node:child_process';
import { HmmstreamError } from '../../lib/base/errors.js';

/** A task in one of its submissions. */
export interface Entry {
  task: number;
  state: string;
  /** The number of its job array. */
  array: string;
  /** Why it waits. */
  reason: string;
}

/** The controller's answer did not come. */
export class NoAnswer extends HmmstreamError {}

const NO_ANSWER = new RegExp([
  'timed? ?out', 'unable to contact', 'temporarily', 'try again', 'connection', 'communication', 'zero bytes',
  'socket', 'unexpected message', 'standby mode', 'message (send|receive) failure',
].join('|'), 'i');
/** These would hide tasks from squeue, spare them from scancel, block sbatch, or move Slurm's messages. */
const MISLEADING_VARIABLE = /^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ERROR|CLUSTERS)$)/;
const CANCEL_TRIES = 4;

/** A command that hangs for this long is ended. It doubles each time, in case the cluster is only very slow. */
let longestCallMs = 30_000;

function environment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([variable]) => !MISLEADING_VARIABLE.test(variable));
  // Only sbatch reads SBATCH_CLUSTERS, but all three read SLURM_CLUSTERS.
  const { SBATCH_CLUSTERS } = process.env;
  return { ...Object.fromEntries(kept), ...SBATCH_CLUSTERS && { SLURM_CLUSTERS: SBATCH_CLUSTERS } };
}

/** Synchronous, so that the cancelling that follows a signal cannot overtake a submission. */
function call(program: string, words: string[]): string {
  const { error, status, signal, stdout, stderr } = spawnSync(program, words, {
    env: environment(), encoding: 'utf8', maxBuffer: Infinity, timeout: longestCallMs, killSignal: 'SIGKILL',
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ETIMEDOUT') longestCallMs *= 2;
  if (code === 'ETIMEDOUT' || code === 'EAGAIN' || signal) throw new NoAnswer('worker', `${program} gave no answer`);
  if (error) throw new HmmstreamError('usage', `--slurm cannot run ${program}; is this a Slurm login node?`, {}, error);
  if (status === 0) return stdout;
  const Failure = NO_ANSWER.test(stderr) ? NoAnswer : HmmstreamError;
  throw new Failure('worker', `${program} failed: ${stderr.trim().replaceAll('\n', '; ')}`);
}

const ownTasks = (name: string): string[] => [`--name=${name}`, `--user=${process.getuid?.()}`];

/** Gives the number of the job array. */
export function submit(name: string, options: string[], script: string): number {
  const answer = call('sbatch', [...options, '--parsable', `--job-name=${name}`, script]);
  return Number(/^\d+(?=;|$)/m.exec(answer)?.[0]);
}

/** Also those that have ended, for as long as Slurm remembers them: five minutes by default. */
export function listTasks(name: string): Entry[] {
  const options = ['--all', '--array', '--states=all', '--noheader', '--format=%K %T %F %r'];
  const lines = call('squeue', [...ownTasks(name), ...options]).matchAll(/^(\d+) (\w+) ?(\d*) ?(.*)/gm);
  return Array.from(lines, ([, task, state, array, reason]) => ({ task: Number(task), state, array, reason }));
}

export function cancel(name: string, triesLeft = CANCEL_TRIES): void {
  try {
    call('scancel', ownTasks(name));
  } catch (error) {
    if (triesLeft === 1) throw error;
    cancel(name, triesLeft - 1);
  }
}
