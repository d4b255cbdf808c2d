// Checks on the thresholds that callers give.
import { HmmstreamError } from '../base/errors.js';
import { checkChoice } from '../base/options.js';
import type { Cutoff, CutoffName, Model } from '../model/model.js';
import type { EngineName, Thresholds } from './records.js';

const COMMON = ['evalue', 'score', 'domainEvalue', 'domainScore', 'databaseSize'];
const HMMER3_ONLY = [
  'inclusionEvalue', 'inclusionScore', 'domainInclusionEvalue', 'domainInclusionScore', 'domainDatabaseSize',
];

export function checkThresholds(thresholds: Thresholds, engine: EngineName): void {
  const { cutoffs, ...numbers } = thresholds;
  for (const [name, value] of Object.entries(numbers)) {
    if (![...COMMON, ...HMMER3_ONLY].includes(name)) {
      throw new HmmstreamError('usage', `there is no threshold called ${name}`);
    }
    if (value === undefined) continue;
    if (engine === 'hmmer2' && HMMER3_ONLY.includes(name)) {
      throw new HmmstreamError('usage', `${name} is a threshold of the hmmer3 engine`);
    }
    const isScore = /score$/i.test(name);
    if (!(typeof value === 'number' && value >= (isScore ? -Infinity : 0))) {
      throw new HmmstreamError('usage', `${name} must be a number${isScore ? '' : ' of 0 or more'}, not ${value}`);
    }
  }
  checkChoice('cutoffs', cutoffs, ['ga', 'tc', 'nc']);
}

/** A model's pair of curated scores. Lacking it is an error. */
export function requireCutoff({ name, cutoffs }: Pick<Model, 'name' | 'cutoffs'>, wanted: CutoffName): Cutoff {
  const pair = cutoffs[wanted];
  if (pair) return pair;
  const reason = `the model has no ${wanted.toUpperCase()} line, so --cut_${wanted} cannot be used`;
  throw new HmmstreamError('usage', reason, { record: name });
}
