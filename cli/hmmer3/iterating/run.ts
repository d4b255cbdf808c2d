// Carries out jackhmmer: opens its outputs, and its database.
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { tee } from '../../../transforms/core/tee.js';
import { reportFormat } from '../../../transforms/reports/report-stage.js';
import type { Database } from '../../../transforms/search/iterating/database.js';
import { DEFAULT_ROUNDS, type IterationOptions } from '../../../transforms/search/iterating/iteration.js';
import { iterationStage } from '../../../transforms/search/iterating/iteration-stage.js';
import { outputsOf, resultBudget, withWriters } from '../../search/outputs.js';
import type { ReportSettings } from '../../search/report.js';
import { showStatus } from '../../process/messages.js';
import { isNullDevice } from '../../files/destination.js';
import { STANDARD_STREAM } from '../../files/output.js';
import { type DatabasePlan, openDatabase } from './database.js';
import {
  alignmentCheckpoints, lastAlignment, modelCheckpoints, reportText, type RoundFormat, type RoundListener,
  withRoundOutput,
} from './outputs.js';

export interface IterationPlan {
  queries: Readable;
  database: DatabasePlan;
  options: IterationOptions;
  report: ReportSettings;
  checkpoints: { models?: string; alignments?: string };
}

/** The formats that are made of the rounds themselves. The others are made of the last rounds' records. */
function formatOfRounds(report: ReportSettings): RoundFormat | undefined {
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
  const format = formatOfRounds(report);
  const alignmentFormat = lastAlignment(report.textWidth === Infinity ? 'pfam' : 'stockholm');
  const ofRecords = outputsOf({ ...report, outputs: format && [], sideFiles: tables });
  const [database, showRound] = openRounds(plan);
  const listeners = [showRound];
  if (models !== undefined) listeners.push(modelCheckpoints(models));
  if (alignments !== undefined) listeners.push(alignmentCheckpoints(alignments));

  // Pipelines that want only the alignment send the report to nowhere, and it is then not made.
  await withRoundOutput(isNullDevice(output) ? undefined : output, format, (say) =>
    withRoundOutput(alignment, alignmentFormat, (save) => withWriters(ofRecords, report, (branches) => {
      const stage = iterationStage(database, { ...options, memoryBudget: resultBudget(options.threads) }, {
        async onRound(round, results) {
          for (const listener of [...listeners, say, save]) await listener?.(round, results);
        },
        report: report.format === 'text' && say ? (search) => reportFormat('round', search, report) : undefined,
        withChecksums: models !== undefined,
        roundsOnly: branches.length === 0,
      });
      return pipeline(plan.queries, stage, tee(...branches));
    })));
}
