// Runs a long computation on the main thread in slices, so that signals, timers and other streams get their turn.
import { setImmediate as turn } from 'node:timers/promises';
import type { Work } from '../../lib/training/work.js';
import { SLICE_SECONDS } from './stage.js';

export async function drive<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
  for (let sliceStart = process.uptime(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (process.uptime() - sliceStart < SLICE_SECONDS) continue;
    await turn(undefined, { signal });
    sliceStart = process.uptime();
  }
}
