// The flags that spread a command over machines. What they do is loaded only when one is given.
import type { Shard } from '../../lib/sharding/part.js';
import { extension, type Flag, type FlagTable, integer, type ParsedFlags, text, usageError } from '../flags/flags.js';

const SHARD: Flag<Shard> = {
  help: 'do share I of N, and write a part for hmmstream merge',
  placeholder: 'I/N',
  parse(value) {
    const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(value)?.slice(1).map(Number) ?? [];
    if (!(index >= 1 && index <= count)) throw new RangeError('I/N with I from 1 to N, such as 3/10');
    return { index, count };
  },
};

/** The sbatch options that would hide the tasks or their logs from the command that waits for them. */
const RESERVED = ['array', 'job-name', 'output', 'error', 'chdir', 'wait', 'wrap', 'test-only', 'clusters'];

const SBATCH_OPTION: Flag<string> = {
  help: 'pass one option to sbatch, such as --sbatch --time=2:00:00; may be repeated',
  placeholder: 's',
  parse(value) {
    const name = /^--([a-z][a-z-]*)(=|$)/.exec(value)?.[1];
    if (name === undefined) throw new RangeError('one long option of sbatch, such as --partition=short');
    if (RESERVED.some((reserved) => reserved.startsWith(name))) throw usageError(`--sbatch cannot pass --${name}`);
    return value;
  },
};

export const CLUSTER_FLAGS = {
  '--shard': extension(SHARD),
  '--slurm': extension(integer('run as a Slurm job array of n tasks, wait, and merge', { min: 1, max: 1_000_000 })),
  '--sbatch': extension(SBATCH_OPTION),
  '--work-dir': extension(text('dir', 'keep finished parts here, to resume from (for --slurm: hmmstream-work)')),
};

export type ClusterFlags = ParsedFlags<typeof CLUSTER_FLAGS>;

/** Whether the command is to be spread. It fails if the flags do not fit together. */
export function usesCluster(flags: ClusterFlags): boolean {
  if (flags.has('--shard') && flags.has('--slurm')) throw usageError('--slurm makes its own shards; leave out --shard');
  if (flags.has('--sbatch') && !flags.has('--slurm')) throw usageError('--sbatch needs --slurm');
  if (flags.has('--work-dir') && flags.has('--shard')) {
    throw usageError('--shard writes one part; leave out --work-dir');
  }
  return flags.has('--shard') || flags.has('--slurm');
}

/** The flags that were given, as words again, without the named ones and those of the cluster. */
export function wordsWithout({ given }: Pick<ParsedFlags<FlagTable>, 'given'>, names: readonly string[]): string[] {
  return given.filter(({ name }) => !names.includes(name) && !(name in CLUSTER_FLAGS))
    .flatMap(({ name, text: value }) => (value === undefined ? [name] : [name, value]));
}
