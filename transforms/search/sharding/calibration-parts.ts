// A share of a library's calibration as a part, and the parts joined again. Models go to the shards in turn.
import { createHash } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { exactLine, parseExactLine } from '../../../lib/base/exact-json.js';
import type { Fit } from '../../../lib/hmmer2/statistics/gumbel-fit.js';
import type { Model } from '../../../lib/model/model.js';
import { type CalibrationJob, PartEncoder, type Run } from '../../../lib/sharding/part.js';
import { calibrateModels } from '../../models/calibrate-models.js';
import { createStage } from '../../core/stage.js';
import type { ThreadOptions } from '../../threads/threads.js';
import { readLinesAt } from '../../io/file-bytes.js';
import type { PartSet } from './part-set.js';

interface Calibrated {
  model: Model;
  fit: Omit<Fit, 'histogram'> & { histogram: [bin: number, count: number][] };
}

/** From all the models of a library to the bytes of one part. */
export function calibrationShardStages(job: CalibrationJob, threads: ThreadOptions): Duplex[] {
  const isOwn = (index: number): boolean => index % job.shard.count === job.shard.index - 1;
  const encoder = new PartEncoder();
  const opening = [encoder.open(job)];
  const library = createHash('sha256');
  const fits: Fit[] = [];
  const runs: Run[] = [];
  let index = 0;
  const only = (order: number, model: Model): boolean => {
    library.update(exactLine(model));
    return isOwn(order);
  };
  const format = createStage<Model, Uint8Array>({
    bytesOut: true,
    transform(model) {
      const run = { input: 0, order: index++, count: 1, bytes: 0 };
      if (!isOwn(run.order)) return undefined;
      runs.push(run);
      const fit = fits.shift() as Fit;
      const line = exactLine({ model, fit: { ...fit, histogram: [...fit.histogram] } } satisfies Calibrated);
      return [...opening.splice(0), encoder.record(run, line)];
    },
    flush: () => [...opening, encoder.close({ runs, common: library.digest('hex'), warnings: [] })],
  });
  return [calibrateModels({ ...job.options, ...threads, only, onFit: (fit) => fits.push(fit) }), format];
}

/** What `calibrateModels` gives for the whole library, with `command` as the new COM line. */
export async function* calibratedModels(
  { runs }: PartSet, command: string, onFit?: (fit: Fit) => void,
): AsyncGenerator<Model> {
  for (const { path, start, bytes } of runs) {
    for await (const [line] of readLinesAt(path, start, start + bytes)) {
      const { model, fit } = parseExactLine<Calibrated>(line);
      onFit?.({ ...fit, histogram: new Map(fit.histogram) });
      yield { ...model, commands: [...model.commands, command] };
    }
  }
}
