// The kernels that filter a whole batch for a score a sequence. They share one memory, so a batch is copied once.
// The inner functions are exported only so that they stay functions of their own, which the JavaScript
// engine can swap for optimised code while its first batch is still under way.
export { advanceSlots, bestDomains, viterbiBounds } from './best-domain';
export { bestDiagonal, bestDiagonals } from './diagonal';
export { forwardBound, forwardBounds } from './forward-bound';

export function heapBase(): usize {
  return __heap_base;
}
