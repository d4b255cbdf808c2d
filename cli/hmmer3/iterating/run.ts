// Carries out jackhmmer: opens its outputs, and its database once for each pass.
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Format } from '../../../lib/formats/detect.js';
import { tee } from '../../../transforms/core/tee.js';
import { DEFAULT_ROUNDS, type IterationOptions } from '../../../transforms/search/iterating/iteration.js';
import { iterationStage } from '../../../transforms/search/iterating/iteration-stage.js';
import type { Round } from '../../../transforms/search/iterating/round.js';
import { KeptBatches } from '../../../transforms/io/kept-batches.js';
import { formatter, sideFormatters } from '../../search/outputs.js';
import { progressListener } from '../../search/progress.js';
import type { ReportSettings } from '../../search/report.js';
import { showStatus } from '../../process/messages.js';
import { isNullDevice } from '../../files/destination.js';
import { checkOutput, STANDARD_STREAM, withOutputs } from '../../files/output.js';
import { withSideFile } from '../../files/screen.js';
import { openHmmer3Sequences, type SequenceSource, sizeOf } from '../../files/sources.js';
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

/** The formats that are made of the rounds themselves. The others are made of the last rounds' records. */
function textOfRounds(report: ReportSettings): RoundText | undefined {
  if (report.format === 'text') return reportText(report);
  return report.format === 'stockholm' || report.format === 'a3m' ? lastAlignment(report.format) : undefined;
}

/** A pipe is read once, and its sequences are kept for the later passes. */
function passOpener({ path, format }: IterationPlan['database'], threads?: number): () => SequenceSource {
  if (sizeOf(path) !== undefined) return () => openHmmer3Sequences([path], { format, threads });
  const kept = new KeptBatches(() => openHmmer3Sequences([path], { format }).batches);
  return () => ({ batches: kept.open(), progress: () => kept.progress() });
}

function iterate(plan: IterationPlan, listeners: RoundListener[], branches: Parameters<typeof tee>): Promise<void> {
  const { options, checkpoints } = plan;
  const openPass = passOpener(plan.database, options.threads);
  let showProgress: ReturnType<typeof progressListener>;
  let gained = 0;

  function open(round: number): Readable {
    const source = openPass();
    const news = round > 1 ? `+${gained} targets  ` : '';
    const heading = `round ${round} of ${options.rounds ?? DEFAULT_ROUNDS}  ${news}`;
    showStatus(heading);
    showProgress = progressListener(source, heading);
    gained = 0;
    return source.batches;
  }

  async function onRound(round: Round): Promise<void> {
    gained += round.gained;
    showStatus('');
    for (const listener of listeners) await listener(round);
  }

  const stage = iterationStage({ open }, { ...options, onRound, onProgress: (now) => showProgress?.(now) }, {
    withChecksums: checkpoints.models !== undefined, roundsOnly: branches.length === 0,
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
      await iterate(plan, listeners, branches);
      if (report.format === 'text') await say?.(['[ok]\n']);
    })));
}
