// Carries out jackhmmer: opens its outputs, and its database once for each pass.
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Format } from '../../../lib/formats/detect.js';
import { tee } from '../../../transforms/core/tee.js';
import { KeptFile, KeptStream } from '../../../transforms/io/kept-input.js';
import { reportFormat } from '../../../transforms/reports/report-stage.js';
import { type Database, keptDatabase } from '../../../transforms/search/iterating/database.js';
import { DEFAULT_ROUNDS, type IterationOptions } from '../../../transforms/search/iterating/iteration.js';
import { iterationStage } from '../../../transforms/search/iterating/iteration-stage.js';
import { sequenceFiles } from '../../../transforms/sequences/sequence-files.js';
import { formatter, sideFormatters } from '../../search/outputs.js';
import { progressListener } from '../../search/progress.js';
import type { ReportSettings } from '../../search/report.js';
import { showStatus } from '../../process/messages.js';
import { isNullDevice } from '../../files/destination.js';
import { inputName, openInput } from '../../files/input.js';
import { checkOutput, STANDARD_STREAM, withOutputs } from '../../files/output.js';
import { withSideFile } from '../../files/screen.js';
import { type SequenceSource, sizeOf } from '../../files/sources.js';
import {
  alignmentCheckpoints, inQueryOrder, lastAlignment, modelCheckpoints, reportText, type RoundListener, type RoundText,
} from './outputs.js';

export interface IterationPlan {
  queries: Readable;
  database: { path: string; format?: Format };
  options: IterationOptions;
  report: ReportSettings;
  checkpoints: { models?: string; alignments?: string };
}

/** The main thread spills what does not fit, which would hold back many threads. */
const RESULT_BYTES_PER_THREAD = 4 * 2 ** 20;

/** The formats that are made of the rounds themselves. The others are made of the last rounds' records. */
function textOfRounds(report: ReportSettings): RoundText | undefined {
  if (report.format === 'text') return reportText(report);
  return report.format === 'stockholm' || report.format === 'a3m' ? lastAlignment(report.format) : undefined;
}

/** A file is held open. A pipe is read once, and kept for the later passes. */
function openDatabase({ path, format }: IterationPlan['database'], threads?: number): [Database, SequenceSource['progress']] {
  const input = sizeOf(path) === undefined ? new KeptStream(openInput(path)) : new KeptFile(path);
  const progress: ReturnType<SequenceSource['progress']> = { bytesRead: 0 };
  const database = keptDatabase(input, (reading) => {
    Object.assign(progress, { bytesRead: 0, totalBytes: reading.range?.length });
    return sequenceFiles([{ file: inputName(path), ...reading }], {
      engine: 'hmmer3', strict: true, refusesEmptyFiles: true, format, threads,
      onBytes: (count) => progress.bytesRead += count,
    });
  });
  return [database, () => progress];
}

function iterate(
  plan: IterationPlan, listeners: RoundListener[], branches: Parameters<typeof tee>, hasReport: boolean,
): Promise<void> {
  const { options, checkpoints, report } = plan;
  const [database, progress] = openDatabase(plan.database, options.threads);
  let gained = 0;

  const compare: Database['compare'] = (models, scoring, round) => {
    const news = round > 1 ? `+${gained} targets  ` : '';
    const heading = `round ${round} of ${options.rounds ?? DEFAULT_ROUNDS}  ${news}`;
    showStatus(heading);
    gained = 0;
    return database.compare(models, { ...scoring, onProgress: progressListener({ progress } as SequenceSource, heading) }, round);
  };

  const stage = iterationStage({ ...database, compare }, { ...options, memoryBudget: RESULT_BYTES_PER_THREAD * Math.max(options.threads ?? 0, 4) }, {
    async onRound(round, results) {
      gained += round.gained;
      showStatus('');
      for (const listener of listeners) await listener(round, results);
    },
    report: hasReport ? (search) => reportFormat('round', search, report) : undefined,
    withChecksums: checkpoints.models !== undefined,
    roundsOnly: branches.length === 0,
  });
  return pipeline(plan.queries, stage, tee(...branches));
}

export async function runIteration(plan: IterationPlan): Promise<void> {
  const { report, checkpoints: { models, alignments } } = plan;
  const { output = STANDARD_STREAM, sideFiles: { alignment, ...tables } } = report;
  const textOf = textOfRounds(report);
  const fromRecords = [
    ...(textOf ? [] : [{ path: output, create: () => formatter(report) }]),
    ...sideFormatters({ ...report, sideFiles: tables }),
  ];
  sizeOf(plan.database.path);
  if (models !== undefined) checkOutput(`${models}-1.hmm`);
  if (alignments !== undefined) checkOutput(`${alignments}-1.sto`);

  // Pipelines that want only the alignment send the report to nowhere, and it is then not made.
  await withSideFile(textOf && !isNullDevice(output) ? output : undefined, (say) => withSideFile(alignment, (save) =>
    withOutputs(fromRecords.map(({ path }) => path), async (sinks) => {
      const listeners = [
        models !== undefined && modelCheckpoints(models),
        alignments !== undefined && alignmentCheckpoints(alignments),
        textOf && say && inQueryOrder(textOf, say),
        save && inQueryOrder(lastAlignment(report.textWidth === Infinity ? 'pfam' : 'stockholm'), save),
      ].filter((listener) => listener) as RoundListener[];
      const branches = await Promise.all(fromRecords.map(async ({ create }, at) => [await create(), sinks[at]]));
      if (report.format === 'text') await say?.([report.extras?.header ?? '']);
      await iterate(plan, listeners, branches, report.format === 'text' && say !== undefined);
      if (report.format === 'text') await say?.(['[ok]\n']);
    })));
}
