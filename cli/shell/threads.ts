// The flags and the environment variable that choose how work is spread.
import { type Flag, integer, usageError } from './flags.js';

const MOST_THREADS = 1024;

export const THREAD_FLAGS = {
  '--cpu': integer('worker threads; 0 for none (default: HMMER_NCPU, or every processor)', {
    min: 0, max: MOST_THREADS,
  }),
};

export const PVM_FLAG: Flag<never> = {
  help: 'not supported; see --slurm',
  parse: () => {
    throw usageError('--pvm is not supported; use --slurm, or --shard with hmmstream merge (docs/cluster.md)');
  },
};

/** `--cpu`, else HMMER_NCPU; undefined leaves the choice to the library. */
export function threadCount(flag: number | undefined): number | undefined {
  const variable = process.env.HMMER_NCPU;
  if (flag !== undefined || !variable) return flag;
  return Math.min(Math.max(Number.parseInt(variable, 10) || 1, 1), MOST_THREADS);
}
