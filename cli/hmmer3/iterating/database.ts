// jackhmmer's database: searched here, with a work folder, or through Slurm, a round at a time.
import type { Format } from '../../../lib/formats/detect.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import { KeptFile, KeptStream } from '../../../transforms/io/kept-input.js';
import { compareHere, type Database } from '../../../transforms/search/iterating/database.js';
import type { ScoringOptions } from '../../../transforms/search/search-stages.js';
import { sequenceFiles } from '../../../transforms/sequences/sequence-files.js';
import { type CLUSTER_FLAGS, usesCluster, wordsWithout } from '../../cluster/flags.js';
import { inputName, openInput } from '../../files/input.js';
import { type SequenceSource, sizeOf } from '../../files/sources.js';
import { mayHave, type ParsedFlags } from '../../flags/flags.js';
import type { THREAD_FLAGS } from '../../flags/threads.js';
import { note } from '../../process/messages.js';
import { type Comparisons, withComparisons } from '../../search/perform.js';
import type { SearchPlan } from '../../search/plan.js';
import { progressListener } from '../../search/progress.js';
import type { ReportSettings } from '../../search/report.js';
import { FILTER_OPTIONS, LIMIT_OPTIONS, SEED_OPTION, STATISTICS_OPTIONS } from '../search-options.js';

type Flags = ParsedFlags<typeof THREAD_FLAGS>;

export interface DatabasePlan {
  flags: Flags;
  path: string;
  format?: Format;
}

/** The flags that a pass depends on, given its models. */
const PASS_FLAGS = [
  '--tformat', ...Object.keys({ ...LIMIT_OPTIONS, ...FILTER_OPTIONS, ...STATISTICS_OPTIONS, ...SEED_OPTION }),
];

/** Parts are found again by their models, which must be the same in every run. */
const undated = (model: Model): Model => fromHmmer3({ ...asHmmer3(model), date: '' });

/** To a Slurm task, a pass is an hmmsearch with jackhmmer's limits for inclusion. */
function taskWords({ given }: Flags, { thresholds = {} }: ScoringOptions): string[] {
  const own = given.filter(({ name }) => PASS_FLAGS.includes(name) && name !== '--incE' && name !== '--incdomE');
  const { inclusionScore, inclusionEvalue, domainInclusionScore, domainInclusionEvalue } = thresholds;
  return [
    'hmmsearch3', ...wordsWithout({ given: own }, []),
    ...(inclusionScore === undefined ? ['--incE', `${inclusionEvalue}`] : []),
    ...(domainInclusionScore === undefined ? ['--incdomE', `${domainInclusionEvalue}`] : []),
  ];
}

/** A file is held open, and a pipe is kept for the later passes. `heading` opens the status of the present pass. */
export function openDatabase(
  { flags, path, format }: DatabasePlan, report: ReportSettings, heading: () => string,
): Database {
  const cluster = mayHave<typeof CLUSTER_FLAGS>(flags);
  const keepsParts = usesCluster(cluster) || cluster.has('--work-dir');
  const file = sizeOf(path) === undefined ? undefined : new KeptFile(path);
  const input = file ?? new KeptStream(openInput(path));
  const reading = { format, strict: true };

  function openPass(threads?: number): SequenceSource {
    const source = input.read();
    let bytesRead = 0;
    const batches = sequenceFiles([{ file: inputName(path), ...source }], {
      ...reading, engine: 'hmmer3', refusesEmptyFiles: true, threads, onBytes: (count) => bytesRead += count,
    });
    return { batches, progress: () => ({ bytesRead, totalBytes: source.range?.length }) };
  }

  const compareWhole: Database['compare'] = (models, options) => {
    const source = openPass(options.threads);
    const onProgress = progressListener(source, heading());
    return compareHere(() => source.batches, models, { ...options, onProgress });
  };

  const compareInParts: Database['compare'] = async (models, options, round) => {
    const plan: SearchPlan = {
      command: 'jackhmmer', modelOperands: [report.modelFile], paths: [path], reading, options,
      // Whatever is written, the next model is made of the alignment.
      report: { ...report, format: 'stockholm' },
      loadModels: async () => models.map(undated), openSequences: () => openPass(options.threads),
    };
    const words = taskWords(flags, options);
    let stages: Comparisons['stages'] = [];
    // Tasks, and the names of folders, go by the path.
    file?.checkPath();
    const folder = await withComparisons(flags, plan, async (given) => void (stages = given), { words });
    file?.checkPath();
    note(`The parts of round ${round} stay in ${folder} for reuse; remove that folder when you are done`);
    return stages;
  };

  return {
    size: cluster.has('--slurm') ? undefined : file?.size,
    compare: keepsParts ? compareInParts : compareWhole,
    check: () => file?.check(),
    close: () => input.close(),
  };
}
