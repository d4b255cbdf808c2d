// HMMER 3's searches as their reports describe them, with the settings that the header lists.
import { general } from '../../base/numbers.js';
import type { SearchStart } from '../../results/records.js';
import { cutoffSource } from '../../results/thresholds.js';
import { preamble, type Setting, type Title } from './banner.js';

const PURPOSES = {
  hmmsearch: 'search profile(s) against a sequence database',
  hmmscan: 'search sequence(s) against a profile database',
  phmmer: 'search a protein sequence against a protein database',
  jackhmmer: 'iteratively search a protein sequence against a protein database',
  nhmmer: 'search a DNA model, alignment, or sequence against a DNA database',
  nhmmscan: 'search DNA sequence(s) against a DNA profile database',
};

export type SearchProgram = keyof typeof PURPOSES;

export interface ReportNames {
  /** The names that the report gives the inputs; `-` by default. */
  modelFile?: string;
  sequenceFile?: string;
  /** hmmer3: whose report it is. By default the search decides: hmmsearch, hmmscan, nhmmer or nhmmscan. */
  program?: SearchProgram;
}

/** Whether each sequence is a query, with a list of models. */
export const isScan = (program: SearchProgram): boolean => program === 'hmmscan' || program === 'nhmmscan';

export function programOf(
  { groupBy, longTargets }: Pick<SearchStart, 'groupBy' | 'longTargets'>, { program }: ReportNames,
): SearchProgram {
  if (longTargets) return groupBy === 'model' ? 'nhmmer' : 'nhmmscan';
  return program ?? (groupBy === 'model' ? 'hmmsearch' : 'hmmscan');
}

export function titleOf(name: SearchProgram): Title {
  return { name, purpose: PURPOSES[name] };
}

/** The file of the queries, then that of the targets. */
export function fileSettings(program: SearchProgram, { modelFile = '-', sequenceFile = '-' }: ReportNames): Setting[] {
  if (isScan(program)) return [['query sequence file', sequenceFile], ['target HMM database', modelFile]];
  const query = { hmmsearch: 'query HMM file', nhmmer: 'query file' }[program as string] ?? 'query sequence file';
  return [[query, modelFile], ['target sequence database', sequenceFile]];
}

/** A label, and the text after it, in which `%` stands for the value. */
export type Echo = readonly [label: string, shown: string];

export function echoed([label, shown]: Echo, value: number | string): Setting {
  const text = typeof value === 'number' && !Number.isSafeInteger(value) ? general(value, 6) : String(value);
  return [label, shown.replace('%', () => text)];
}

/** By the names of the settings in a start record, in the header's order. */
const ECHOES: Record<EchoName, Echo> = {
  evalue: ['sequence reporting threshold', 'E-value <= %'],
  score: ['sequence reporting threshold', 'score >= %'],
  domainEvalue: ['domain reporting threshold', 'E-value <= %'],
  domainScore: ['domain reporting threshold', 'score >= %'],
  inclusionEvalue: ['sequence inclusion threshold', 'E-value <= %'],
  inclusionScore: ['sequence inclusion threshold', 'score >= %'],
  domainInclusionEvalue: ['domain inclusion threshold', 'E-value <= %'],
  domainInclusionScore: ['domain inclusion threshold', 'score >= %'],
  cutoffs: ['model-specific thresholding', '% cutoffs'],
  cutoffFallback: ['models without a cutoff', 'use the other limits'],
  msv: ['MSV filter P threshold', '<= %'],
  viterbi: ['Vit filter P threshold', '<= %'],
  forward: ['Fwd filter P threshold', '<= %'],
  bias: ['biased composition HMM filter', 'off'],
  databaseSize: ['sequence search space set to', '%'],
  domainDatabaseSize: ['domain search space set to', '%'],
  seed: ['random number seed set to', '%'],
};

export type EchoName
  = Exclude<keyof SearchStart['thresholds'], 'cutoffTable'> | keyof NonNullable<SearchStart['filters']> | 'seed';

/** In hmmscan, a hit is a profile. */
export function echoOf(name: EchoName, target: 'sequence' | 'profile' = 'sequence'): Echo {
  const [label, shown] = ECHOES[name];
  return [label.replace(/^sequence(?=.* threshold)/, target), shown];
}

const USUAL: Partial<Record<EchoName, unknown>> = { msv: 0.02, viterbi: 1e-3, forward: 1e-5, bias: true, seed: 42 };

/** A header made from the start record alone, so that it is the same however the search was run. */
export function searchHeader(search: SearchStart, names: ReportNames): string {
  const program = programOf(search, names);
  const { thresholds, filters, seed } = search;
  const target = isScan(program) ? 'profile' : 'sequence';
  const values = { ...thresholds, ...filters, seed, cutoffs: cutoffSource(thresholds) };
  const settings = (Object.keys(ECHOES) as EchoName[])
    .filter((name) => values[name] !== undefined && values[name] !== USUAL[name])
    .map((name) => echoed(echoOf(name, target), values[name] as number | string));
  return preamble(titleOf(program), [...fileSettings(program, names), ...settings]);
}
