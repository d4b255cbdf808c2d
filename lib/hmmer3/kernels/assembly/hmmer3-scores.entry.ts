// The kernels that make a profile's scores, and the filters' tables from those.
export {
  chargeForInserts, putMsvTable, putSsvLane, putViterbiTable, toCosts, unstripeBytes,
} from './filter-tables';
export { addWeighted, divide, logRatios, occupancies, toEntries, toOdds, toWords } from './scores';
export { putViterbiBound } from './viterbi-bound';

export function heapBase(): usize {
  return __heap_base;
}
