// The HMMER 3 engine's kernels, which share one memory.
export { accuracy } from './accuracy';
export { traceAccuracy } from './accuracy-trace';
export { backward } from './backward';
export { biasLogOdds } from './bias';
export { clusterSegments } from './clusters';
export {
  accumulateOdds, addUses, meanOfUses, scoreRatios, scoreResidues, sumScores, sumScoresRounding,
} from './composition';
export { listHighLanes, ssvStrip } from './ssv';
export { putForwardTable, putGates, putMeanOdds, putSamplingTable } from './float-tables';
export { toOdds } from './scores';
export { ssvOfRecord } from './ssv-record';
export { addDivisors, forward } from './forward';
export { msv } from './msv';
export { scanRegions } from './regions';
export { fillSamplingRows } from './sampling-matrix';
export { startMemo, walk, walkPaths } from './sampling-walk';
export { digitize } from './digital';
export { addPairGains, keepReaching, listSeedDiagonals, numberPairs, reverseCodes } from './seed-diagonals';
export { nextSeedRow } from './seed-rows';
export { viterbi } from './viterbi';
export { viterbiMayReach } from './viterbi-bound';
export { nextViterbiSeed } from './viterbi-seeds';

export function heapBase(): usize {
  return __heap_base;
}
