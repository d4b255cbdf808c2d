// A command as a Slurm job: its folder, which is named after all that decides the results, and its script.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../lib/base/errors.js';
import { hashOf } from '../../lib/sharding/part.js';
import { inputState, KEY_DIGITS, makeJobFolder } from '../../transforms/search/resuming/work-folder.js';
import type { ParsedFlags } from '../flags/flags.js';
import { inputName } from '../files/input.js';
import { withOutput } from '../files/output.js';
import { sizeOf } from '../files/sources.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import type { CLUSTER_FLAGS } from './flags.js';
import { runArray } from './slurm.js';
import { logName, partName } from './task.js';

const DEFAULT_WORK_FOLDER = 'hmmstream-work';

/** One word of sh, whatever it holds. */
const quoted = (word: string): string => `'${word.replaceAll('\'', '\'\\\'\'')}'`;

/** The full paths of inputs that the tasks are to read. */
export function sharedPaths(paths: readonly string[]): string[] {
  return paths.map((path) => {
    if (sizeOf(path) !== undefined) return realpathSync(path);
    throw new HmmstreamError('usage', '--slurm needs files that every node can read', { file: inputName(path) });
  });
}

export interface SlurmJob {
  folder: string;
  /** Writes a file in the folder, and gives its path. */
  save(name: string, texts: Iterable<string> | AsyncIterable<Uint8Array>): Promise<string>;
  /** Runs the shards of `hmmstream WORDS OPERANDS`, and gives the paths of their parts. */
  run(words: string[], operands: string[], variables?: Record<string, string>): Promise<string[]>;
}

/** `settings` is everything besides the input files that the parts depend on. */
export async function prepareJob(
  flags: ParsedFlags<typeof CLUSTER_FLAGS & typeof THREAD_FLAGS>, inputs: readonly string[], settings: unknown,
): Promise<SlurmJob> {
  const count = flags.get('--slurm') as number;
  const threads = flags.get('--cpu');
  const state = await inputState(inputs);
  const folder = makeJobFolder(flags.get('--work-dir') ?? DEFAULT_WORK_FOLDER, [count, state, settings]);

  const save: SlurmJob['save'] = async (name, texts) => {
    await withOutput(join(folder, name), (sink) => pipeline(texts, sink));
    return join(folder, name);
  };
  const run: SlurmJob['run'] = async (words, operands, variables = {}) => {
    const task = '"$SLURM_ARRAY_TASK_ID"';
    const command = [
      ...[process.execPath, realpathSync(process.argv[1]), ...words].map(quoted),
      `--cpu ${threads ?? '"${SLURM_CPUS_PER_TASK:-1}"'} --shard ${task}/${count}`,
      `-o ${quoted(folder)}/${partName(task)} --`,
      ...operands.map(quoted),
      `>> ${quoted(folder)}/${logName(task)} 2>&1`,
    ];
    const exports = Object.entries(variables).map(([variable, value]) => `export ${variable}=${quoted(value)}\n`);
    await runArray({
      name: `hmmstream-${hashOf([folder]).slice(0, KEY_DIGITS)}`,
      folder,
      count,
      script: await save('task.sh', ['#!/bin/sh\n', ...exports, `exec ${command.join(' ')}\n`]),
      sbatchOptions: [`--cpus-per-task=${threads || 1}`, ...flags.all('--sbatch')],
    });
    if (await inputState(inputs) !== state) {
      throw new HmmstreamError('io', 'an input changed while the tasks ran; run the command again');
    }
    return Array.from({ length: count }, (_, at) => join(folder, partName(at + 1)));
  };
  return { folder, save, run };
}
