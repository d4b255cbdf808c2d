// The filters that come before the exact step, in their order.
import { toBits } from '../../model/arithmetic.js';
import type { SearchEnd } from '../../results/records.js';
import { LARGEST_FILTERED_BATCH, lengthAt } from '../kernels/filters.js';
import { kernels } from '../kernels/thread.js';
import type { Hmmer2Settings } from '../settings.js';
import type { ProfileSearch } from './profile-search.js';

/** Of the sequences at these positions of the batch, those that go on. */
type Selection = (profileSearch: ProfileSearch, candidates: number[]) => number[];

export interface Filter {
  name: keyof SearchEnd['passed'];
  select: Selection;
}

const everyone: Selection = (_, candidates) => candidates;

const byPrefilter = (passRate: number): Selection => ({ prepared, batch }, candidates) =>
  prepared.prefilter.select(batch, candidates, passRate);

/** Keeps those whose bound passes the reporting threshold. The best that has failed so far spares most tests. */
const byBound: Selection = ({ prepared, mayReport, batch, indexes, horizons }, candidates) => {
  const table = candidates.length > 0 && batch.residues.length <= LARGEST_FILTERED_BATCH && prepared.bound;
  if (!table) return candidates;
  const bounds = kernels.filters.bounds(table, batch, candidates);
  let floor = -Infinity;
  return candidates.filter((position, at) => {
    if (bounds[at] <= floor) return false;
    const passes = mayReport(toBits(bounds[at]), indexes[position]);
    if (passes) horizons.set(position, kernels.filters.horizon(table, at, lengthAt(batch, position)));
    else floor = bounds[at];
    return passes;
  });
};

export function chooseFilters({ search: { prefilter }, bound, histogram }: Hmmer2Settings, isTiny: boolean): Filter[] {
  return [
    { name: 'prefilter', select: prefilter === undefined ? everyone : byPrefilter(prefilter) },
    { name: 'bound', select: bound && !histogram && !isTiny ? byBound : everyone },
  ];
}
