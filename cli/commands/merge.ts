// hmmstream merge: joins the parts that --shard wrote into the output of the unsharded command.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { CalibrationJob, SearchJob } from '../../lib/sharding/part.js';
import { searchRecords } from '../../transforms/search/sharding/merge-parts.js';
import { calibratedModels } from '../../transforms/search/sharding/calibration-parts.js';
import { openParts, type PartSet } from '../../transforms/search/sharding/part-set.js';
import { withThreads } from '../../transforms/threads/threads.js';
import { DFAM_TABLE_OPTION, SCORES_OPTION } from '../hmmer3/long-target-options.js';
import { annotationOutputs, SAMPLE_OUTPUT_FLAGS } from '../search/annotation-outputs.js';
import { checkReportSettings, withReport } from '../search/outputs.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import {
  DOMAIN_FLAGS, HMMER2_REPORT_FLAGS, HMMER3_REPORT_FLAGS, placeColumns, REPORT_FLAGS, reportChoices,
  type ReportSettings, type ReportTable,
} from '../search/report.js';
import { defineCommand } from '../flags/command.js';
import { foreignFlag } from '../flags/engine-flag.js';
import { addedIn, type ParsedFlags, usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { modelWriter } from '../files/model-files.js';
import { STANDARD_STREAM } from '../files/output.js';
import { THREAD_FLAGS, threadCount } from '../flags/threads.js';

const LONG_TARGET_FLAGS = addedIn(3, { ...DFAM_TABLE_OPTION, ...SCORES_OPTION });

const ANNOTATE_FLAGS = addedIn(3, SAMPLE_OUTPUT_FLAGS);

type Flags = ParsedFlags<
  ReportTable & typeof PFAM_REPORT_FLAGS & typeof LONG_TARGET_FLAGS & typeof ANNOTATE_FLAGS & typeof THREAD_FLAGS
>;

/** Only the parts of annotate can go to several files. */
function checkUnannotated(flags: Flags): void {
  const flag = flags.last('--counts', '--supermatrix', '--best-per');
  if (flag) throw usageError(`${flag} is for the parts of annotate`);
  const [first, second] = new Set(flags.all('-o'));
  if (second === undefined) return;
  throw usageError(`-o is given twice, for ${first} and ${second}, but can name only one file`);
}

function annotationChoices(flags: Flags): Partial<ReportSettings> {
  const format = flags.get('--format');
  const outputs = annotationOutputs(flags, format);
  return { isAnnotation: true, format: format ?? 'tsv', outputs, bestPer: flags.get('--best-per') };
}

async function mergeSearch(flags: Flags, parts: PartSet, job: SearchJob): Promise<void> {
  const { groupBy, wholeDomains, wholeSequences, longTargets, samples, engine = 'hmmer2' } = job.options;
  const pfamFlag = engine === 'hmmer2' ? flags.last('--acc', '--no-overlap') : flags.last('--no-overlap');
  if (pfamFlag && groupBy === 'model') throw usageError(`${pfamFlag} is for pfam, and these are parts of a search`);
  const foreign = foreignFlag(flags, engine, { hmmer2: HMMER2_REPORT_FLAGS, hmmer3: HMMER3_REPORT_FLAGS });
  if (foreign) throw usageError(`${foreign.name} is for the ${foreign.owner} engine; these parts are ${engine}'s`);
  const longTargetFlag = flags.last('--dfamtblout', '--aliscoresout');
  if (longTargetFlag && !longTargets) throw usageError(`${longTargetFlag} is for the parts of nhmmer and nhmmscan`);
  const columns = longTargets ? { dnaColumns: true } : placeColumns(job.options);
  const removeOverlaps = flags.has('--no-overlap');
  const whole = { wholeDomains, wholeSequences, threads: threadCount(flags.get('--cpu')) };
  const choices = { ...reportChoices(flags), ...(samples && annotationChoices(flags)) };
  const report = { engine, groupBy, removeOverlaps, ...columns, ...whole, ...job.names, ...choices };
  Object.assign(report.sideFiles, { dfamtblout: flags.get('--dfamtblout'), aliscoresout: flags.get('--aliscoresout') });
  checkReportSettings(report);
  await withThreads(whole, () =>
    withReport(report, (stages) => pipeline([searchRecords(parts, job, whole), ...stages])));
}

async function mergeCalibration(flags: Flags, parts: PartSet, job: CalibrationJob): Promise<void> {
  const misplaced = flags.given.find(({ name }) => name !== '-o' && name !== '--quiet');
  if (misplaced) throw usageError(`${misplaced.name} is for reports, and these are parts of a calibration`);
  const write = await modelWriter(flags.get('-o') ?? STANDARD_STREAM, { existing: 'replace' });
  await write(Readable.from(calibratedModels(parts, job.names.command)));
}

export const command = defineCommand({
  title: 'hmmstream merge - join the parts of a sharded search or calibration',
  operands: ['<parts...>'],
  example: '--format tsv -o hits.tsv parts/*.part',
  groups: {
    Output: { ...REPORT_FLAGS, '-o': { ...REPORT_FLAGS['-o'], isSingle: false }, ...DOMAIN_FLAGS },
    'Output of annotate (whose -o may be repeated, and chooses the format)': ANNOTATE_FLAGS,
    'Output of pfam': PFAM_REPORT_FLAGS,
    'Output of the hmmer2 engine': HMMER2_REPORT_FLAGS,
    'Output of the hmmer3 engine': HMMER3_REPORT_FLAGS,
    'Output of nhmmer and nhmmscan': LONG_TARGET_FLAGS,
    Speed: addedIn(2, THREAD_FLAGS),
  },
  async run(flags) {
    const parts = await openParts(flags.operands, warn);
    const job = parts.first.header;
    if (job.kind !== 'search' || !job.options.samples) checkUnannotated(flags);
    await (job.kind === 'search' ? mergeSearch(flags, parts, job) : mergeCalibration(flags, parts, job));
  },
});
