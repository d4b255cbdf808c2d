// What stands before and after the tables in the reports of hmmsearch and hmmpfam.
import { fixed, general } from '../../base/numbers.js';
import { printable } from '../../base/text.js';
import type { Model } from '../../model/model.js';
import { shownAccession, shownDescription, shownName } from '../../results/labels.js';
import type { CandidateCounts, SearchStart, SequenceInfo, Summary } from '../../results/records.js';
import { tableCutoff } from '../../results/thresholds.js';
import { limitsFor } from '../results/thresholds.js';
import { preamble, type Setting } from './banner.js';
import { formatHistogram } from './histogram.js';

export const SEARCH_TITLE = 'hmmsearch - search a sequence database with a profile HMM';
export const PFAM_TITLE = 'hmmpfam - search one or more sequences against HMM database';

export interface FrameOptions {
  /** The names that the header gives the inputs; `-` by default. */
  modelFile?: string;
  sequenceFile?: string;
  /** The query line of HMMER 2.1.1, which older parsers need. */
  compat?: boolean;
}

const NONE = '[none]';

function prefilterSetting({ prefilter }: SearchStart): Setting {
  return ['Prefilter:', prefilter && `on, pass rate ${prefilter} (weak hits can be missed)`];
}

function details(accession: string | undefined, description: string | undefined, width: number): string {
  const line = (label: string, value?: string): string => `${label.padEnd(width)}${printable(value || NONE)}\n`;
  return line('Accession:', accession) + line('Description:', description);
}

/** Where the limits on the scores of hits and of domains come from, if they are curated. */
function cutoffSources(model: Model, thresholds: SearchStart['thresholds']): string[] {
  const listed = tableCutoff(model, thresholds);
  if (listed && (listed.sequence ?? listed.domain ?? listed.evalue) !== undefined) {
    return listed.domain === undefined ? ['table'] : ['table', 'table'];
  }
  const { cutoffs } = thresholds;
  return cutoffs && model.cutoffs[cutoffs] ? [1, 2].map((which) => cutoffs.toUpperCase() + which) : [];
}

export function searchOpening(search: SearchStart, model: Model, options: FrameOptions): string {
  const { modelFile = '-', sequenceFile = '-', compat } = options;
  const { name, accession = '', description = '', calibration } = model;
  const { score, domainScore, evalue, domainEvalue } = limitsFor(model, search.thresholds);
  const [scoreSource, domainSource] = cutoffSources(model, search.thresholds);
  const atLeast = (limit: number, source?: string): string =>
    (limit === -Infinity ? NONE : `>= ${fixed(limit, 1)}${source ? ` [${source}]` : ''}`);

  const settings = preamble(SEARCH_TITLE, 28, [
    ['HMM file:', `${modelFile} [${name}]`],
    ['Sequence database:', sequenceFile],
    ['per-sequence score cutoff:', atLeast(score, scoreSource)],
    ['per-domain score cutoff:', atLeast(domainScore, domainSource)],
    ['per-sequence Eval cutoff:', evalue === Infinity ? NONE : `<= ${general(evalue, 2).padEnd(10)}`],
    ['per-domain Eval cutoff:', domainEvalue === Infinity ? NONE : `<= ${general(domainEvalue, 2).padStart(10)}`],
    prefilterSetting(search),
  ]);
  const query = compat
    ? `Query HMM: ${printable(`${name}|${accession}|${description}`)}\n`
    : `Query HMM:   ${printable(name)}\n${details(accession, description, 13)}`;
  const quality = calibration
    ? 'HMM has been calibrated; E-values are empirical estimates'
    : 'No calibration for HMM; E-values are upper bounds';
  return `${settings}\n${query}  [${quality}]\n\nScores for complete sequences (score includes all domains):\n`;
}

export function searchClosing({ calibration }: Model, { histogram, searched, hits, domains }: Summary): string {
  const counts = ({ total, belowEvalueLimit }: CandidateCounts): string =>
    `tophits_s report:\n     Total hits:           ${total}\n     Satisfying E cutoff:  ${belowEvalueLimit}\n`;
  const chart = histogram ? formatHistogram(new Map(histogram), calibration) : '\t[not computed; use --histogram]\n';
  return `\nHistogram of all scores:\n${chart}\nTotal sequences searched: ${searched}\n`
    + `\nWhole sequence top hits:\n${counts(hits)}\nDomain top hits:\n${counts(domains)}`;
}

export function pfamPreamble(search: SearchStart, { modelFile = '-', sequenceFile = '-' }: FrameOptions): string {
  return preamble(PFAM_TITLE, 26, [
    ['HMM file:', modelFile],
    ['Sequence file:', sequenceFile],
    prefilterSetting(search),
  ]);
}

export function pfamOpening(sequence: SequenceInfo, { compat }: FrameOptions): string {
  const query = compat
    ? `Query:  ${shownName(sequence)}  ${shownDescription(sequence)}\n`
    : `\nQuery sequence: ${shownName(sequence)}\n${details(shownAccession(sequence), shownDescription(sequence), 16)}`;
  return `${query}\nScores for sequence family classification (score includes all domains):\n`;
}
