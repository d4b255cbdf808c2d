// calibrate over several machines: one share of a library, or all of them through Slurm.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { CalibrationJob, Shard } from '../../lib/sharding/part.js';
import type { CalibrateModelsOptions } from '../../transforms/models/calibrate-models.js';
import { calibratedModels, calibrationShardStages } from '../../transforms/search/sharding/calibration-parts.js';
import { openParts } from '../../transforms/search/sharding/part-set.js';
import { type Flag, type ParsedFlags, usageError } from '../flags/flags.js';
import { openModelFiles } from '../files/libraries.js';
import { withOutput } from '../files/output.js';
import { commandLine } from '../files/screen.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { type CLUSTER_FLAGS, wordsWithout } from './flags.js';
import { prepareJob, sharedPaths } from './job.js';

type OwnFlags = { '--seed': Flag<number>; '--histfile': Flag<string>; '-o': Flag<string> };
type Flags = ParsedFlags<typeof CLUSTER_FLAGS & typeof THREAD_FLAGS & OwnFlags>;

const SEED_FILE = 'seed';

/** Writes a part, and leaves the library as it is. */
export async function calibrateShard(
  flags: Flags, shard: Shard, program: string, options: CalibrateModelsOptions,
): Promise<void> {
  if (!flags.has('--seed')) throw usageError('--shard needs --seed, the same for every shard');
  if (flags.has('--histfile')) throw usageError('--histfile cannot go with --shard');
  const { count, meanLength, lengthDeviation, fixedLength, seed, threads } = options;
  const command = commandLine({ program, words: [...wordsWithout(flags, ['-o']), ...flags.operands] });
  const job: CalibrationJob = {
    kind: 'calibration', shard, inputs: [], options: { count, meanLength, lengthDeviation, fixedLength, seed },
    names: { command },
  };
  await withOutput(flags.get('-o'), (sink) =>
    pipeline([openModelFiles([flags.operands[0]]), ...calibrationShardStages(job, { threads }), sink]));
}

export interface SlurmCalibration {
  /** The seed of the first attempt, if this run continues one. */
  seed: number;
  /** Runs the tasks, and gives the calibrated models. */
  run(command: string, onFit: CalibrateModelsOptions['onFit']): Promise<Readable>;
  /** Removes the parts, which are of no use once the library has been rewritten. */
  discard(): void;
}

export async function prepareCalibration(flags: Flags, proposedSeed: number): Promise<SlurmCalibration> {
  const inputs = sharedPaths(flags.operands);
  const words = ['calibrate', ...wordsWithout(flags, ['--histfile', '--cpu', '--quiet'])];
  const job = await prepareJob(flags, inputs, words);
  const seedPath = join(job.folder, SEED_FILE);
  if (!existsSync(seedPath)) await job.save(SEED_FILE, [`${proposedSeed}\n`]);
  const seed = Number(readFileSync(seedPath, 'utf8'));
  return {
    seed,
    async run(command, onFit) {
      const parts = await openParts(await job.run([...words, '--seed', String(seed)], inputs));
      return Readable.from(calibratedModels(parts, command, onFit));
    },
    discard: () => rmSync(job.folder, { recursive: true, force: true }),
  };
}
