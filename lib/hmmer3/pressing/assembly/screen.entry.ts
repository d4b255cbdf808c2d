export { ssvOfRecord as bestRun } from '../../kernels/assembly/ssv-record';

export function heapBase(): i32 {
  return __heap_base as i32;
}
