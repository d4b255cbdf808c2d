// What annotate decides where the command line is silent: the thresholds, and each output's format.
import { extname } from 'node:path';
import type { Model } from '../../lib/model/model.js';
import type { EngineName, Thresholds } from '../../lib/results/records.js';
import { appliedCutoff } from '../../lib/results/thresholds.js';
import { fieldsIn } from '../files/name-pattern.js';
import { usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import type { ScoringFlags } from './flags.js';
import type { Output } from './report.js';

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

/** One line that says what was chosen. */
export function describeChoices(
  engine: EngineName, models: readonly Model[], thresholds: Thresholds, samples: number,
): string {
  const rules = new Map<string, number>();
  for (const model of models) {
    const { source, score, evalue = 0 } = appliedCutoff(model, thresholds);
    const shown = evalue < 0.001 ? evalue.toExponential() : evalue;
    const rule = { ...CURATED, score: `score >= ${score}`, evalue: `E <= ${shown}` }[source];
    rules.set(rule, (rules.get(rule) ?? 0) + 1);
  }
  const limits = Array.from(rules, ([rule, count]) => `${rule} for ${counted(count, 'model')}`).join(', ');
  return `NOTE: ${counted(samples, 'sample')}; the ${engine} engine; ${limits}`;
}

const EXTENSIONS = {
  tsv: ['.tsv', '.tab', '.txt'],
  ndjson: ['.ndjson', '.jsonl', '.json'],
  gff3: ['.gff3', '.gff'],
  html: ['.html', '.htm'],
  fasta: ['.fasta', '.fa', '.faa', '.fna', '.fas'],
  afa: ['.afa', '.aln'],
};

export type AnnotationFormat = keyof typeof EXTENSIONS;
export const ANNOTATION_FORMATS = Object.keys(EXTENSIONS) as AnnotationFormat[];

/** An output as annotate names it: `.gz` compresses it, and a field makes it a file for each. */
export function namedOutput(path: string, format: Output['format'], fields: Output['fields']): Output {
  if (/\.(zst|xz|bz2|zip)$/i.test(path)) throw usageError(`${path}: only .gz can be written`);
  if (!fields && fieldsIn(path).length > 0) throw usageError(`${path}: only -o can name many files`);
  return { path, format, fields, isCompressed: /\.gz$/i.test(path) };
}

/** `--format` decides for a lone output, and for those whose names do not tell. */
export function reportOutputs(paths: readonly string[], given?: AnnotationFormat): Output[] {
  if (paths.length === 0) return [{ format: given ?? 'tsv' }];
  return paths.map((path) => {
    const { fields, isCompressed } = namedOutput(path, 'tsv', ['sample', 'model']);
    const extension = extname(path.replace(/\.gz$/i, '')).toLowerCase();
    const named = ANNOTATION_FORMATS.find((format) => EXTENSIONS[format].includes(extension));
    if (extension && !named && !given) warn(`${path}: ${extension} is no known format, so it is written as tsv`);
    return { path, fields, isCompressed, format: (paths.length === 1 ? given ?? named : named ?? given) ?? 'tsv' };
  });
}
