// Checks on the thresholds that callers give, and the curated cutoffs that they stand for.
import { HmmstreamError } from '../base/errors.js';
import { checkChoice, checkRefusals } from '../base/options.js';
import { type CutoffTable, rowFor } from '../model/model-table.js';
import type { Cutoff, Model } from '../model/model.js';
import type { EngineName, Thresholds } from './records.js';

const COMMON = ['evalue', 'score', 'domainEvalue', 'domainScore', 'databaseSize'];
const HMMER3_ONLY = [
  'inclusionEvalue', 'inclusionScore', 'domainInclusionEvalue', 'domainInclusionScore', 'domainDatabaseSize',
];

export function checkThresholds(thresholds: Thresholds, engine: EngineName): void {
  const { cutoffs, cutoffTable, cutoffFallback, ...numbers } = thresholds;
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
  checkCutoffTable(cutoffTable);
  checkRefusals([[Boolean(cutoffFallback) && !usesCutoffs(thresholds), 'cutoffFallback needs cutoffs or cutoffTable']]);
}

function checkCutoffTable(table: CutoffTable = {}): void {
  if (Object.prototype.toString.call(table) !== '[object Object]') {
    throw new HmmstreamError('usage', 'cutoffTable must be a plain object, as loadCutoffs() gives');
  }
  for (const [record, row] of Object.entries(table)) {
    const isScore = (bits: unknown): boolean => bits === undefined || Number.isFinite(bits);
    if (typeof row === 'object' && row && isScore(row.sequence) && isScore(row.domain)) continue;
    throw new HmmstreamError('usage', 'a row of cutoffTable must be { sequence, domain }, in bits', { record });
  }
}

type Curated = Pick<Model, 'name' | 'accession' | 'cutoffs'>;

export const usesCutoffs = ({ cutoffs, cutoffTable }: Thresholds): boolean => Boolean(cutoffs ?? cutoffTable);

/** The table's scores for a model, in single precision like those of a model file. */
export function tableCutoff(model: Curated, { cutoffTable }: Thresholds): Partial<Cutoff> | undefined {
  const row = cutoffTable && rowFor(cutoffTable, model);
  const [sequence, domain] = [row?.sequence, row?.domain].map((bits) => bits && Math.fround(bits));
  return (sequence ?? domain) === undefined ? undefined : { sequence, domain };
}

/** A model's curated scores, if they are to be used. Lacking them is an error, unless there is a fallback. */
export function cutoffFor(model: Curated, thresholds: Thresholds): Partial<Cutoff> | undefined {
  const { cutoffs: wanted, cutoffFallback } = thresholds;
  const cutoff = tableCutoff(model, thresholds) ?? (wanted && model.cutoffs[wanted]);
  if (cutoff || cutoffFallback || !usesCutoffs(thresholds)) return cutoff;
  const reason = wanted
    ? `the model has no ${wanted.toUpperCase()} line, so --cut_${wanted} cannot be used`
    : 'the table of cutoffs has none for this model; with --cutoff-fallback it would go by E-values';
  throw new HmmstreamError('usage', reason, { record: model.name });
}

/** What a report's header calls the cutoffs in force, such as `GA`. */
export function cutoffSource({ cutoffs, cutoffTable }: Thresholds): string | undefined {
  return [cutoffTable && 'table', cutoffs?.toUpperCase()].filter(Boolean).join(' or ') || undefined;
}
