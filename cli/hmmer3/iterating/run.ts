// Carries out jackhmmer: opens its outputs, and its database once for each pass.
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { tee } from '../../../transforms/core/tee.js';
import { reportFormat } from '../../../transforms/reports/report-stage.js';
import type { Database } from '../../../transforms/search/iterating/database.js';
import { DEFAULT_ROUNDS, type IterationOptions } from '../../../transforms/search/iterating/iteration.js';
import { iterationStage } from '../../../transforms/search/iterating/iteration-stage.js';
import { formatter, sideFormatters } from '../../search/outputs.js';
import type { ReportSettings } from '../../search/report.js';
import { showStatus } from '../../process/messages.js';
import { isNullDevice } from '../../files/destination.js';
import { checkOutput, STANDARD_STREAM, withOutputs } from '../../files/output.js';
import { withSideFile } from '../../files/screen.js';
import { type DatabasePlan, openDatabase } from './database.js';
import {
  alignmentCheckpoints, inQueryOrder, lastAlignment, modelCheckpoints, reportText, type RoundListener, type RoundText,
} from './outputs.js';

export interface IterationPlan {
  queries: Readable;
  database: DatabasePlan;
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

/** Its passes show their round in the status. */
function openRounds({ database: plan, options, report }: IterationPlan): [Database, RoundListener] {
  const database = openDatabase(plan, report, () => heading);
  let heading = '';
  let gained = 0;
  const compare: Database['compare'] = (models, scoring, round) => {
    heading = `round ${round} of ${options.rounds ?? DEFAULT_ROUNDS}  ${round > 1 ? `+${gained} targets  ` : ''}`;
    showStatus(heading);
    gained = 0;
    return database.compare(models, scoring, round);
  };
  return [{ ...database, compare }, async (round) => {
    gained += round.gained;
    showStatus('');
  }];
}

export async function runIteration(plan: IterationPlan): Promise<void> {
  const { options, report, checkpoints: { models, alignments } } = plan;
  const { output = STANDARD_STREAM, sideFiles: { alignment, ...tables } } = report;
  const textOf = textOfRounds(report);
  const fromRecords = [
    ...(textOf ? [] : [{ path: output, create: () => formatter(report) }]),
    ...sideFormatters({ ...report, sideFiles: tables }),
  ];
  const [database, showRound] = openRounds(plan);
  if (models !== undefined) checkOutput(`${models}-1.hmm`);
  if (alignments !== undefined) checkOutput(`${alignments}-1.sto`);

  // Pipelines that want only the alignment send the report to nowhere, and it is then not made.
  await withSideFile(textOf && !isNullDevice(output) ? output : undefined, (say) => withSideFile(alignment, (save) =>
    withOutputs(fromRecords.map(({ path }) => path), async (sinks) => {
      const listeners = [
        showRound,
        models !== undefined && modelCheckpoints(models),
        alignments !== undefined && alignmentCheckpoints(alignments),
        textOf && say && inQueryOrder(textOf, say),
        save && inQueryOrder(lastAlignment(report.textWidth === Infinity ? 'pfam' : 'stockholm'), save),
      ].filter((listener) => listener) as RoundListener[];
      const branches = await Promise.all(fromRecords.map(async ({ create }, at) => [await create(), sinks[at]]));
      const memoryBudget = RESULT_BYTES_PER_THREAD * Math.max(options.threads ?? 0, 4);
      const stage = iterationStage(database, { ...options, memoryBudget }, {
        async onRound(round, results) {
          for (const listener of listeners) await listener(round, results);
        },
        report: report.format === 'text' && say ? (search) => reportFormat('round', search, report) : undefined,
        withChecksums: models !== undefined,
        roundsOnly: branches.length === 0,
      });
      if (report.format === 'text') await say?.([report.extras?.header ?? '']);
      await pipeline(plan.queries, stage, tee(...branches));
      if (report.format === 'text') await say?.(['[ok]\n']);
    })));
}
