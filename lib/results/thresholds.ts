// Checks on the thresholds that callers give, and the curated cutoffs that they stand for.
import { HmmstreamError } from '../base/errors.js';
import { checkChoice, checkRefusals } from '../base/options.js';
import { type CutoffRow, type CutoffTable, type Named, rowFor } from '../model/model-table.js';
import type { Model } from '../model/model.js';
import type { AppliedCutoff, EngineName, Thresholds } from './records.js';

const DEFAULT_EVALUE = 10;
const COMMON = ['evalue', 'score', 'domainEvalue', 'domainScore', 'databaseSize'];
const HMMER3_ONLY = [
  'inclusionEvalue', 'inclusionScore', 'domainInclusionEvalue', 'domainInclusionScore', 'domainDatabaseSize',
];
/** The limits of a table's row that are no scores, each with its largest value. */
const ROW_LIMITS = [
  ['evalue', Infinity], ['domainEvalue', Infinity], ['modelCoverage', 1], ['sequenceCoverage', 1],
] as const;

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
    if (!(typeof row === 'object' && row && isScore(row.sequence) && isScore(row.domain))) {
      throw new HmmstreamError('usage', 'a row of cutoffTable must be { sequence, domain }, in bits', { record });
    }
    for (const [name, most] of ROW_LIMITS) {
      const value = row[name];
      if (value === undefined || (typeof value === 'number' && value >= 0 && value <= most)) continue;
      const range = most === 1 ? 'from 0 to 1' : 'of 0 or more';
      throw new HmmstreamError('usage', `${name} in cutoffTable must be a number ${range}, not ${value}`, { record });
    }
  }
}

type Curated = Named & Pick<Model, 'cutoffs'>;

export const usesCutoffs = ({ cutoffs, cutoffTable }: Thresholds): boolean => Boolean(cutoffs ?? cutoffTable);

/** The table's limits for a model, with scores in single precision like those of a model file. */
export function tableCutoff(model: Named, { cutoffTable }: Thresholds): CutoffRow | undefined {
  const row = cutoffTable && rowFor(cutoffTable, model);
  if (!row) return undefined;
  const [sequence, domain] = [row.sequence, row.domain].map((bits) => bits && Math.fround(bits));
  const hasLimit = (sequence ?? domain) !== undefined || ROW_LIMITS.some(([name]) => row[name] !== undefined);
  return hasLimit ? { ...row, sequence, domain } : undefined;
}

/** A model's curated limits, if they are to be used. Lacking them is an error, unless there is a fallback. */
export function cutoffFor(model: Curated, thresholds: Thresholds): CutoffRow | undefined {
  const { cutoffs: wanted, cutoffFallback } = thresholds;
  const listed = tableCutoff(model, thresholds);
  if (listed && (!wanted || (listed.sequence ?? listed.domain ?? listed.evalue ?? listed.domainEvalue) !== undefined)) {
    return listed;
  }
  // A row that limits only coverage leaves the scores to the model's file.
  const own = wanted && model.cutoffs[wanted];
  if (own || cutoffFallback || !usesCutoffs(thresholds)) return listed ? { ...listed, ...own } : own;
  const reason = wanted
    ? `the model has no ${wanted.toUpperCase()} line, so --cut_${wanted} cannot be used`
    : 'the table of cutoffs has none for this model; with --cutoff-fallback it would go by E-values';
  throw new HmmstreamError('usage', reason, { record: model.name });
}

/** A score of single precision as its file had it. */
const asWritten = (bits?: number): number | undefined => bits && Number(bits.toPrecision(7));

export function appliedCutoff(model: Curated, thresholds: Thresholds): AppliedCutoff {
  const { sequence, domain, evalue, domainEvalue } = cutoffFor(model, thresholds) ?? {};
  if ((sequence ?? domain ?? evalue) === undefined) {
    const { score, domainScore, evalue: most = DEFAULT_EVALUE } = thresholds;
    if (domainEvalue !== undefined) return { source: 'table', evalue: domainEvalue };
    return { ...(score === undefined ? { source: 'evalue', evalue: most } : { source: 'score', score }), domainScore };
  }
  const listed = tableCutoff(model, thresholds);
  const isListed = (listed?.sequence ?? listed?.domain ?? listed?.evalue) !== undefined;
  const source = isListed ? 'table' : thresholds.cutoffs ?? 'table';
  return { source, score: asWritten(sequence), domainScore: asWritten(domain), evalue };
}

/** What a report's header calls the cutoffs in force, such as `GA`. */
export function cutoffSource({ cutoffs, cutoffTable }: Thresholds): string | undefined {
  return [cutoffTable && 'table', cutoffs?.toUpperCase()].filter(Boolean).join(' or ') || undefined;
}
