// HMMER 3's hmmemit: sequences drawn from models, or their consensus.
import { pipeline } from 'node:stream/promises';
import { hmmer3FastaRecord } from '../../../lib/formats/alignment/a2m.js';
import type { TracedSequence } from '../../../lib/alignment/layout.js';
import { consensusSequence } from '../../../lib/hmmer3/emitting/consensus.js';
import { Emitter } from '../../../lib/hmmer3/emitting/samples.js';
import { arbitrarySeed, seededDraws } from '../../../lib/hmmer3/scoring/random.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Hmmer3Model, Model } from '../../../lib/model/model.js';
import { PathAlignment } from '../../../transforms/alignments/path-alignment.js';
import { createStage } from '../../../transforms/core/stage.js';
import { openModels } from '../../files/libraries.js';
import { withOutput } from '../../files/output.js';
import type { FlagsOf } from '../../flags/command.js';
import { type Flag, integer, outputFile, real, toggle } from '../../flags/flags.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

const ONE_KIND = { excludes: ['-a', '-c', '-C', '-p'] };
const mode = (help: string): Flag<true> =>
  option(toggle(help), { needs: '-p', excludes: ['--local', '--unilocal', '--glocal', '--uniglocal'] });
const least = (what: string): Flag<number> =>
  option(real(`least probability of ${what} (default: 0)`, { min: 0, max: 1 }), { needs: '-C' });

const GROUPS = {
  'What to write': {
    '-N': option(integer('samples of each model (default: 1)', { min: 1 }), { excludes: ['-c', '-C'] }),
    '-a': option(toggle('write the samples as a Stockholm alignment'), ONE_KIND),
    '-p': option(toggle('sample the search profile, with flanks, and not the core model'), ONE_KIND),
    '-c': option(toggle('write the consensus'), ONE_KIND),
    '-C': option(toggle('write the consensus, with case that shows conservation'), ONE_KIND),
    '-o': outputFile('write to this file'),
    '--seed': integer('seed of the random numbers (default: 0, an arbitrary one)', { min: 0 }),
  },
  'With -p': {
    '-L': option(integer('mean number of residues outside the domains (default: 400)', { min: 0 }), { needs: '-p' }),
    '--local': mode('any number of domains, or pieces of them (the default)'),
    '--unilocal': mode('one domain, or a piece'),
    '--glocal': mode('any number of whole domains'),
    '--uniglocal': mode('one whole domain'),
  },
  'With -C': { '--minl': least('a residue that is shown'), '--minu': least('a residue in upper case') },
};

function* sequencesOf(
  model: Hmmer3Model, flags: FlagsOf<typeof GROUPS>, draw: () => number,
): Generator<TracedSequence> {
  if (flags.last('-c', '-C')) {
    const shading = flags.get('-C') && { shown: flags.get('--minl') ?? 0, upperCase: flags.get('--minu') ?? 0 };
    return yield { name: `${model.name}-consensus`, residues: consensusSequence(model.hmmer3, shading) };
  }
  const emitter = new Emitter(model, draw);
  const shape = flags.get('-p') && {
    isLocal: !flags.last('--glocal', '--uniglocal'),
    isMultihit: !flags.last('--unilocal', '--uniglocal'),
    length: flags.get('-L') ?? 400,
  };
  for (let number = 1, count = flags.get('-N') ?? 1; number <= count; number++) {
    yield { name: `${model.name}-sample${number}`, ...shape ? emitter.profileSample(shape) : emitter.coreSample() };
  }
}

export const command = defineProgram({
  name: 'hmmemit',
  purpose: 'sample sequence(s) from a profile HMM',
  operands: ['<models>'],
  example: '-N 100 --seed 1 globin.hmm',
  groups: GROUPS,
  async run(flags) {
    const models = await openModels(flags.operands[0], { engine: 'hmmer3' });
    const draw = seededDraws(flags.get('--seed') || arbitrarySeed());
    let alignment: PathAlignment | undefined;

    function* emit(anyModel: Model): Generator<string> {
      const model = asHmmer3(anyModel);
      if (flags.has('-a')) alignment = new PathAlignment(model, { engine: 'hmmer3', mask: model.hmmer3.mask });
      for (const sequence of sequencesOf(model, flags, draw)) {
        alignment?.add(sequence);
        yield alignment ? '' : hmmer3FastaRecord(sequence);
      }
      yield* alignment?.print() ?? [];
      alignment?.close();
    }

    const stage = createStage<Model, Uint8Array>({ bytesOut: true, transform: emit, close: () => alignment?.close() });
    await withOutput(flags.get('-o'), (sink) => pipeline(models, stage, sink));
  },
});
