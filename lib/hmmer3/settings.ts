// The options of a HMMER 3 search, checked and completed.
import { HmmstreamError } from '../base/errors.js';
import { checkNumber, checkRefusals } from '../base/options.js';
import { asHmmer3 } from '../model/hmmer3-view.js';
import type { Model } from '../model/model.js';
import type { EngineOptions, OutputNeeds, SearchSettings } from '../results/engine.js';
import type { Filters } from '../results/records.js';
import { checkThresholds } from '../results/thresholds.js';
import { limitsFor } from './results/limits.js';
import { arbitrarySeed, DEFAULT_SEED } from './scoring/random.js';

export const DEFAULT_FILTERS: Filters = { msv: 0.02, viterbi: 0.001, forward: 0.00001, bias: true };
const NO_FILTERS: Filters = { msv: 1, viterbi: 1, forward: 1, bias: false };

export interface Hmmer3Settings extends SearchSettings {
  search: SearchSettings['search'] & { filters: Filters };
  /** Never 0. */
  samplingSeed: number;
  needs?: OutputNeeds;
}

function completeFilters(given: EngineOptions['filters'] = {}): Filters {
  if (given === false) return NO_FILTERS;
  const pvalue = (name: 'msv' | 'viterbi' | 'forward'): number => {
    checkNumber(`filters.${name}`, given[name], { min: 0 });
    return Math.min(given[name] ?? DEFAULT_FILTERS[name], 1);
  };
  return { msv: pvalue('msv'), viterbi: pvalue('viterbi'), forward: pvalue('forward'), bias: given.bias ?? true };
}

export function configure(models: readonly Model[], options: EngineOptions, needs?: OutputNeeds): Hmmer3Settings {
  const { groupBy = 'model', thresholds = {}, seed = DEFAULT_SEED } = options;
  checkRefusals((['forward', 'xnu', 'histogram', 'prefilter'] as const)
    .map((name) => [Boolean(options[name]), `${name} is an option of the hmmer2 engine`]));
  checkNumber('seed', seed, { min: 0, max: 2 ** 32 - 1, whole: true });
  checkThresholds(thresholds, 'hmmer3');
  for (const model of models.map(asHmmer3)) {
    if (!model.hmmer3.statistics) {
      const reason = 'the model has no STATS lines; ensureCalibrated({ engine: \'hmmer3\' }) gives it those';
      throw new HmmstreamError('usage', reason, { record: model.name });
    }
    limitsFor(model, thresholds);
  }
  const filters = completeFilters(options.filters);
  const whole = options.wholeDomains && { wholeDomains: true };
  return {
    search: { groupBy, thresholds, forward: true, engine: 'hmmer3', filters, seed, ...whole },
    modelCount: models.length,
    samplingSeed: seed || arbitrarySeed(),
    needs,
  };
}
