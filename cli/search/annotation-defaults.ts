// What annotate decides where the command line is silent about thresholds, and how it says so.
import type { Model } from '../../lib/model/model.js';
import type { EngineName, Thresholds } from '../../lib/results/records.js';
import { appliedCutoff } from '../../lib/results/thresholds.js';
import type { ScoringFlags } from './flags.js';

const FALLBACK_EVALUE = '1e-5';
const LIMIT_FLAGS = ['-E', '-T', '--domE', '--domT', '--incE', '--incT', '--incdomE', '--incdomT'] as const;

/** The flags that the defaults stand for. A table may lack a cutoff for some models, as KOfam's does. */
export function defaultThresholdWords(flags: ScoringFlags): string[] {
  const isCurated = flags.last('--cut_ga', '--cut_tc', '--cut_nc', '--cutoffs') !== undefined;
  const fallback = ['--cutoff-fallback', ...(flags.last('-E', '-T') ? [] : ['-E', FALLBACK_EVALUE])];
  if (isCurated) return flags.last('--cutoffs', '--cutoff-fallback') ? fallback : [];
  return flags.last(...LIMIT_FLAGS) && !flags.has('--cutoff-fallback') ? [] : ['--cut_ga', ...fallback];
}

const CURATED = {
  ga: 'gathering cutoffs (GA)', tc: 'trusted cutoffs (TC)', nc: 'noise cutoffs (NC)', table: 'the table\'s cutoffs',
};

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const evalueRule = (evalue: number): string => `E <= ${evalue < 0.001 ? evalue.toExponential() : evalue}`;

function domainRule({ domainScore, domainEvalue }: Thresholds): string {
  if (domainScore !== undefined) return ` and domain score >= ${domainScore}`;
  return domainEvalue === undefined ? '' : ` and domain ${evalueRule(domainEvalue)}`;
}

/** One line that says what was chosen. */
export function describeChoices(
  engine: EngineName, models: readonly Model[], thresholds: Thresholds, samples: number,
): string {
  const rules = new Map<string, number>();
  for (const model of models) {
    const { source, score, evalue = 0 } = appliedCutoff(model, thresholds);
    const limit = { score: `score >= ${score}`, evalue: evalueRule(evalue) };
    const rule = source === 'score' || source === 'evalue' ? limit[source] + domainRule(thresholds) : CURATED[source];
    rules.set(rule, (rules.get(rule) ?? 0) + 1);
  }
  const limits = Array.from(rules, ([rule, count]) => `${rule} for ${counted(count, 'model')}`).join(', ');
  return `NOTE: ${counted(samples, 'sample')}; the ${engine} engine; ${limits}`;
}
