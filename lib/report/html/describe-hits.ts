// Hits as the page's data.
import { fixed, general } from '../../base/numbers.js';
import { cut, printable } from '../../base/text.js';
import { withAlignments } from '../../engines/aligned-hits.js';
import type { AlignedHit, AlignmentRows, Domain, Hit, SearchStart, WholeDomain } from '../../results/records.js';
import { dnaPlace } from '../../sequences/origin.js';
import { type ColumnGroup, COMMON_COLUMNS, OPTIONAL_COLUMNS, SAMPLE_COLUMN, tsvRows } from '../tsv.js';
import type { KeptHit } from './best-hits.js';
import type { PageAlignment, PageDomain, PageHit, TsvColumn } from './page-data.js';

const MOST_TEXT_BYTES = 1000;

/** Users' text, as much of it as the page holds. */
export const shown = (...texts: (string | undefined)[]): string =>
  printable(cut(texts.filter(Boolean).join(' · '), MOST_TEXT_BYTES));

/** The columns of the tsv format in which any of these hits has a value. Those of `annotate` do not vary. */
export function tsvColumnsOf({ samples }: SearchStart, hits: readonly Hit[]): ColumnGroup[] {
  const isUsed = ({ cells }: ColumnGroup): boolean =>
    hits.some((hit) => hit.domains.some((domain) => cells(hit, domain)?.some((cell) => (cell ?? '') !== '')));
  const { dnaColumns, cdsColumns, annotationColumns } = OPTIONAL_COLUMNS;
  const ofSamples: ColumnGroup[] = [dnaColumns, cdsColumns, annotationColumns];
  const optional = Object.values(OPTIONAL_COLUMNS).filter((group) =>
    (samples ? ofSamples.includes(group) || isUsed(group) : group !== annotationColumns && isUsed(group)));
  return [...(samples ? [SAMPLE_COLUMN] : []), COMMON_COLUMNS, ...optional];
}

function tsvCells(hit: Hit, groups: readonly ColumnGroup[]): TsvColumn[] {
  const sequence = { ...hit.sequence, name: shown(hit.sequence.name), description: shown(hit.sequence.description) };
  const rows = tsvRows({ ...hit, sequence }, groups).split('\n').slice(0, -1).map((row) => row.split('\t'));
  return (rows[0] ?? []).map((first, column) => {
    const cell = cut(first, MOST_TEXT_BYTES + 1);
    return rows.every((row) => row[column] === first) ? cell : rows.map((row) => row[column]);
  });
}

function describeAlignment(hit: Hit, domain: Domain | WholeDomain, alignment: AlignmentRows): PageAlignment {
  const { sequenceFrom: from, sequenceTo: to, modelFrom, modelTo } = domain;
  const { origin } = hit.sequence;
  const dna = origin && dnaPlace(origin, from, to);
  return { from, to, modelFrom, modelTo, score: fixed(domain.score, 1), dna, alignment };
}

function describeDomain(hit: Hit, domain: AlignedHit['domains'][number]): PageDomain {
  const { number, envelopeFrom, envelopeTo, conditionalEvalue, accuracy, included, whole, wholeAlignment } = domain;
  return {
    number,
    evalue: general(domain.evalue, 2),
    ...describeAlignment(hit, domain, domain.alignment),
    envelope: envelopeFrom && envelopeTo ? [envelopeFrom, envelopeTo] : undefined,
    conditionalEvalue: conditionalEvalue === undefined ? undefined : general(conditionalEvalue, 2),
    accuracy: accuracy === undefined ? undefined : fixed(accuracy, 2),
    included,
    whole: whole && wholeAlignment && { ...describeAlignment(hit, whole, wholeAlignment), fragment: whole.fragment },
  };
}

export function describeHit(
  search: SearchStart, hit: KeptHit, columns: readonly ColumnGroup[],
): Omit<PageHit, 'sequence' | 'model' | 'sample'> {
  const { sequence: { name, accession, description, length, origin }, domainCount, reportedCount, included } = hit;
  const [record, frame] = origin?.cds ? [shown(origin.cds.dnaName)] : [undefined, origin?.frame];
  return {
    name: shown(name),
    about: shown(description, accession),
    length,
    dna: origin && !search.longTargets ? { ...dnaPlace(origin, 1, length), frame, record } : undefined,
    score: fixed(hit.score, 1),
    evalue: general(hit.evalue, 2),
    included,
    domainCount,
    reportedCount,
    domains: withAlignments(search, hit).domains.map((domain) => describeDomain(hit, domain)),
    tsv: tsvCells(hit, columns),
  };
}
