// What a model records of the alignment that it was built from.
import { type Alignment, alignmentChecksum } from '../../alignment/alignment.js';
import type { Model } from '../../model/model.js';

export type Annotation = Pick<
  Model,
  'accession' | 'description' | 'cutoffs' | 'reference' | 'structure' | 'map' | 'sequenceCount' | 'date' | 'checksum'
>;

/** Local time as C's ctime writes it: `Sun Dec  6 05:47:04 2026`. */
function timestamp(now: Date): string {
  const [weekday, month, , year] = now.toDateString().split(' ');
  return `${weekday} ${month} ${String(now.getDate()).padStart(2)} ${now.toTimeString().slice(0, 8)} ${year}`;
}

/** A line of column markup at the match columns only. */
export function atColumns(line: string | undefined, columns: readonly number[]): string | undefined {
  return line && columns.map((column) => line[column]).join('').replaceAll(' ', '.');
}

export function annotate(alignment: Alignment, columns: readonly number[]): Annotation {
  const cutoffs = Object.entries(alignment.cutoffs ?? {}).map(([name, { sequence, domain }]) =>
    [name, { sequence: Math.fround(sequence), domain: Math.fround(domain) }] as const);
  return {
    accession: alignment.accession,
    description: alignment.description,
    cutoffs: Object.fromEntries(cutoffs),
    reference: atColumns(alignment.markup?.RF, columns),
    structure: atColumns(alignment.markup?.SS_cons, columns),
    map: Int32Array.from(columns, (column) => column + 1),
    sequenceCount: alignment.rows.length,
    date: timestamp(new Date()),
    checksum: alignmentChecksum(alignment),
  };
}
