// HMMER 3's tables of hits (tblout) and of domains (domtblout), and Pfam's pair of them (pfamtblout).
import { fixed } from '../../base/numbers.js';
import { alignLeft, byteLength, printable } from '../../base/text.js';
import type { CandidateCounts, Domain, DomainCounts, Hit } from '../../results/records.js';
import { RELEASE, type Setting } from './banner.js';
import { evalueCell, includedCount, scoreCell, significance, smallCell, whole } from './cells.js';
import type { Labels } from './labels.js';

/** A row whose figures are laid out, but whose names wait for their columns' widths. */
export interface TableRow {
  target: Labels;
  figures: string;
}

/** A table laid out for one query. */
export interface Layout {
  head(): string;
  line(row: TableRow): string;
}

export interface Table {
  /** The figures of each of a hit's rows. */
  figures(hit: Hit): string[];
  layout(query: Labels, targets: CandidateCounts): Layout;
}

const [NAME, ACCESSION] = [20, 10];

/** The four columns of names. As one grows, its title is padded on the right and its dashes on the left. */
export function namedLayout(query: Labels, targets: CandidateCounts, titles: string[], withLengths: boolean): Layout {
  const targetWidths = [Math.max(targets.longestName, NAME), Math.max(targets.longestAccession ?? 0, ACCESSION)];
  const queryWidths = [Math.max(byteLength(query.name), NAME), Math.max(byteLength(query.accession), ACCESSION)];
  const cells = (widths: number[], name: string, accession: string, length: string): string =>
    `${alignLeft(name, widths[0])} ${alignLeft(accession || '-', widths[1])} ${withLengths ? `${length} ` : ''}`;
  const named = (widths: number[], { name, accession, length }: Labels): string =>
    cells(widths, name, accession, whole(length, 5));
  const dashes = (widths: number[], start: string): string => cells(
    widths, start + '-'.repeat(NAME - start.length).padStart(widths[0] - start.length),
    '-'.repeat(ACCESSION).padStart(widths[1]), '-----',
  );
  const queryCells = named(queryWidths, query);
  return {
    head() {
      const names = cells(targetWidths, '# target name', 'accession', ' tlen')
        + cells(queryWidths, 'query name', 'accession', ' qlen');
      const starts = ['#'.padEnd(names.length), names, dashes(targetWidths, '#') + dashes(queryWidths, '')];
      return starts.slice(-titles.length).map((start, line) => `${start}${titles[line]}\n`).join('');
    },
    line: ({ target, figures }) =>
      `${named(targetWidths, target)}${queryCells}${figures} ${target.description || '-'}\n`,
  };
}

const HIT_TITLES = [
  '--- full sequence ---- --- best 1 domain ---- --- domain number estimation ----',
  '  E-value  score  bias   E-value  score  bias   exp reg clu  ov env dom rep inc description of target',
  '--------- ------ ----- --------- ------ -----   --- --- --- --- --- --- --- --- ---------------------',
];

export const HIT_TABLE: Table = {
  figures(hit) {
    const { expected, regions, clustered, overlaps, envelopes, domains } = hit.counts as DomainCounts;
    const counts = [regions, clustered, overlaps, envelopes, domains, hit.domains.length, includedCount(hit)];
    return [`${significance(hit)} ${significance(hit.bestDomain ?? hit)} ${smallCell(expected)} ${
      counts.map((count) => whole(count, 3)).join(' ')}`];
  },
  layout: (query, targets) => namedLayout(query, targets, HIT_TITLES, false),
};

const span = (from: number, to: number, width: number): string => `${whole(from, width)} ${whole(to, width)}`;
const ofModel = ({ modelFrom, modelTo }: Domain, width: number): string => span(modelFrom, modelTo, width);
const ofAlignment = ({ sequenceFrom, sequenceTo }: Domain, width: number): string =>
  span(sequenceFrom, sequenceTo, width);
const ofEnvelope = (domain: Domain, width: number): string =>
  span(domain.envelopeFrom ?? domain.sequenceFrom, domain.envelopeTo ?? domain.sequenceTo, width);

const DOMAIN_TITLES = [
  ' --- full sequence --- -------------- this domain -------------   hmm coord   ali coord   env coord',
  '  E-value  score  bias   #  of  c-Evalue  i-Evalue  score  bias  from    to  from    to  from    to  acc '
  + 'description of target',
  '--------- ------ ----- --- --- --------- --------- ------ ----- ----- ----- ----- ----- ----- ----- ---- '
  + '---------------------',
];

export const DOMAIN_TABLE: Table = {
  figures(hit) {
    const ofHit = significance(hit);
    return hit.domains.map((domain, place) => `${ofHit} ${whole(place + 1, 3)} ${whole(hit.domains.length, 3)} ${
      evalueCell(domain.conditionalEvalue ?? domain.evalue)} ${significance(domain)} ${ofModel(domain, 5)} ${
      ofAlignment(domain, 5)} ${ofEnvelope(domain, 5)} ${fixed(domain.accuracy ?? 0, 2)}`);
  },
  layout: (query, targets) => namedLayout(query, targets, DOMAIN_TITLES, true),
};

function pfamLayout(targets: CandidateCounts, [title, name, titles, dashes]: string[]): Layout {
  const width = Math.max(targets.longestName, NAME);
  return {
    head: () => `# ${title}\n# ${'-'.repeat(title.length)}\n#\n# ${name.padEnd(width - 1)} ${titles}\n`
      + `# ${'-'.repeat(NAME - 1).padStart(width - 1)} ${dashes}\n`,
    line: ({ target, figures }) => `${alignLeft(target.name, width)}  ${figures}${target.description || '-'}\n`,
  };
}

export const PFAM_HIT_TABLE: Table = {
  figures: ({ score, evalue, counts, null2 }) => [`${scoreCell(score)} ${evalueCell(evalue)} ${
    whole(counts?.domains ?? 0, 3)} ${smallCell(counts?.expected)} ${smallCell(null2)}    `],
  layout: (_query, targets) => pfamLayout(targets, [
    'Sequence scores', 'name',
    '  bits   E-value   n   exp  bias    description',
    '------ --------- --- ----- -----    ---------------------',
  ]),
};

export const PFAM_DOMAIN_TABLE: Table = {
  figures: ({ domains }) => domains.map((domain, place) => `${scoreCell(domain.score)} ${evalueCell(domain.evalue)} ${
    whole(place + 1, 5)} ${smallCell(domain.null2)} ${ofEnvelope(domain, 6)} ${ofAlignment(domain, 6)} ${
    ofModel(domain, 6)}     `),
  layout: (_query, targets) => pfamLayout(targets, [
    'Domain scores', ' name',
    '  bits   E-value   hit  bias env-st env-en ali-st ali-en hmm-st hmm-en     description',
    '------ --------- ----- ----- ------ ------ ------ ------ ------ ------      ---------------------',
  ]),
};

/** When, where and how a program was run. */
export interface Provenance {
  commandLine: string;
  folder: string;
  date: string;
}

/** It has ten lines with or without the provenance, since scripts cut them off by count. */
export function tableFooter(program: string, mode: string, [query, target]: Setting[], run?: Provenance): string {
  const lines = [
    ['Program', program], ['Version', RELEASE], ['Pipeline mode', mode], ['Query file', query[1]],
    ['Target file', target[1]], ['Option settings', run && `${run.commandLine} `], ['Current dir', run?.folder],
    ['Date', run?.date],
  ].map(([label, value = '-']) => `${`# ${label}:`.padEnd(19)}${printable(String(value))}\n`);
  return `#\n${lines.join('')}# [ok]\n`;
}
