// How many threads the process may keep busy. Node 20 counts the processors that it may run on, but containers and
// schedulers often grant a share of their time instead, or only state a number.
import { availableParallelism } from 'node:os';
import { processorQuota } from './control-groups.js';

/** Where Slurm, Grid Engine, LSF, PBS Pro and Torque state a job's processors. */
const ALLOTMENTS = ['SLURM_CPUS_PER_TASK', 'NSLOTS', 'LSB_DJOB_NUMPROC', 'NCPUS', 'PBS_NUM_PPN'];

let quota: number | undefined;

/** One thread for each processor, within the cgroup's quota and what a scheduler has allotted to the job. */
export function defaultThreadCount(): number {
  quota ??= processorQuota();
  const allotted = ALLOTMENTS.map((name) => Number.parseInt(process.env[name] ?? '', 10)).find((count) => count > 0);
  return Math.min(availableParallelism(), Math.ceil(quota), allotted ?? Infinity);
}
