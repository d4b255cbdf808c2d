// The HMMER 3 engine's kernels, which share one memory.
export { accuracy } from './accuracy';
export { backward } from './backward';
export { biasLogOdds } from './bias';
export { accumulateOdds, addUses, meanOfUses } from './composition';
export { listHighLanes, sweepStrip } from './diagonals';
export { forward } from './forward';
export { msv } from './msv';
export { fillSamplingRows } from './sampling-matrix';
export { walk } from './sampling-walk';
export { toSlots } from './slots';
export { viterbi } from './viterbi';

export function heapBase(): usize {
  return __heap_base;
}
