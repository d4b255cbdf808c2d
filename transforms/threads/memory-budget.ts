// How much memory a library may take by default, so that a job with little of it is not killed.
import { memoryQuota } from './control-groups.js';

const MIB = 2 ** 20;
const USUAL_BUDGET = 1024 * MIB;
const LEAST_BUDGET = 16 * MIB;
/** What Node and a few workers take before any model is read. */
const BASE_BYTES = 192 * MIB;

/** Slurm states megabytes, for the node or for each processor; 0 means the whole node. */
function slurmAllotment(environment: NodeJS.ProcessEnv): number {
  const processors = Number(environment.SLURM_CPUS_ON_NODE) || Number(environment.SLURM_CPUS_PER_TASK) || 1;
  const megabytes = Number(environment.SLURM_MEM_PER_NODE ?? Number(environment.SLURM_MEM_PER_CPU) * processors);
  return megabytes > 0 ? megabytes * MIB : Infinity;
}

/** In bytes: 1 GB, or less within a cgroup's or Slurm's limit. Half of the room is left for targets and hits. */
export function defaultMemoryBudget(environment = process.env, quota = memoryQuota()): number {
  const room = Math.min(quota, slurmAllotment(environment)) - BASE_BYTES;
  return Math.min(USUAL_BUDGET, Math.max(LEAST_BUDGET, Math.floor(room / 2)));
}
