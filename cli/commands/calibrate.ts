// hmmstream calibrate: fits each model's distribution of random scores, and saves it in the model file.
import { HmmstreamError } from '../../lib/base/errors.js';
import { fixed } from '../../lib/base/numbers.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import { describeFit, describeFitHistogram } from '../../lib/hmmer2/report/fit.js';
import type { Fit } from '../../lib/hmmer2/statistics/gumbel-fit.js';
import { LONGEST_SAMPLE, SAMPLE_DEFAULTS } from '../../lib/hmmer2/statistics/random-sequences.js';
import type { Model } from '../../lib/model/model.js';
import { clockSeed, SEED_RANGE } from '../../lib/statistics/random.js';
import { calibrateModels } from '../../transforms/models/calibrate-models.js';
import { mapInTurn } from '../../transforms/core/map-in-turn.js';
import { CLUSTER_FLAGS, usesCluster } from '../cluster/flags.js';
import { defineCommand } from '../flags/command.js';
import { extension, integer, outputFile, real, usageError } from '../flags/flags.js';
import { openModelFiles } from '../files/libraries.js';
import { modelWriter } from '../files/model-files.js';
import { STANDARD_STREAM } from '../files/output.js';
import { commandLine, screenFor, withSideFile } from '../files/screen.js';
import { sizeOf } from '../files/sources.js';
import { PVM_FLAG, THREAD_FLAGS, threadCount } from '../flags/threads.js';

const TITLE = 'hmmcalibrate -- calibrate HMM search statistics';
const LABEL_WIDTH = 26;

function checkRewritable(file: string): void {
  if (file === STANDARD_STREAM) return;
  if (sizeOf(file) === undefined) {
    const reason = 'a pipe cannot be rewritten; "-" reads standard input and writes standard output';
    throw new HmmstreamError('usage', reason, { file });
  }
}

export const command = defineCommand({
  title: TITLE,
  operands: ['<models>'],
  example: '--seed 1 globin.hmm',
  groups: {
    'Random sequences': {
      '--num': integer(`how many for each model (default: ${SAMPLE_DEFAULTS.count})`, { min: 1 }),
      '--mean': real(`their mean length (default: ${SAMPLE_DEFAULTS.meanLength})`, { min: 1, max: LONGEST_SAMPLE }),
      '--sd': real(`its standard deviation (default: ${SAMPLE_DEFAULTS.lengthDeviation})`, {
        min: 0, max: LONGEST_SAMPLE,
      }),
      '--fixed': integer('give them all this length', { min: 0, max: LONGEST_SAMPLE }),
      '--seed': integer('seed the random numbers (default: the time)', SEED_RANGE),
    },
    Output: { '--histfile': outputFile('save the histograms of scores in this file') },
    Resources: { ...THREAD_FLAGS, '--pvm': PVM_FLAG },
    Cluster: { ...CLUSTER_FLAGS, '-o': extension(outputFile('write the part of --shard to this file')) },
  },
  async run(flags, invocation) {
    const [path] = flags.operands;
    const histogramPath = flags.get('--histfile');
    const options = {
      count: flags.get('--num') ?? SAMPLE_DEFAULTS.count,
      meanLength: flags.get('--mean') ?? SAMPLE_DEFAULTS.meanLength,
      lengthDeviation: flags.get('--sd') ?? SAMPLE_DEFAULTS.lengthDeviation,
      fixedLength: flags.get('--fixed') || undefined,
      seed: flags.get('--seed') ?? clockSeed(),
      threads: threadCount(flags.get('--cpu')),
      command: commandLine(invocation),
    };
    if (flags.has('--work-dir') && !flags.has('--slurm')) throw usageError('--work-dir needs --slurm');
    const cluster = usesCluster(flags) ? await import('../cluster/calibrate.js') : undefined;
    const shard = flags.get('--shard');
    if (shard) return cluster?.calibrateShard(flags, shard, invocation.program, options);
    if (flags.has('-o')) throw usageError('-o needs --shard; calibrate rewrites the model file');
    const say = screenFor([path, histogramPath]);
    checkRewritable(path);
    const write = await modelWriter(path, { existing: 'rewrite' });
    const slurm = await cluster?.prepareCalibration(flags, options.seed);

    const unlessFixed = (value: number): string | undefined => (options.fixedLength ? undefined : fixed(value, 0));
    say(`${preamble(TITLE, LABEL_WIDTH, [
      ['HMM file:', path],
      ['Length fixed to:', options.fixedLength],
      ['Length distribution mean:', unlessFixed(options.meanLength)],
      ['Length distribution s.d.:', unlessFixed(options.lengthDeviation)],
      ['Number of samples:', options.count],
      ['random seed:', slurm?.seed ?? options.seed],
      ['histogram(s) saved to:', histogramPath ?? '[not saved]'],
      ['POSIX threads:', options.threads || undefined],
    ])}\n`);
    await withSideFile(histogramPath, async (saveHistogram) => {
      const fits: Fit[] = [];
      const report = async (model: Model): Promise<Model> => {
        const fit = fits.shift() as Fit;
        say(describeFit(fit));
        await saveHistogram?.([describeFitHistogram(fit)]);
        return model;
      };
      const onFit = (fit: Fit): number => fits.push(fit);
      if (slurm) await write(await slurm.run(options.command, onFit), mapInTurn(report));
      else await write(openModelFiles([path]), calibrateModels({ ...options, onFit }), mapInTurn(report));
    });
    slurm?.discard();
  },
});
