// hmmstream annotate: pfam's search over many samples, with the defaults and the outputs that most work needs.
import { HmmstreamError } from '../../lib/base/errors.js';
import { VERSION } from '../../lib/base/version.js';
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { refuseSharedStandardInput } from '../files/input.js';
import { countLibraries } from '../files/libraries.js';
import { fieldsIn } from '../files/name-pattern.js';
import { INPUT_FLAGS, openFiles } from '../files/sources.js';
import { defineCommand } from '../flags/command.js';
import { chosenEngine } from '../flags/engine-flag.js';
import { integer, mayHave, toggle, usageError, withFlags } from '../flags/flags.js';
import { THREAD_FLAGS } from '../flags/threads.js';
import { note, warn } from '../process/messages.js';
import { defaultThresholdWords, describeChoices } from '../search/annotation-defaults.js';
import {
  annotationOutputs, NAMED_OUTPUT_FLAGS, refuseReplacing, SAMPLE_OUTPUT_FLAGS,
} from '../search/annotation-outputs.js';
import { engineAskedFor, engineChoiceFlags, firstModel, withEngine } from '../search/engine-choice.js';
import { HMMER2_FLAGS, HMMER3_FLAGS, LIBRARY_FLAGS, THRESHOLD_FLAGS, WHOLE_SEQUENCES_FLAG } from '../search/flags.js';
import { performSearch } from '../search/perform.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import { PROGRESS_FLAG } from '../search/progress.js';
import { DOMAIN_FLAGS } from '../search/report.js';
import { planSearch, type SearchTable } from '../search/run.js';
import { openSamples } from '../search/samples.js';

const OUTPUT_FLAGS = {
  ...NAMED_OUTPUT_FLAGS, ...SAMPLE_OUTPUT_FLAGS, '--no-overlap': PFAM_REPORT_FLAGS['--no-overlap'],
};

const SAMPLE_FLAGS = {
  '--keep-going': toggle('leave out the samples that cannot be read, finish the others, and exit with 1'),
  '--genetic-code': integer('NCBI genetic code for bare DNA, or a CDS that names none (default: 1)'),
  '--min-orf': integer('fewest codons of a reading frame of bare DNA (default: 20)', { min: 1 }),
  ...INPUT_FLAGS,
};

const ENGINE_FLAG = engineChoiceFlags('hmmer2, hmmer3, or auto: as the models are (the default)');
const engineFlags = { hmmer2: HMMER2_FLAGS, hmmer3: HMMER3_FLAGS };
/** How each engine searches with models of DNA or RNA. */
const OF_DNA = { hmmer2: { bothStrands: true }, hmmer3: { longTargets: true } };

export const command = defineCommand({
  title: 'hmmstream annotate - find the domains of a library in genomes and proteomes',
  banner: (title) => `${title}\nhmmstream ${VERSION}\n\n`,
  operands: ['<models...>', '<samples...>'],
  example: 'Pfam-A.hmm.gz genomes/ -o domains.tsv.gz -o domains.gff3 --counts families.tsv',
  groups: {
    Output: { ...OUTPUT_FLAGS, ...WHOLE_SEQUENCES_FLAG, ...DOMAIN_FLAGS },
    Samples: SAMPLE_FLAGS,
    Models: { ...ENGINE_FLAG, ...LIBRARY_FLAGS },
    'Thresholds (by default each model\'s gathering cutoffs, or else -E 1e-5)': {
      ...THRESHOLD_FLAGS,
      '-E': { ...THRESHOLD_FLAGS['-E'], help: 'report hits with an E-value of at most x' },
    },
    'Only with HMMER 2\'s engine': engineFlags.hmmer2,
    'Only with HMMER 3\'s engine': engineFlags.hmmer3,
    Speed: { ...THREAD_FLAGS, ...PROGRESS_FLAG },
    Cluster: CLUSTER_FLAGS,
  },
  async run(given) {
    const outputs = given.has('--shard') ? [] : annotationOutputs(given, given.get('--format'));
    const count = await countLibraries(given.operands.slice(0, -1));
    const [models, operands] = [given.operands.slice(0, count), given.operands.slice(count)];
    refuseSharedStandardInput(given.operands);
    const first = await firstModel(models[0]);
    const asked = engineAskedFor(given) ?? 'auto';
    const named = mayHave<SearchTable>(await withEngine(given, asked, async () => first));
    const flags = withFlags(named, THRESHOLD_FLAGS, defaultThresholdWords(named));
    const engine = chosenEngine(flags, engineFlags);
    const reading = {
      format: flags.get('--informat'), strict: flags.get('--strict'),
      geneticCode: flags.get('--genetic-code'), minLength: flags.get('--min-orf'),
    };
    const finding = { ...reading, engine, alphabet: first?.alphabet, keepsGoing: given.has('--keep-going') };
    const { samples, files, failed } = await openSamples(operands, finding);
    const paths = samples.flatMap(({ path, features }) => (features ? [features, path] : [path]));
    const names = samples.map(({ name }) => name);
    const tables = (['--cutoffs', '--clans', '--only'] as const).flatMap(flags.all);
    refuseReplacing(outputs, [...models, ...tables, ...paths], names);
    const plan = await planSearch(flags, { models, paths, named: operands, isEngineChosenByModels: asked === 'auto' }, {
      groupBy: 'sequence',
      removeOverlaps: given.has('--no-overlap'),
      engineFlags,
      onLibrary(library, thresholds) {
        if (!first && library[0]?.alphabet === 'nucleic') throw usageError('models of DNA or RNA must be in a file');
        note(describeChoices(engine, library, thresholds, samples.length));
        const mixed = outputs.find(({ path, format }) => format === 'afa' && !fieldsIn(path).includes('model'));
        if (mixed && library.length > 1) warn(`the afa will mix several models; name -o with {model}`);
      },
    });
    const { threads } = plan.options;
    const ofDna: ScoringOptions = first?.alphabet === 'nucleic' ? OF_DNA[engine] : {};
    const { longTargets } = ofDna;
    await performSearch(flags, {
      ...plan,
      command: 'annotate',
      submitterFlags: ['--keep-going'],
      files,
      reading,
      openSequences: () => openFiles(files(), { ...reading, engine, threads, longTargets, onWarning: warn }),
      options: { ...plan.options, ...ofDna, samples: names },
      report: {
        ...plan.report,
        format: 'tsv',
        outputs,
        isAnnotation: true,
        bestPer: given.get('--best-per'),
      },
    });
    if (failed.length === 0) return;
    const which = `${failed.length} of ${failed.length + samples.length} samples could not be read`;
    throw new HmmstreamError('format', `${which}; the results are those of the others`);
  },
});
