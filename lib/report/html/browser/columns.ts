// The table's columns of figures, and the orders that its headings stand for.
import type { PageHit } from '../page-data.js';
import { placeOf } from './domains.js';
import { countText, inNameOrder, rangeText, strandText } from './text.js';
import type { Report } from './view.js';

export interface Column {
  /** It is the heading, and names the order in the address. */
  label: string;
  /** The first click on the heading puts the highest first. */
  falls?: boolean;
  /** For each of the page's hits, the number by which it is sorted. */
  keys(): number[];
  /** Absent from the columns of names. */
  figure?(hit: PageHit): string;
}

export function nameRanks(items: { name: string }[]): number[] {
  const ranks: number[] = [];
  inNameOrder(items).forEach((place, rank) => ranks[place] = rank);
  return ranks;
}

export function tableColumns(report: Report): Column[] {
  const { hits, models, longTargets } = report;
  const place = ({ domains: [domain] }: PageHit): ReturnType<typeof placeOf> | undefined =>
    domain && placeOf(report, domain);
  const count = (label: string, countOf: (hit: PageHit) => number): Column =>
    ({ label, falls: true, keys: () => hits.map(countOf), figure: (hit) => countText(countOf(hit)) });
  const ofProteins = [
    count('Domains', ({ reportedCount, domains }) => reportedCount ?? domains.length),
    count('Length', ({ length }) => length),
  ];
  const ofDna: Column[] = [{
    label: 'Strand',
    keys: () => hits.map((hit) => Number(place(hit)?.strand === '-')),
    figure: (hit) => (hit.domains[0] ? strandText(placeOf(report, hit.domains[0]).strand) : ''),
  }, {
    label: 'Bases',
    keys() {
      const longest = Math.max(...hits.map(({ length }) => length));
      return hits.map((hit) => hit.sequence * longest + (place(hit)?.from ?? 0));
    },
    figure: (hit) => (hit.domains[0] ? rangeText(placeOf(report, hit.domains[0])) : ''),
  }];
  return [
    { label: 'Sequence', keys: () => nameRanks(hits) },
    {
      label: 'Model',
      keys() {
        const ranks = nameRanks(models);
        return hits.map(({ model }) => ranks[model]);
      },
    },
    { label: 'Score', falls: true, keys: () => hits.map(({ score }) => Number(score)), figure: ({ score }) => score },
    { label: 'E-value', keys: () => [...hits.keys()], figure: ({ evalue }) => evalue },
    ...(longTargets ? ofDna : ofProteins),
  ];
}

/** The column that the view sorts by, and in which direction. */
export function sortingOf({ store: { view } }: Report, columns: Column[]): { column: Column; isFalling: boolean } {
  const named = (wanted: string): Column | undefined => columns.find(({ label }) => label === wanted);
  const column = named(view.sort) ?? named('E-value') as Column;
  return { column, isFalling: Boolean(column.falls) !== Boolean(view.reversed) };
}

/** Hits that tie stay best first. */
export function sortedHits(report: Report, columns: Column[], hits: PageHit[]): PageHit[] {
  const { column, isFalling } = sortingOf(report, columns);
  const keys = new Map(column.keys().map((key, at) => [report.hits[at], isFalling ? -key : key]));
  return hits.toSorted((a, b) => (keys.get(a) as number) - (keys.get(b) as number));
}
