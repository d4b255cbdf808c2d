// The flags and the environment variable that choose how work is spread.
import { defaultThreadCount } from '../../transforms/threads/thread-count.js';
import { threadsThatFit } from '../process/address-space.js';
import { type Flag, integer, usageError } from './flags.js';

const MOST_THREADS = 1024;

export const THREAD_FLAGS = {
  '--cpu': integer('worker threads; 0 for none (default: HMMER_NCPU, or every processor allotted)', {
    min: 0, max: MOST_THREADS,
  }),
};

export const PVM_FLAG: Flag<never> = {
  help: 'not supported; see --slurm',
  parse: () => {
    throw usageError('--pvm is not supported; use --slurm, or --shard with hmmstream merge (docs/cluster.md)');
  },
};

function threadsByDefault(most: number): number {
  const variable = process.env.HMMER_NCPU;
  if (!variable) return Math.min(defaultThreadCount(), most);
  return Math.min(Math.max(Number.parseInt(variable, 10) || 1, 1), MOST_THREADS);
}

/** `--cpu`, else HMMER_NCPU, else the processors allotted; but no more than `ulimit -v` has room for. */
export function threadCount(flag: number | undefined, mostByDefault = MOST_THREADS): number {
  return Math.min(flag ?? threadsByDefault(mostByDefault), threadsThatFit());
}

/** What `threadCount` will give, judged from a command line that has not been parsed yet. */
export function expectedThreadCount(words: readonly string[]): number {
  const asked = [...words.join('\0').matchAll(/\0--cpu?[=\0](\d+)/g)].at(-1)?.[1];
  return threadCount(asked === undefined ? undefined : Number(asked));
}
