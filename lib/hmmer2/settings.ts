// The options of a HMMER 2 search, checked and completed.
import { checkRefusals } from '../base/options.js';
import type { Model } from '../model/model.js';
import type { EngineOptions, SearchSettings } from '../results/engine.js';
import { checkThresholds } from '../results/thresholds.js';
import { checkScorable } from './model/profile.js';
import { limitsFor } from './results/thresholds.js';

export const DEFAULT_PASS_RATE = 0.02;

export interface Hmmer2Settings extends SearchSettings {
  xnu: boolean;
  histogram: boolean;
  bound: boolean;
}

function passRate(prefilter: boolean | number = false): number | undefined {
  if (typeof prefilter === 'number') return prefilter;
  return prefilter ? DEFAULT_PASS_RATE : undefined;
}

export function configure(models: readonly Model[], options: EngineOptions): Hmmer2Settings {
  const { groupBy = 'model', thresholds = {}, forward = false, xnu = false, histogram = false, bound = true } = options;
  const prefilter = passRate(options.prefilter);
  checkRefusals([
    [options.filters !== undefined, 'filters is an option of the hmmer3 engine'],
    [Boolean(options.wholeDomains), 'wholeDomains is an option of the hmmer3 engine'],
    [xnu && models[0].alphabet === 'nucleic', '--xnu masks proteins, and the model is nucleic'],
    [histogram && groupBy === 'sequence', 'histograms need grouping by model'],
    [histogram && prefilter !== undefined, '--histogram scores every sequence, so it cannot go with --prefilter'],
    [prefilter !== undefined && !(prefilter > 0 && prefilter <= 1), 'the pass rate must be above 0 and at most 1'],
  ]);
  checkThresholds(thresholds, 'hmmer2');
  for (const model of models) {
    checkScorable(model);
    limitsFor(model, thresholds);
  }
  return { search: { groupBy, thresholds, forward, prefilter }, modelCount: models.length, xnu, histogram, bound };
}
