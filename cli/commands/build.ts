// hmmstream build: makes a model from each alignment in a file.
import type { Duplex } from 'node:stream';
import type { Alignment } from '../../lib/alignment/alignment.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { formatTitle } from '../../lib/formats/alignment/formats.js';
import { type Build, ModelBuilder } from '../../lib/hmmer2/building/builder.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import { describeAlignment, describeBuild, describeSettings, formatCounts } from '../../lib/hmmer2/report/build-log.js';
import { describeFit } from '../../lib/hmmer2/report/fit.js';
import type { Model } from '../../lib/model/model.js';
import { calibrateModels } from '../../transforms/models/calibrate-models.js';
import { drive } from '../../transforms/core/drive.js';
import { mapInTurn } from '../../transforms/core/map-in-turn.js';
import { readAlignments } from '../../transforms/alignments/read-alignments.js';
import { PathAlignment } from '../../transforms/alignments/path-alignment.js';
import { defineCommand, type Invocation } from '../flags/command.js';
import { chosenEngine } from '../flags/engine-flag.js';
import { inputName, refuseSharedStandardInput } from '../files/input.js';
import { warn } from '../process/messages.js';
import { type ModelOutputOptions, modelWriter } from '../files/model-files.js';
import { storedFile } from '../files/output.js';
import { refuseOverwrite } from '../files/overwrite.js';
import { commandLine, screenFor, withSideFile } from '../files/screen.js';
import { readFile } from '../files/sources.js';
import { threadCount } from '../flags/threads.js';
import { BUILD_FLAGS, buildOptions, ENGINES_OWN_FLAGS, type Flags, hmmer3BuildOptions } from './build-flags.js';

const TITLE = 'hmmbuild - build a hidden Markov model from an alignment';
const LABEL_WIDTH = 35;

/** The rows as the model reads them. */
function resave({ model, sequences }: Build): Iterable<string> {
  const alignment = new PathAlignment(model, { memoryBudget: Infinity });
  for (const sequence of sequences) alignment.add(sequence);
  return alignment.drain();
}

interface Job {
  flags: Flags;
  invocation: Invocation;
  existing: ModelOutputOptions['existing'];
  say(text: string): void;
}

async function buildHmmer2({ flags, invocation, existing, say }: Job): Promise<void> {
  const [output, input] = flags.operands;
  const files = { counts: flags.get('--cfile'), alignment: flags.get('-o') };
  const file = inputName(input);
  const builder = new ModelBuilder({ ...await buildOptions(flags), file, command: commandLine(invocation) });
  const alignments = readFile(input, () => readAlignments({ file, format: flags.get('--informat'), onWarning: warn }));
  const write = await modelWriter(output, { format: flags.has('--binary') ? 'binary' : 'ascii', existing });

  const heading = ({ format }: Alignment): string => `${preamble(TITLE, LABEL_WIDTH, [
    ['Alignment file:', input],
    ['File format:', format && formatTitle(format)],
    ...describeSettings(builder.settings),
    ['New HMM file:', `${output} ${existing === 'append' ? '[appending]' : ''}`],
    ['Count vectors saved to:', files.counts],
    ['Annotated alignment(s) resaved to:', files.alignment],
  ])}\n`;
  const calibration = (): ReturnType<typeof calibrateModels> => calibrateModels({
    seed: flags.get('--seed'), threads: threadCount(flags.get('--cpu')), onFit: (fit) => say(describeFit(fit)),
  });

  await withSideFile(files.counts, (saveCounts) => withSideFile(files.alignment, (saveAlignment) => {
    let number = 0;
    const building = mapInTurn(async (alignment: Alignment, signal): Promise<Model> => {
      say((number === 0 ? heading(alignment) : '') + describeAlignment(alignment, ++number));
      const build = await drive(builder.build(alignment), signal);
      await saveCounts?.(formatCounts(build, alignment));
      await saveAlignment?.(resave(build));
      for (const text of describeBuild(build, builder.settings, files, flags.has('--verbose'))) say(text);
      return build.model;
    });
    return write(alignments, building, ...flags.has('--calibrate') ? [calibration()] : []);
  }));
}

async function buildHmmer3({ flags, existing, say }: Job): Promise<void> {
  const [output, input] = flags.operands;
  const options = hmmer3BuildOptions(flags);
  const { buildFile } = await import('../hmmer3/building.js');
  const write = await modelWriter(output, { format: 'hmmer3', existing });
  const reader = (file: string): Duplex =>
    readAlignments({ engine: 'hmmer3', file, format: flags.get('--informat'), onWarning: warn });
  await withSideFile(flags.get('-o'), (resave) => buildFile(input, reader, options, { write, say, resave }));
}

const BUILDS = { hmmer2: buildHmmer2, hmmer3: buildHmmer3 };

export const command = defineCommand({
  title: TITLE,
  operands: ['<output>', '<alignments>'],
  example: '--calibrate globin.hmm globins.sto',
  groups: BUILD_FLAGS,
  async run(flags, invocation) {
    const [output, input] = flags.operands;
    const engine = chosenEngine(flags, ENGINES_OWN_FLAGS);
    const resaved = flags.get('-o');
    const say = screenFor([output, flags.get('--cfile'), resaved]);
    refuseSharedStandardInput([input, flags.get('--prior'), flags.get('--null'), flags.get('--pam')]);
    refuseOverwrite(output, input);
    if (!flags.has('-F') && resaved !== undefined && storedFile(resaved)) {
      throw new HmmstreamError('usage', 'the file already exists; -F overwrites it', { file: resaved });
    }
    const existing = flags.has('-A') ? 'append' : flags.has('-F') ? 'replace' : 'refuse';
    await BUILDS[engine]({ flags, invocation, existing, say });
  },
});
