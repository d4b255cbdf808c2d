// Runs a long computation on the main thread in slices, so that signals, timers and other streams get their turn.
import { setImmediate as turn } from 'node:timers/promises';
import type { Work } from '../../lib/building/work.js';
import type { Job } from './concurrent-stage.js';
import type { Output } from './stage.js';

const SLICE_MILLISECONDS = 20;

export async function drive<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
  for (let sliceStart = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    await turn(undefined, { signal });
    sliceStart = performance.now();
  }
}

/** Jobs that give these outputs between them. Nothing is computed before the first job's turn to deliver. */
export function* inSlices<Out>(outputs: Output<Out>): Generator<Job<Out>> {
  const iterator = outputs[Symbol.iterator]();
  let finished = false;
  function* slice(): Output<Out> {
    for (const start = performance.now(); !finished && performance.now() - start < SLICE_MILLISECONDS;) {
      const next = iterator.next();
      if (next.done) finished = true;
      else yield next.value;
    }
  }
  while (!finished) yield turn().then(slice);
}
