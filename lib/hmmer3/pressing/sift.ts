// Takes a few sequences through the filters of a model that is not kept, and counts how far each one gets.
import type { Hmmer3Parameters, ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { FILTER_NAMES } from '../../results/filter-counts.js';
import type { Filters } from '../../results/records.js';
import { withBatch } from '../kernels/workspace.js';
import { FilterPipeline, filterThresholds } from '../scoring/filters.js';
import { LoadedModel } from '../scoring/loaded-model.js';
import { PreparedModel } from '../scoring/prepared-model.js';
import type { Candidate } from './screen.js';

const INTEGER_FILTERS = FILTER_NAMES.indexOf('forward');

/** How many filters each candidate passes; or undefined once one passes them all, and so needs the whole search. */
export function sift(
  parameters: Hmmer3Parameters, filters: Filters, sequences: readonly Uint8Array[], candidates: readonly Candidate[],
): number[] | undefined {
  const prepared = new PreparedModel(parameters);
  const thresholds = filterThresholds(parameters.statistics as ScoreStatistics, filters);
  const steps: number[] = [];
  for (const [position, run] of candidates) {
    const residues = sequences[position];
    const passed = withBatch({ residues, offsets: Uint32Array.of(0, residues.length) }, (space) => {
      const [loaded, span] = [new LoadedModel(space, prepared), space.spanAt(0)];
      const pipeline = new FilterPipeline(loaded, thresholds, span);
      const integerSteps = pipeline.passesMsv(run) ? pipeline.passesBias() ? 2 + Number(pipeline.passesViterbi()) : 1 : 0;
      if (integerSteps < INTEGER_FILTERS) return integerSteps;
      loaded.loadFloats();
      return INTEGER_FILTERS + Number(pipeline.passesForward(loaded.matrix(span, pipeline.target, 'multihit').score));
    });
    if (passed === FILTER_NAMES.length) return undefined;
    steps.push(passed);
  }
  return steps;
}
